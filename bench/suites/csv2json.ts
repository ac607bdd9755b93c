import { duckdbCsvToJson } from "../contenders/duckdb.ts";
import { rowstream } from "../contenders/rowstream.ts";
import { udsv } from "../contenders/udsv.ts";
import { checkJson } from "../data/check.ts";
import { CSV_FILES } from "../data/datasets.ts";
import { columnsIn } from "../data/generate.ts";
import { readText, writeText } from "../harness/io.ts";
import { comparison } from "../harness/suite.ts";

export default comparison({
  title: "CSV to JSON",
  method: "From the bytes of a CSV file to the bytes of a JSON array of typed records, with " +
    "dotted headers nested. uDSV is followed by `JSON.stringify`. DuckDB runs on one thread and " +
    "does its own file I/O. Both are given the column types; Rowstream infers them.",
  cases: CSV_FILES,
  contenders: [
    rowstream("CsvToJsonStream"),
    {
      name: "uDSV",
      async prepare({ input }) {
        const parse = await udsv(columnsIn(input));
        return (output) => writeText(output, JSON.stringify(parse(readText(input.path))));
      },
    },
    duckdbCsvToJson,
  ],
  check: checkJson,
  targets: [{ rival: "uDSV", ratio: 20 }, { rival: "DuckDB", ratio: 3.5 }],
});
