// Reads typed records from CSV on standard input, and writes a total for each day.
//   deno task convert json2csv examples/data/orders.json | deno run examples/deno/sum_csv.ts
import { CsvParseStream, stringifyCsv } from "@rowstream/core";

interface Order {
  placed: string;
  total: number;
}

const totals = new Map<string, number>();
for await (
  const { placed, total } of Deno.stdin.readable.pipeThrough(new CsvParseStream<Order>())
) {
  totals.set(placed, (totals.get(placed) ?? 0) + total);
}

const days = [...totals].map(([day, total]) => ({ day, total }));
console.log(stringifyCsv(days, { formatters: { number: { decimals: 2 } }, finalEol: false }));
