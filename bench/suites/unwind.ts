import { json2csv } from "../contenders/json2csv.ts";
import { checkRows } from "../data/check.ts";
import { JSON_FILES, pick } from "../data/datasets.ts";
import { columnsIn, dataset } from "../data/generate.ts";
import type { Row } from "../data/records.ts";
import { countries } from "../data/samples.ts";
import { readStream, readText, writeStream, writeText } from "../harness/io.ts";
import { comparison } from "../harness/suite.ts";

const [earthquakes] = pick(JSON_FILES, "earthquakes");

const borders = dataset({
  name: "borders",
  group: earthquakes.group,
  format: "json",
  sample: async () =>
    (await countries()).map(({ cca3, region, subregion, area, landlocked, borders }) => (
      { cca3, region, subregion, area, landlocked, borders }
    )),
});

/** The rows that `row` becomes. An empty array keeps its record. */
function unwound(row: Row, [key, ...rest]: string[]): Row[] {
  const values = rest.length > 0 ? unwound(row[key] as Row, rest) : row[key] as unknown[];
  return (values.length > 0 ? values : [null]).map((value) => ({ ...row, [key]: value }));
}

export default comparison({
  title: "JSON to CSV with unwind",
  method: "As JSON to CSV, with one row for each element of an array: the three coordinates of " +
    "an earthquake, or the neighbours of a country.",
  cases: [{ ...earthquakes, path: "geometry.coordinates" }, { ...borders, path: "borders" }],
  contenders: [
    {
      name: "Rowstream",
      async prepare({ data, input }) {
        const { JsonToCsvStream } = await import("@rowstream/core");
        const options = { unwind: [data.path] };
        return (output) =>
          writeStream(output, readStream(input.path).pipeThrough(new JsonToCsvStream(options)));
      },
    },
    {
      name: "@json2csv",
      async prepare({ data, input }) {
        const convert = await json2csv(columnsIn(input), data.path);
        return (output) => writeText(output, convert(readText(input.path)));
      },
    },
  ],
  async check(csv, { data, input }) {
    const groups = (await data.sample()).map((row) => unwound(row, data.path.split(".")));
    let rows = 0;
    for (let i = 0; i < input.count; i++) rows += groups[i % groups.length].length;
    await checkRows(csv, groups.flat(), rows);
  },
  targets: [{ rival: "@json2csv", ratio: 5 }],
});
