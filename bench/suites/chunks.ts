import { rowstream } from "../contenders/rowstream.ts";
import { checkCsv, checkJson } from "../data/check.ts";
import { CSV_FILES, JSON_FILES, pick } from "../data/datasets.ts";
import { comparison } from "../harness/suite.ts";

const SMALL = "Rowstream 4 KiB";
const LARGE = "Rowstream 64 KiB";

const DIRECTIONS = [
  { title: "JSON to CSV", stream: "JsonToCsvStream", files: JSON_FILES, check: checkCsv },
  { title: "CSV to JSON", stream: "CsvToJsonStream", files: CSV_FILES, check: checkJson },
] as const;

export default DIRECTIONS.map(({ title, stream, files, check }) =>
  comparison({
    title: `Chunk size, ${title}`,
    method: "The same stream fed 4 KiB chunks, as in workerd, and 64 KiB chunks, as in Deno.",
    cases: pick(files, "movies", "earthquakes", "flights"),
    contenders: [rowstream(stream, SMALL, 4 * 1024), rowstream(stream, LARGE, 64 * 1024)],
    check,
    targets: [{ rival: LARGE, ratio: 0.7 }],
  })
);
