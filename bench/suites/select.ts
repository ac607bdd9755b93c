import { Buffer } from "node:buffer";
import { checkValues, recordsOf } from "../data/check.ts";
import { JSON_FILES, pick } from "../data/datasets.ts";
import { valueAt } from "../data/records.ts";
import { readChunks, readStream } from "../harness/io.ts";
import { comparison } from "../harness/suite.ts";

const PATH = "*.properties.mag";

export default comparison({
  title: "Streaming selection",
  method: `Collects \`${PATH}\` from 64 KiB chunks. Rowstream goes through a web stream, in ` +
    "batches; the rivals are fed directly, which is their fastest way.",
  cases: pick(JSON_FILES, "earthquakes", "earthquakes-indented"),
  contenders: [
    {
      name: "Rowstream",
      async prepare({ input }) {
        const { JsonParseStream } = await import("@rowstream/core");
        return async () => {
          const parser = new JsonParseStream({ select: PATH, batch: true });
          return (await Array.fromAsync(readStream(input.path).pipeThrough(parser))).flat();
        };
      },
    },
    {
      name: "JSONStream",
      async prepare({ input }) {
        const { default: JSONStream } = await import("JSONStream");
        return () =>
          new Promise((resolve, reject) => {
            const values: unknown[] = [];
            const parser = JSONStream.parse(PATH)
              .on("data", (value: unknown) => values.push(value))
              .on("end", () => resolve(values))
              .on("error", reject);
            for (const { buffer, byteOffset, length } of readChunks(input.path)) {
              parser.write(Buffer.from(buffer, byteOffset, length));
            }
            parser.end();
          });
      },
    },
    {
      name: "@streamparser/json",
      async prepare({ input }) {
        const { JSONParser } = await import("@streamparser/json");
        return () => {
          const values: unknown[] = [];
          const parser = new JSONParser({ paths: [`$.${PATH}`], keepStack: false });
          parser.onValue = ({ value }) => values.push(value);
          for (const chunk of readChunks(input.path)) parser.write(chunk);
          return values;
        };
      },
    },
  ],
  async check(json, job) {
    checkValues(json, (await recordsOf(job)).map((row) => valueAt(row, ["properties", "mag"])));
  },
  targets: [
    { rival: "JSONStream", ratio: 10 },
    { rival: "JSONStream", ratio: 15 },
    { rival: "@streamparser/json", ratio: 10 },
  ],
});
