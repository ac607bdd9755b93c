import { udsv } from "../contenders/udsv.ts";
import { checkJson } from "../data/check.ts";
import { CSV_FILES } from "../data/datasets.ts";
import { columnsIn } from "../data/generate.ts";
import { readText } from "../harness/io.ts";
import { comparison } from "../harness/suite.ts";

export default comparison({
  title: "CSV to records",
  method: "From the bytes of a CSV file to an array of typed objects. `parseCsv` takes the " +
    "bytes; uDSV needs them decoded first, and is given the column types.",
  cases: CSV_FILES,
  contenders: [
    {
      name: "Rowstream",
      async prepare({ input }) {
        const { parseCsv } = await import("@rowstream/core");
        return () => parseCsv(Deno.readFileSync(input.path));
      },
    },
    {
      name: "uDSV",
      async prepare({ input }) {
        const parse = await udsv(columnsIn(input));
        return () => parse(readText(input.path));
      },
    },
  ],
  check: checkJson,
  targets: [{ rival: "uDSV", ratio: 1.15 }],
});
