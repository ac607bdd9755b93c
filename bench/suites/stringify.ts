import { WRITERS } from "../contenders/writers.ts";
import { checkCsv } from "../data/check.ts";
import { JSON_FILES, pick } from "../data/datasets.ts";
import { columnsIn } from "../data/generate.ts";
import { readText, writeText } from "../harness/io.ts";
import { comparison } from "../harness/suite.ts";

export default comparison({
  title: "Records to CSV",
  method: "From flat objects in memory to the bytes of a CSV file. Speed counts the size of the " +
    "records as compact JSON. Papa Parse is given the columns.",
  cases: [
    ...pick(JSON_FILES, "movies", "flights", "zipcodes", "birdstrikes"),
    ...pick(JSON_FILES, "non-ascii", "escapes", "sparse", "shuffled"),
  ],
  contenders: Object.entries(WRITERS).map(([name, load]) => ({
    name,
    async prepare({ input }) {
      const stringify = await load(columnsIn(input));
      const records = JSON.parse(readText(input.path));
      return (output) => writeText(output, stringify(records));
    },
  })),
  check: checkCsv,
  targets: [{ rival: "d3-dsv", ratio: 2 }, { rival: "Papa Parse", ratio: 2 }],
});
