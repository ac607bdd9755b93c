// Joins JSON files into one table of their first ten records, with the help of @std/streams.
//   deno run -R examples/std/merge_files.ts examples/data/orders.json examples/data/orders.json
import { concatReadableStreams, LimitedTransformStream, toText } from "jsr:@std/streams@^1";
import { CsvStringifyStream, JsonParseStream } from "@rowstream/core";

const files = await Promise.all(Deno.args.map((path) => Deno.open(path)));
const records = files.map((file) =>
  file.readable.pipeThrough(new JsonParseStream({ bigNumbers: "bigint" }))
);
const csv = concatReadableStreams(...records)
  .pipeThrough(new LimitedTransformStream(10))
  .pipeThrough(new CsvStringifyStream({ columns: ["id", "customer.name"], finalEol: false }));
console.log(await toText(csv));
