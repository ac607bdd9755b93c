import assert from "node:assert/strict";
import { deno } from "./run.ts";

const ORDERS = "examples/data/orders.json";

Deno.test("examples/deno/json_to_csv.ts writes a row for each item", () => {
  assert.equal(
    deno(["run", "--check", "-R", "examples/deno/json_to_csv.ts", ORDERS]),
    `id,name,item
9007199254740993,Zoë Müller,tea
9007199254740993,Zoë Müller,mug
9007199254740995,"Chen, Wei",tea
9007199254740997,,
`,
  );
});

Deno.test("examples/deno/sum_csv.ts adds up each day", () => {
  const input = deno(["task", "convert", "json2csv", ORDERS]);
  assert.equal(
    deno(["run", "--check", "examples/deno/sum_csv.ts"], { input }),
    "day,total\n2026-03-14,19.90\n2026-03-15,125.50\n",
  );
});
