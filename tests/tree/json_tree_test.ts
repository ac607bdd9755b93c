import assert from "node:assert/strict";
import { JsonTree } from "../../src/tree/mod.ts";
import { fc } from "./deps.ts";

const SEED = { seed: 8, numRuns: 200 };
const sample = () => ({ a: { n: 1, b: { c: {} }, list: [1, { x: 1 }] }, d: { b: 2 }, e: {} });
const cycle = {};
cycle.self = cycle;

const awkwardName = fc.oneof(
  fc.string({ unit: fc.constantFrom(...'a0:/.\\*"$&😀\n'), maxLength: 3 }),
  fc.constantFrom("__proto__", "constructor", "length", '""'),
);
const objectOf = (values) =>
  fc.array(fc.tuple(awkwardName, values), { maxLength: 4 }).map(Object.fromEntries);
const { document } = fc.letrec((tie) => ({
  document: objectOf(tie("value")),
  value: fc.oneof(
    { maxDepth: 3 },
    fc.nat(3),
    tie("document"),
    fc.array(tie("value"), { maxLength: 2 }),
  ),
}));
const valuesIn = (value) =>
  typeof value === "object" ? Object.values(value).flatMap((v) => [v, ...valuesIn(v)]) : [];

function changesOf(tree) {
  const changes = [];
  tree.addEventListener(
    "change",
    ({ detail }) => changes.push([detail.key, detail.value, detail.previous]),
  );
  return changes;
}

Deno.test("every value has a key that leads back to it, whatever the separator", () => {
  const separators = fc.constantFrom(":", ".", "/", "::", ":a:", "$&", "😀");
  fc.assert(
    fc.property(document, separators, (data, separator) => {
      const tree = new JsonTree(data, { separator });
      const keys = tree.match("**");
      assert.deepEqual(keys.map((key) => tree.get(key)), valuesIn(data));
      for (const key of keys) assert.deepEqual(tree.match(key.replaceAll("*", "\\*")), [key]);
    }),
    SEED,
  );
});

Deno.test("importTree undoes exportTree, with the order of keys", () => {
  fc.assert(
    fc.property(document, (data) => {
      const copy = new JsonTree({ stale: 1 });
      copy.importTree(JSON.parse(JSON.stringify(new JsonTree(data).exportTree())));
      assert.equal(copy.toString(), JSON.stringify(data));
    }),
    SEED,
  );
});

Deno.test("a glob matches what the equivalent RegExp matches", () => {
  const tree = new JsonTree({
    a: { ab: { a: 1, b: { ba: 1 } }, b: 1 },
    ba: { a: { aab: 1 } },
    b: 1,
  });
  const name = fc.string({ unit: fc.constantFrom(..."ab*"), minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(fc.array(name, { minLength: 1, maxLength: 3 }), (names) => {
      const glob = names.join(":");
      const source = glob.replace(/\*+/g, (stars) => stars === "*" ? "[^:]*" : ".*");
      assert.deepEqual(tree.match(glob), tree.match(new RegExp(`^${source}$`, "g")));
    }),
    { ...SEED, numRuns: 1000 },
  );
});

for (
  const [name, data, pattern, expected] of [
    ["other characters are literal", { "a.b": 1, axb: 1, "(": 1 }, "a.b", ["a.b"]],
    ["a star takes a separator inside a name", { "a:b": 1, a: { b: 1 } }, "*", ["a\\:b", "a"]],
    ["elements have keys", { a: [{ b: 1 }, { b: 2 }] }, "a:*:b", ["a:0:b", "a:1:b"]],
    ["a string has no keys", { a: "text" }, "a:*", []],
    ["many stars do not backtrack", { ["a".repeat(200)]: 1 }, `${"*a".repeat(40)}b`, []],
  ]
) {
  Deno.test(`match: ${name}`, () => assert.deepEqual(new JsonTree(data).match(pattern), expected));
}

for (
  const [name, edit, code, message] of [
    ["a move into itself", (t) => t.moveBranch("a", "a"), "conflict", /"a" into itself/],
    ["a move into its child", (t) => t.moveBranch("a", "/a/b/c/"), "conflict", /into itself/],
    ["a move of the root", (t) => t.moveBranch("", "e"), "conflict", /into itself/],
    ["a move over a value", (t) => t.moveBranch("a/b", "d"), "conflict", /"d\/b" already exists/],
    ["a move to where it is", (t) => t.moveBranch("a/b", "a"), "conflict", /already exists/],
    ["a move past the depth", (t) => t.moveBranch("a", "e"), "limit", /limits\.depth/],
    ["an append over a branch", (t) => t.appendBranch("a", { z: {}, b: {} }), "conflict", /"a\/b"/],
    ["an append of an array", (t) => t.appendBranch("a", []), "invalid-value", /an array/],
    ["a set below a number", (t) => t.set("a:n:x:y", 1), "conflict", /"a:n" is a number/],
    ["a hole in an array", (t) => t.set("a:list:3", 1), "conflict", /from 0 to 2/],
    ["an array's length", (t) => t.set("a:list:length", 0), "conflict", /is an array/],
    ["a set of the root", (t) => t.set("", {}), "invalid-path", /setTree/],
    ["a key that is a number", (t) => t.set(1, 1), "invalid-path", /a number/],
    ["a key past the depth", (t) => t.set("v:w:x:y:z", 1), "limit", /4 levels/],
    ["undefined", (t) => t.set("x:y", { z: undefined }), "invalid-value", /undefined at "x\/y\/z"/],
    ["NaN", (t) => t.set("x", NaN), "invalid-value", /NaN/],
    ["a sparse array", (t) => t.set("x", Array(1)), "invalid-value", /undefined/],
    ["a Map", (t) => t.load({ y: 1, x: new Map() }), "invalid-value", /Map/],
    ["an invalid Date", (t) => t.set("x", new Date(NaN)), "invalid-value", /invalid Date/],
    ["a cycle", (t) => t.setTree(cycle), "invalid-value", /circular/],
    ["bad JSON", (t) => t.load('{"a":\n}'), "invalid-json", /line 2, column 1/],
    ["an orphan", (t) => t.importTree([{ path: "p/q", data: {} }]), "not-found", /"p"/],
    [
      "a record twice",
      (t) => t.importTree(Array(2).fill({ path: "p", data: {} })),
      "conflict",
      /"p"/,
    ],
    ["a row that is no record", (t) => t.importTree([null]), "invalid-value", /null/],
  ]
) {
  Deno.test(`refuses ${name} and changes nothing`, () => {
    const tree = new JsonTree(sample(), { limits: { depth: 4 } });
    const changes = changesOf(tree);
    assert.throws(() => edit(tree), { name: "RowstreamError", code, message });
    assert.equal(tree.toString(), JSON.stringify(sample()));
    assert.deepEqual(changes, []);
  });
}

const none = undefined;
for (
  const [name, edit, result, expected] of [
    ["set", (t) => t.set("a:n", 2), none, [["a:n", 2, 1]]],
    ["set of a new path", (t) => t.set(["x:y", 0], 2), none, [["x\\:y:0", 2, none]]],
    ["set at an array's end", (t) => t.set("a:list:2", 3), none, [["a:list:2", 3, none]]],
    ["delete", (t) => t.delete("a:n"), true, [["a:n", none, 1]]],
    ["delete of an element", (t) => t.delete("a:list:0"), true, [["a:list", [{ x: 1 }], [1, {
      x: 1,
    }]]]],
    ["delete of nothing", (t) => t.delete("a:toString"), false, []],
    ["appendBranch", (t) => t.appendBranch("e", { p: {}, q: 1 }), true, [["e:p", {}, none], [
      "e:q",
      1,
      none,
    ]]],
    ["appendBranch to an array", (t) => t.appendBranch("a/list", { p: {} }), false, []],
    ["moveBranch", (t) => t.moveBranch("a/b/c", "e"), true, [["a:b:c", none, {}], [
      "e:c",
      {},
      none,
    ]]],
    ["moveBranch to nowhere", (t) => t.moveBranch("a/b", "x"), false, []],
    ["deleteBranch", (t) => t.deleteBranch("a/b"), true, [["a:b", none, { c: {} }]]],
    ["deleteBranch of a value", (t) => t.deleteBranch("a/list"), false, []],
    ["deleteBranch of the root", (t) => t.deleteBranch("/"), false, []],
    ["replace", (t) => t.replace("d**", 0), none, [["d", 0, { b: 2 }]]],
    ["replace of all keys", (t) => t.replace((v) => v === 2 ? 3 : v), none, [["d:b", 3, 2]]],
    ["load", (t) => t.load('{"d":{"z":1}}'), sample(), [["d", { z: 1 }, { b: 2 }]]],
    ["setTree", (t) => t.setTree({ e: 1 }), none, [["a", none, sample().a], ["d", none, { b: 2 }], [
      "e",
      1,
      {},
    ]]],
  ]
) {
  Deno.test(`change events of ${name}`, () => {
    const tree = new JsonTree(sample());
    const changes = changesOf(tree);
    assert.deepEqual(edit(tree), result);
    assert.deepEqual(changes, expected);
    for (const [key, value] of changes) assert.deepEqual(tree.get(key), value);
  });
}

Deno.test("load, setTree and importTree fire a load event with the previous document", () => {
  const tree = new JsonTree({ a: 1 });
  const previous = [];
  tree.addEventListener("load", ({ detail }) => previous.push(detail.previous));
  tree.load({ b: 2 });
  tree.setTree({ c: 3 });
  tree.importTree([]);
  assert.deepEqual(previous, [{ a: 1 }, { a: 1, b: 2 }, { c: 3 }]);
});

Deno.test("watch hears of new keys and of keys below an edit, until it is stopped", () => {
  const tree = new JsonTree({ deps: { same: 1, changed: 1, removed: 1 } });
  const [heard, all] = [[], []];
  const stop = tree.watch("deps:*", (...change) => heard.push(change));
  const stopAll = tree.watch((key) => (all.push(key), stopAll()));
  tree.set("deps", { same: 1, changed: 2, added: 2 });
  tree.set("deps:later", 3);
  tree.set("other", 4);
  stop();
  tree.set("deps:later", 5);
  assert.deepEqual(heard, [
    ["deps:changed", 2, 1],
    ["deps:added", 2, none],
    ["deps:removed", none, 1],
    ["deps:later", 3, none],
  ]);
  assert.deepEqual(all, ["deps"]);
});

Deno.test("values are copied in as JSON would have them", () => {
  const tree = new JsonTree({ a: 1, b: 1 });
  const shared = { when: new Date(0), small: 5n };
  tree.replace("*", shared);
  tree.set("a:self", tree.get("a"));
  shared.small = 6;
  assert.deepEqual(tree.get("b"), { when: "1970-01-01T00:00:00.000Z", small: 5 });
  assert.deepEqual(tree.get("a:self"), tree.get("b"));
});

Deno.test("no key reaches a prototype", () => {
  const tree = new JsonTree({ list: [] });
  for (const key of ["__proto__", "constructor", "list:length"]) assert.equal(tree.get(key), none);
  assert.equal(tree.getBranch("__proto__"), null);
  tree.set("x:__proto__:polluted", 1);
  tree.set("constructor:prototype:polluted", 1);
  tree.moveBranch("x/__proto__", "");
  assert.equal({}.polluted, none);
  assert.equal(
    tree.toString(),
    '{"list":[],"x":{},"constructor":{"prototype":{"polluted":1}},"__proto__":{"polluted":1}}',
  );
});

Deno.test("test, each, find and search", () => {
  const tree = new JsonTree({ a: { x: 1, y: null }, list: [{ y: null, x: 1 }, [], {}], s: "v12" });
  const passes = [["s", /^v\d+$/], ["a:x", /1/], ["a:x", 1], ["a:y", null], ["no", "undefined"], [
    "list",
    Array.isArray,
  ]];
  for (const [key, test] of passes) assert.equal(tree.test(key, test), true, key);
  for (const [key, test] of [["no", /undefined/], ["a", /object/], ["s", "number"], ["a", {}]]) {
    assert.equal(tree.test(key, test), false, key);
  }
  assert.deepEqual(tree.search({ x: 1, y: null }), ["a", "list:0"]);
  assert.deepEqual(tree.search([]), ["list:1"]);
  assert.deepEqual([tree.find(1), tree.find("1")], ["a:x", null]);
  const visits = [];
  tree.each("a:*", (...given) => visits.push(given));
  assert.deepEqual(visits, [[1, "a:x", ["a:x", "a:y"]], [null, "a:y", ["a:x", "a:y"]]]);
});

Deno.test("branch paths escape slashes", () => {
  const tree = new JsonTree({ "a/b": { "": {}, none: null } });
  assert.deepEqual(tree.getBranches(), ["a\\/b", 'a\\/b/""']);
  assert.deepEqual([tree.getPathName("x/a\\/b"), tree.getPathPrefix("a\\/b/c/")], ["a/b", "a\\/b"]);
  assert.deepEqual([tree.getPathName(""), tree.getPathPrefix("")], [null, ""]);
});

for (
  const options of [
    { seperator: "." },
    { separator: "" },
    { separator: "*" },
    { indent: "x" },
    { pretty: 1 },
    { limits: { deep: 1 } },
    null,
  ]
) {
  Deno.test(`refuses the options ${JSON.stringify(options)}`, () => {
    assert.throws(() => new JsonTree({}, options), { code: "invalid-option" });
  });
}

Deno.test("a misspelt option is answered with the right one", () => {
  assert.throws(() => new JsonTree({}, { seperator: "." }), /Did you mean separator\?/);
});
