import assert from "node:assert/strict";
import { evaluatePath, setPath } from "../../src/path/mod.ts";
import { docPath } from "./deps.ts";
import { frozen, KEYS, seeded } from "./random.ts";

Deno.test("the examples of evaluatePath", () => {
  const car = {
    Make: "Nissan",
    Specifications: { Mileage: "7106", Trim: "S AWD" },
    Features: [
      { feature: "A/C", packages: [{ name: "Base" }, { name: "Premium" }] },
      { feature: "Radio", packages: [{ name: "Convenience" }, { name: "Premium" }] },
    ],
  };
  assert.equal(evaluatePath(car, "Make"), "Nissan");
  assert.equal(evaluatePath(car, "Specifications.Mileage"), "7106");
  assert.deepEqual(evaluatePath(car, "Features.feature"), ["A/C", "Radio"]);
  assert.deepEqual(evaluatePath(car, "Features.packages.name"), [
    ["Base", "Premium"],
    ["Convenience", "Premium"],
  ]);
  assert.equal(evaluatePath(car, "Colour"), undefined);
});

Deno.test("the examples of setPath", () => {
  const car = { Make: "Nissan", Features: [{ feature: "A/C" }] };
  assert.equal(setPath(car, "Color.Interior", "Tan"), car);
  setPath(car, "StockNumber", "34567");
  setPath(car, "Features.cost", "$0 (Standard)");
  assert.deepEqual(car, {
    Make: "Nissan",
    Features: [{ feature: "A/C", cost: "$0 (Standard)" }],
    Color: { Interior: "Tan" },
    StockNumber: "34567",
  });
  assert.throws(() => setPath(null, "a", 1), /No object was provided/);
  assert.throws(() => setPath({}, "", 1), /No keyPath was provided/);
});

for (
  const [path, json] of [
    ["__proto__.x", '{"__proto__":{"x":1}}'],
    ["constructor.prototype.x", '{"constructor":{"prototype":{"x":1}}}'],
    ["prototypeId", '{"prototypeId":1}'],
    ["toString.x", '{"toString":{"x":1}}'],
    ["user.2fa", '{"user":{"2fa":1}}'],
    ["C:\\dir", '{"C:\\\\dir":1}'],
  ]
) {
  Deno.test(`setPath and evaluatePath take ${path} for data`, () => {
    assert.equal(evaluatePath({}, path) ?? undefined, undefined);
    const document = setPath({}, path, 1);
    assert.equal(JSON.stringify(document), json);
    assert.equal(evaluatePath(document, path), 1);
    assert.equal({}.x ?? {}.toString.x, undefined);
  });
}

Deno.test("doc-path functions refuse a cycle, a huge index and a write into text", () => {
  const loop = [];
  loop.push(loop);
  assert.throws(() => evaluatePath(loop, "a"), { code: "limit" });
  assert.throws(() => setPath(loop, "a", 1), { code: "limit" });
  assert.throws(() => setPath({}, "a.4000000000", 1), { code: "limit" });
  assert.throws(() => setPath({ a: "x" }, "a.b", 1), {
    code: "conflict",
    message: /"b" in a string/,
  });
});

Deno.test("random paths give what the doc-path package gives", () => {
  const { pick, some, document } = seeded(2);
  let written = 0;
  for (let i = 0; i < 20_000; i++) {
    const value = frozen(document(4, [...KEYS, "a.b", "0", "b."]));
    const path = some(1, 4, () => pick([...KEYS, ...KEYS, "0", "1", "a\\.b"])).join(".") +
      pick(["", "", "", "", "."]);
    const about = `${path} in ${JSON.stringify(value)}`;
    assert.deepEqual(evaluatePath(value, path), docPath.evaluatePath(value, path), about);
    const expected = structuredClone(value);
    try {
      docPath.setPath(expected, path, "new");
    } catch {
      assert.throws(
        () => setPath(structuredClone(value), path, "new"),
        { code: "conflict" },
        about,
      );
      continue;
    }
    assert.deepEqual(setPath(structuredClone(value), path, "new"), expected, about);
    written++;
  }
  assert.ok(written > 5000);
});
