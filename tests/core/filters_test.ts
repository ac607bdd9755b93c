/** A streamed filter sees only the members that it names. It has to decide as it would on all. */
import assert from "node:assert/strict";
import { query } from "../../mod.ts";
import { jsonParseCore } from "../../src/streams/json_parse.ts";
import { KEYS, seeded } from "../path/random.ts";
import { chunked, drive } from "./drive.ts";

const RUNS = Number(Deno.env.get("RUNS") ?? 2000);

function filterOf(random, depth = 2) {
  const { below, pick, some } = random;
  const member = () =>
    `@${some(0, 3, () => pick([...KEYS.map((key) => `.${key}`), "[0]"])).join("")}`;
  const operand = () => pick([member, member, () => pick(["1", '"x"', "null", "true"])])();
  const inner = () => filterOf(random, depth - 1);
  if (depth > 0 && below(2)) {
    return pick([
      () => `(${inner()}) && (${inner()})`,
      () => `(${inner()}) || !(${inner()})`,
      () => `${member()}[?${inner()}]`,
    ])();
  }
  return pick([
    member,
    () => `${member()} ${pick(["==", "!=", "<", ">="])} ${operand()}`,
    () => `length(${member()}) == ${below(3)}`,
    () => `count(${member()}${pick([".*", "..a", '["a","b"]'])}) > 1`,
    () => `match(${member()}, "x.*")`,
  ])();
}

Deno.test("a streamed filter keeps what the same filter keeps in memory", () => {
  const random = seeded(18);
  let kept = 0;
  for (let run = 0; run < RUNS; run++) {
    const records = random.some(1, 8, () => random.document(3));
    const filter = filterOf(random);
    const expected = query(records, `$[?${filter}]`);
    const stream = (text, options) =>
      drive(jsonParseCore, chunked(text, [random.pick([5, 1e6])]), options).values;
    assert.deepEqual(
      stream(JSON.stringify(records), { select: `$[?${filter}]` }),
      expected,
      filter,
    );
    const lines = records.map((record) => JSON.stringify(record)).join("\n");
    assert.deepEqual(stream(lines, { input: "ndjson", where: filter }), expected, filter);
    kept += expected.length;
  }
  assert.ok(kept > RUNS, `only ${kept} records were kept`);
});

Deno.test("of a key that comes twice, a filter sees the last value", () => {
  const json = '[{"a":{"b":1},"a":{"c":1}},{"a":0,"a":{"b":1}}]';
  assert.deepEqual(drive(jsonParseCore, [json], { select: "$[?@.a.b == 1]" }).values, [{
    a: { b: 1 },
  }]);
});

Deno.test("what a filter passes over is still validated", () => {
  const { error } = drive(jsonParseCore, ['[{"a":1,"b":[01]}]'], { select: "$[?@.a == 2]" });
  assert.equal(error.code, "invalid-json");
});

Deno.test("a filter that keeps nothing is reported, whatever is emitted", () => {
  for (const emit of ["value", "entry"]) {
    const warnings = [];
    const core = jsonParseCore({ where: "@.a == 5", emit, onWarning: (it) => warnings.push(it) });
    assert.deepEqual([...core.write('[{"a":1}]'), ...core.end()].flat(), []);
    assert.match(warnings[0].message, /^No record passed the filter/);
  }
});
