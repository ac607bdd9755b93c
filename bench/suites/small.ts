import { json2csv } from "../contenders/json2csv.ts";
import { udsv } from "../contenders/udsv.ts";
import { WRITERS } from "../contenders/writers.ts";
import { checkCsv, checkJson } from "../data/check.ts";
import { CSV_FILES, JSON_FILES, pick } from "../data/datasets.ts";
import { columnsIn, type Dataset, dataset, ONCE } from "../data/generate.ts";
import type { Column } from "../data/records.ts";
import { readText } from "../harness/io.ts";
import { type Comparison, comparison } from "../harness/suite.ts";

const RECORDS = 100;

/** Libraries by name, each loading a function from `T` to its result. */
type Calls<T> = Record<string, (columns: Column[]) => Promise<(input: T) => unknown>>;

function firstRecords(file: Dataset): Dataset {
  const sample = async () => (await file.sample()).slice(0, RECORDS);
  const { input } = dataset({ ...file, name: `${file.name}-${RECORDS}`, sample });
  return { ...file, sample, input: () => input(ONCE) };
}

export function small<T>(
  title: string,
  files: Dataset[],
  read: (text: string) => T,
  check: Comparison<Dataset>["check"],
  libraries: Calls<T>,
): Comparison<Dataset> {
  return comparison({
    title: `Small calls, ${title}`,
    method: `Repeated calls on ${RECORDS} records in memory, each with its whole set-up. ` +
      "Text goes in and comes out as a string.",
    unit: "records/s",
    calls: 50,
    cases: pick(files, "movies", "flights").map(firstRecords),
    contenders: Object.entries(libraries).map(([name, load]) => ({
      name,
      async prepare({ input }) {
        const call = await load(columnsIn(input));
        const argument = read(readText(input.path));
        return () => call(argument);
      },
    })),
    check,
    targets: Object.keys(libraries).slice(1).map((rival) => ({ rival, ratio: 1 })),
  });
}

/** A writer of flat records, fed by `JSON.parse`. */
function afterParse(name: string): Calls<string> {
  return {
    async [name](columns) {
      const stringify = await WRITERS[name](columns);
      return (json) => stringify(JSON.parse(json));
    },
  };
}

export default [
  small("JSON to CSV", JSON_FILES, String, checkCsv, {
    "Rowstream": async () => (await import("@rowstream/core")).jsonToCsv,
    "@json2csv": json2csv,
    ...afterParse("d3-dsv"),
  }),
  small("CSV to JSON", CSV_FILES, String, checkJson, {
    "Rowstream": async () => (await import("@rowstream/core")).csvToJson,
    async "uDSV"(columns) {
      const parse = await udsv(columns);
      return (csv) => JSON.stringify(parse(csv));
    },
  }),
  small("CSV to records", CSV_FILES, String, checkJson, {
    "Rowstream": async () => (await import("@rowstream/core")).parseCsv,
    "uDSV": udsv,
  }),
  small("records to CSV", JSON_FILES, JSON.parse, checkCsv, WRITERS),
];
