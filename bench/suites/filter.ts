import { checkValues, recordsOf } from "../data/check.ts";
import { JSON_FILES, pick } from "../data/datasets.ts";
import { valueAt } from "../data/records.ts";
import { readStream } from "../harness/io.ts";
import { comparison, type Contender } from "../harness/suite.ts";

/** About a twentieth of the earthquakes are this strong. */
const STRONG = 4.4;

function selecting(name: string, select: string, finish: (found: unknown[]) => unknown): Contender {
  return {
    name,
    async prepare({ input }) {
      const { JsonParseStream } = await import("@rowstream/core");
      return async () => {
        const parser = new JsonParseStream({ select, batch: true });
        return finish((await Array.fromAsync(readStream(input.path).pipeThrough(parser))).flat());
      };
    },
  };
}

const isStrong = (magnitude: unknown) => (magnitude as number) > STRONG;
const magnitudeOf = (record: unknown) => valueAt(record as never, ["properties", "mag"]);

export default comparison({
  title: "A streamed filter",
  method: `Builds the records that pass \`$[?@.properties.mag > ${STRONG}]\`, about a twentieth. ` +
    "The plain path `*.properties.mag` builds only a number for each record.",
  cases: pick(JSON_FILES, "earthquakes", "earthquakes-indented"),
  contenders: [
    selecting("Rowstream", `$[?@.properties.mag > ${STRONG}]`, (found) => found.map(magnitudeOf)),
    selecting("A plain path", "*.properties.mag", (found) => found.filter(isStrong)),
  ],
  async check(json, job) {
    checkValues(json, (await recordsOf(job)).map(magnitudeOf).filter(isStrong));
  },
  targets: [{ rival: "A plain path", ratio: 0.5 }],
});
