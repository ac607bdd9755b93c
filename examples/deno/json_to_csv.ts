// Streams a JSON file of any size to CSV, with a row for each item of each order.
//   deno run -R examples/deno/json_to_csv.ts examples/data/orders.json
import { JsonToCsvStream } from "@rowstream/core";

const file = await Deno.open(Deno.args[0]);
const toCsv = new JsonToCsvStream({
  columns: ["id", { path: "customer.name", title: "name" }, { path: "items", title: "item" }],
  unwind: ["items"],
  onWarning: ({ message }) => console.error(message),
});
await file.readable.pipeThrough(toCsv).pipeTo(Deno.stdout.writable);
