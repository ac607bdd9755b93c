import assert from "node:assert/strict";
import * as dot from "../../src/path/mod.ts";
import { dotWild } from "./deps.ts";
import { frozen, KEYS, seeded } from "./random.ts";

const members = frozen([
  { username: "tsuyoshiwada", profile: { age: 24 } },
  { username: "sampleuser", profile: { age: 30 } },
  { username: "foobarbaz", profile: { age: 33 } },
]);
const names = members.map((member) => member.username);
const nested = frozen({ foo: { bar: "baz" } });
const post = frozen({
  text: "ok",
  code: 200,
  data: {
    posts: [{ id: 1, title: "post 1" }, { id: 2, title: "post 2" }],
    tags: [{ id: 1, name: "tag 1" }, { id: 2, name: "tag 2" }],
  },
});
const describe = (value, key, _, path, data) => `${dot.get(data, path)} === ${value} (${key})`;

const EXAMPLES = [
  ["get", [nested, "foo.bar"], "baz"],
  ["get", [{ "foo.bar": "baz" }, "foo\\.bar"], "baz"],
  ["get", [{ "foo.bar": "baz" }, "notfound", "default"], "default"],
  ["get", [{ authors: members }, "authors.*.username"], names],
  ["get", [{ authors: members }, "authors.*.profile.age"], [24, 30, 33]],
  ["set", [nested, "foo.bar", "newvalue"], { foo: { bar: "newvalue" } }],
  ["set", [[{ foo: {} }], "0.foo.bar.baz", "value"], [{ foo: { bar: { baz: "value" } } }]],
  ["set", [members, "*.id", 1], members.map((member) => ({ ...member, id: 1 }))],
  ["remove", [nested, "foo.bar"], { foo: {} }],
  ["remove", [members, "*.profile"], names.map((username) => ({ username }))],
  ["has", [nested, "foo.bar"], true],
  ["has", [members, "*.profile.age"], true],
  ["has", [nested, "foo\\.bar"], false],
  ["has", [members, "*.notfound.key"], false],
  ["flatten", [post], {
    "text": "ok",
    "code": 200,
    "data.posts.0.id": 1,
    "data.posts.0.title": "post 1",
    "data.posts.1.id": 2,
    "data.posts.1.title": "post 2",
    "data.tags.0.id": 1,
    "data.tags.0.name": "tag 1",
    "data.tags.1.id": 2,
    "data.tags.1.name": "tag 2",
  }],
  ["expand", [{ "foo.bar": "baz" }], nested],
  ["map", [post, "data.tags.*.name", describe], [
    "tag 1 === tag 1 (name)",
    "tag 2 === tag 2 (name)",
  ]],
  ["tokenize", ["foo.bar.baz"], ["foo", "bar", "baz"]],
  ["tokenize", ["foo[1].2.*.bar\\.*.baz"], ["foo", "1", "2", "*", "bar.*", "baz"]],
  ["matchPath", ["foo.bar", "foo.bar"], true],
  ["matchPath", ["foo.*.bar.*.baz", "foo.5.bar.1.baz"], true],
  ["escapePath", ["foo.bar"], "foo\\.bar"],
  ["escapePath", ["foo\\.bar.baz"], "foo\\.bar\\.baz"],
  ["buildPath", [["foo", "bar", "baz"]], "foo.bar.baz"],
  ["buildPath", [[1, "[2]", 3, '["foo"]', "bar.baz"]], "1.2.3.foo.bar\\.baz"],
  ["containWildcardToken", ["foo.*.bar"], true],
  ["containWildcardToken", ["*.foo.1"], true],
  ["containWildcardToken", ["path.string"], false],
  ["containWildcardToken", ["foo*bar"], false],
];

/** Where the package loses data or writes to the wrong place. */
const CORRECTIONS = [
  ["set", [{ a: [1, 2] }, "a.*", 0], { a: [0, 0] }],
  ["remove", [{ a: [1, 2] }, "a.name"], { a: [1, 2] }],
  ["remove", [[{ "a.b": 1, a: { b: 2 } }], "*.a\\.b"], [{ a: { b: 2 } }]],
  ["get", [{ "x.y": 1 }, '["x.y"]'], 1],
  ["get", [{ constructor: 1 }, "constructor"], 1],
  ["has", [{ a: [] }, "a.length"], false],
  ["expand", [{ "a.2": 2, "a.1": 1, "a.0": 0 }], { a: [0, 1, 2] }],
  ["expand", [{ a: { x: 1 }, "a.y": 2, "b.y": 3, b: { x: 4 } }], {
    a: { x: 1, y: 2 },
    b: { y: 3, x: 4 },
  }],
];

for (const [group, rows] of Object.entries({ example: EXAMPLES, correction: CORRECTIONS })) {
  for (const [i, [name, args, expected]] of rows.entries()) {
    Deno.test(`dot-wild ${group} ${i + 1}: ${name}`, () => {
      assert.deepEqual(dot[name](...frozen(args)), expected);
    });
  }
}

Deno.test("forEach passes the place of each match, and stops at false", () => {
  const calls = [];
  dot.forEach(post, "data.posts.*.id", (...args) => calls.push(args));
  assert.deepEqual(calls, [
    [1, "id", post.data.posts[0], "data.posts.0.id", post],
    [2, "id", post.data.posts[1], "data.posts.1.id", post],
  ]);
  let count = 0;
  dot.forEach(members, "*", () => ++count < 2);
  assert.equal(count, 2);
});

Deno.test("set and remove share the branches that they do not touch", () => {
  for (const result of [dot.set(post, "data.posts.0.id", 9), dot.remove(post, "data.*.0.title")]) {
    assert.notEqual(result.data.posts[0], post.data.posts[0]);
    assert.equal(result.data.posts[1], post.data.posts[1]);
    assert.equal(result.data.tags, post.data.tags);
  }
});

Deno.test("no dot-wild function reads or writes a prototype", () => {
  const json = '{"__proto__":{"x":1},"constructor":{"prototype":{"x":1}}}';
  const built = dot.set(dot.set({}, "__proto__.x", 1), "constructor.prototype.x", 1);
  assert.equal(JSON.stringify(built), json);
  assert.equal(JSON.stringify(dot.expand(dot.flatten(built))), json);
  assert.equal(JSON.stringify(dot.remove(built, "constructor")), '{"__proto__":{"x":1}}');
  assert.equal(JSON.stringify(dot.flatten(JSON.parse('{"__proto__":1}'))), '{"__proto__":1}');
  assert.equal(dot.has({}, "__proto__"), false);
  assert.equal({}.x, undefined);
});

Deno.test("a write that would be lost, and a cycle, are refused", () => {
  assert.throws(() => dot.set({ a: [1] }, "a.length", 0), { code: "conflict" });
  assert.throws(() => dot.set([1], "*.id", 0), { code: "conflict" });
  assert.throws(() => dot.expand({ a: 1, "a.b": 2 }), { code: "conflict", message: /"a\.b"/ });
  assert.throws(() => dot.expand({ "a.b": 2, a: 1 }), { code: "conflict" });
  assert.throws(() => dot.expand({ "a.4000000000": 1 }), { code: "limit" });
  const loop = {};
  loop.a = loop;
  assert.throws(() => dot.flatten(loop), { code: "limit" });
});

/** Whether an array somewhere has a named property, which JSON would drop. */
function hasStrayName(value) {
  if (typeof value !== "object" || value === null) return false;
  return (Array.isArray(value) && Object.keys(value).some(isNaN)) ||
    Object.values(value).some(hasStrayName);
}

Deno.test("random paths give what the dot-wild package gives", () => {
  const { pick, some, document } = seeded(3);
  const makePath = () =>
    some(1, 3, () => pick([".a", ".b", ".c", ".*", ".*", ".0", ".1", "[0]", '["a"]', ".a\\.b"]))
      .join("").replace(/^\./, "");
  const compared = {};
  for (let i = 0; i < 8000; i++) {
    const value = frozen(document(4, [...KEYS, "a.b"]));
    const path = makePath();
    const about = `${path} in ${JSON.stringify(value)}`;
    const same = (name, ...args) => {
      assert.deepEqual(dot[name](...args), dotWild[name](...args), `${name} ${about}`);
      compared[name] = (compared[name] ?? 0) + 1;
    };
    const options = pick([undefined, { iterateObject: false }, { iterateArray: false }]);
    same("get", value, path, "none", options);
    same("map", value, path, (...args) => args, options);
    same("has", value, path);
    same("flatten", value);
    same("tokenize", path);
    same("escapePath", path);
    same("containWildcardToken", path);
    same("buildPath", [path, 1]);
    same("matchPath", path, makePath());
    // The package's expand fails on arrays that fill with gaps, so those get a round trip only.
    const flat = dotWild.flatten(value);
    assert.equal(JSON.stringify(dotWild.flatten(dot.expand(flat))), JSON.stringify(flat), about);
    if (!/^\[|\[\]|\{\}/.test(JSON.stringify(value))) same("expand", flat);

    // The cases left out below are those in CORRECTIONS.
    const tokens = dotWild.tokenize(path);
    const escaped = path.includes("\\");
    const parents = tokens.length === 1
      ? [value]
      : dotWild.map(value, dotWild.buildPath(tokens.slice(0, -1)), (parent) => parent);
    const nameInArray = /^[a-c]/.test(tokens.at(-1)) && parents.some(Array.isArray);
    if (!nameInArray && !(escaped && tokens.includes("*"))) same("remove", value, path);
    if (tokens.at(-1) === "*") continue;
    let lost = true;
    try {
      lost = hasStrayName(dotWild.set(value, path, "new"));
    } catch { /* The package throws a TypeError for a write into a primitive. */ }
    if (lost) assert.throws(() => dot.set(value, path, "new"), { code: "conflict" }, about);
    else same("set", value, path, "new");
  }
  assert.ok(compared.set > 2000 && compared.remove > 2000 && compared.expand > 500);
});
