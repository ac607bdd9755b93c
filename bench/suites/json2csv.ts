import { duckdbJsonToCsv } from "../contenders/duckdb.ts";
import { json2csv } from "../contenders/json2csv.ts";
import { rowstream } from "../contenders/rowstream.ts";
import { checkCsv } from "../data/check.ts";
import { JSON_FILES } from "../data/datasets.ts";
import { columnsIn } from "../data/generate.ts";
import { readText, writeText } from "../harness/io.ts";
import { comparison } from "../harness/suite.ts";

export default comparison({
  title: "JSON to CSV",
  method: "From the bytes of a JSON file to the bytes of a CSV file, with objects flattened. " +
    "DuckDB runs on one thread, does its own file I/O and is given the schema. " +
    "`JSON.parse` only decodes and parses; it writes nothing.",
  cases: JSON_FILES,
  contenders: [
    rowstream("JsonToCsvStream"),
    {
      name: "@json2csv",
      async prepare({ input }) {
        const convert = await json2csv(columnsIn(input));
        return (output) => writeText(output, convert(readText(input.path)));
      },
    },
    duckdbJsonToCsv,
    {
      name: "JSON.parse",
      unchecked: true,
      prepare: ({ input }) => () => void JSON.parse(readText(input.path)),
    },
  ],
  check: checkCsv,
  targets: [
    { rival: "@json2csv", ratio: 30 },
    { rival: "@json2csv", ratio: 5, everyCase: true },
    { rival: "DuckDB", ratio: 4 },
    { rival: "JSON.parse", ratio: 2 },
  ],
});
