import assert from "node:assert/strict";
import { segmentsOf } from "../../src/path/compile.ts";
import { compilePath, query, queryMatches } from "../../src/path/mod.ts";

function nest(depth, value = 1) {
  for (let i = 0; i < depth; i++) value = [value];
  return value;
}

const TOO_DEEP = { code: "limit", message: /limits\.depth/ };
const TOO_MUCH = { code: "limit", message: /too many times/ };

Deno.test("the depth limit is exact, and can be raised far past the call stack", () => {
  assert.equal(query(nest(1000), "$..*").length, 1000);
  assert.throws(() => query(nest(1001), "$..*"), TOO_DEEP);
  const options = { limits: { depth: 200_000 } };
  assert.equal(query(nest(100_000), "$..*", options).length, 100_000);
  assert.equal(query([[nest(100_000), nest(100_000)]], "$[?@[0] == @[1]]", options).length, 1);
});

for (const path of ["$..x", "a..x", "..x", "..", "$[?@ == $.b]", ".list{. == 1}"]) {
  Deno.test(`a cycle meets the depth limit: ${path}`, () => {
    const value = { a: {}, b: {}, list: [] };
    value.a.next = value.a;
    value.b.next = value.b;
    value.list.push(value.list);
    assert.throws(() => query(value, path), TOO_DEEP);
  });
}

Deno.test("a filter called on its own, as a stream does, keeps the limits of its path", () => {
  const [{ selectors: [filter] }] = segmentsOf(compilePath("$[?@..x]", { limits: { depth: 3 } }));
  assert.equal(filter.test([{ x: 1 }], undefined), true);
  assert.throws(() => filter.test(nest(4), undefined), TOO_DEEP);
});

Deno.test("a long path is refused, unless the limit is raised", () => {
  const path = "a" + ".a".repeat(5000);
  assert.throws(() => compilePath(path), { code: "limit", message: /limits\.pathLength/ });
  assert.throws(() => compilePath(Array(10_001).fill("a")), { code: "limit" });
  assert.deepEqual(query({}, path, { limits: { pathLength: 20_000 } }), []);
});

for (
  const [start, repeated] of [
    ["$[?", "("],
    ["$", "[?@"],
    ["$[?", "length("],
    [".a", "{."],
    [".a", "("],
    [".a", "[."],
    [".a{", "!"],
    [".a{", "1<"],
    [".a{", "1/"],
  ]
) {
  Deno.test(`endless ${repeated} after ${start} does not overflow the stack`, () => {
    const compile = () =>
      compilePath(start + repeated.repeat(1e5), { limits: { pathLength: 1e6 } });
    assert.throws(compile, { code: "invalid-path", message: /nested more than 100/ });
  });
}

Deno.test("long flat chains do not overflow the stack", () => {
  const options = { limits: { pathLength: 1e6 } };
  assert.deepEqual(query([1], `$[?${"@==0||".repeat(50_000)}@==1]`, options), [1]);
  assert.deepEqual(query([1], `.{${"1+".repeat(50_000)}1 === 50001}`, options), [1]);
});

for (
  const [name, value, path] of [
    ["descendants of descendants", nest(500), "$..*..*..*..*"],
    ["repeated wildcards", nest(40), "$" + "[*,*,*]".repeat(40)],
    ["nested filters", nest(500), "$" + "..[?@".repeat(8) + ".x" + "]".repeat(8)],
    ["unions", { a: 1 }, "." + "(.|.)".repeat(60)],
    [
      "searches of one long text",
      [["x".repeat(20_000)]],
      `$[${"0,".repeat(999)}0][?search(@,'x{99}y')]`,
    ],
  ]
) {
  Deno.test(`a path that multiplies its work is refused: ${name}`, () => {
    assert.throws(() => query(value, path), TOO_MUCH);
  });
}

Deno.test("locations count as work", () => {
  assert.equal(query(nest(1000), "$..*..*").length, 999 * 1000 / 2);
  assert.throws(() => queryMatches(nest(1000), "$..*..*"), TOO_MUCH);
});

Deno.test("a large document may have as many matches as it has values", () => {
  assert.equal(query(Array(3_000_000).fill(0), "$[*]").length, 3_000_000);
});

Deno.test("a query of the root in a filter is not repeated for each candidate", () => {
  const value = { items: Array.from({ length: 50_000 }, (_, id) => ({ id })) };
  assert.deepEqual(query(value, "$.items[?@.id > count($..id)]"), []);
  assert.deepEqual(query(value, ".items{.id === ^.items[-1].id}.id"), [49_999]);
});
