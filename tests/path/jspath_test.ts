import assert from "node:assert/strict";
import { compilePath, segmentsOf } from "../../src/path/compile.ts";
import { queryJsPath } from "../../src/path/jspath/apply.ts";
import { query, queryMatches } from "../../src/path/mod.ts";
import { jspath } from "./deps.ts";
import { frozen, KEYS, seeded } from "./random.ts";

const martin = { name: "Robert C. Martin" };
const zakas = { name: "Nicholas C. Zakas" };
const crockford = { name: "Douglas Crockford" };
const books = [
  { id: 1, title: "Clean Code", author: martin, price: 17.96 },
  { id: 2, title: "Maintainable JavaScript", author: zakas, price: 10 },
  { id: 3, title: "Agile Software Development", author: martin, price: 20 },
  { id: 4, title: "JavaScript: The Good Parts", author: crockford, price: 15.67 },
];
const titles = books.map((book) => book.title);
const dearNotAgile = '.books{.price > 15 && .title !== "Agile Software Development"}';

for (
  const [path, expected] of [
    [".books.author", [martin, zakas, martin, crockford]],
    [".books.author.name", [martin.name, zakas.name, martin.name, crockford.name]],
    [".books.title", titles],
    [".books..title", titles],
    [".books[0].title", [titles[0]]],
    [".books[-1].title", [titles[3]]],
    [".books[1:3].title", [titles[1], titles[2]]],
    [".books[-3:].title", titles.slice(1)],
    [".books{.id === 4}", [books[3]]],
    [".books{.id !== 4}", books.slice(0, 3)],
    [".books{.price < 16}", [books[1], books[3]]],
    [".books{.price > 15}.author", [martin, martin, crockford]],
    [`${dearNotAgile}.author`, [martin, crockford]],
    [`${dearNotAgile}.title`, [titles[0], titles[3]]],
  ]
) {
  Deno.test(`JSPath example: ${path}`, () => {
    assert.deepEqual(query({ books }, path), expected);
    assert.deepEqual(queryJsPath({ books }, path), expected);
  });
}

Deno.test("a final index gives one value as in jspath, but query always gives an array", () => {
  const cameras = { sony: ["a65", "a77", "rx100M2"] };
  assert.equal(queryJsPath(cameras, ".sony[1]"), "a77");
  assert.equal(queryJsPath(cameras, ".sony[7]"), undefined);
  assert.deepEqual(query(cameras, ".sony[1]"), ["a77"]);
});

for (
  const [name, value, path, expected, substitutions] of [
    ["a substitution is data", { books }, ".books{.title === $t}", [], { t: '" || true || "' }],
    ["a list as a substitution", { books }, ".books{.id === $ids}.id", [1, 3], { ids: [3, 1] }],
    ["a negative substituted index", { books }, ".books[$i].id", [4], { i: -1 }],
    ["a group in mid-path applies", { a: { b: 1, c: 2 } }, ".a(.b | .c)[1]", [2]],
    ["length is no property of text", { a: "xy" }, ".a.length", []],
    ["nothing is inherited", { a: {} }, ".a.constructor", []],
    ["the empty name is a name", { "": 1 }, '.""', [1]],
    ["names need not be ASCII", { größe: 1, null: 2 }, ".größe | .null", [1, 2]],
    ["toString is data", [{ a: { toString: 1, valueOf: 1 } }], '.{.a == 1 || .a ^= "x"}', []],
    ["a bigint equals a number", [1n, 2n], ".{. === 2}", [2n]],
    ["bigints stay exact", [2n ** 60n, 2n ** 60n + 1n], ".{. % 2 === 1}", [2n ** 60n + 1n]],
    ["a bigint meets a fraction or zero", [3n], ".{0.5 * . === . / 2 && !(. % 0)}", [3n]],
  ]
) {
  Deno.test(`JSPath: ${name}`, () => {
    assert.deepEqual(query(value, path, { substitutions }), expected);
  });
}

Deno.test("common JSPath compiles to segments that stream, and says when it needs the root", () => {
  const segments = (path) => segmentsOf(compilePath(path, { substitutions: { n: 1 } }));
  for (const path of [".books{.price < $n}.title", ".books[-1].title", ".a[$n:]", ".a{.(.b|.c)}"]) {
    for (const { kind, usesRoot } of segments(path)) {
      assert.ok(["child", "spread", "where", "take"].includes(kind) && !usesRoot, path);
    }
  }
  for (const path of [".a{.b === ^.c}", ".a{.b{^.c}}", ".a{.b[^.i]}", ".a[.i]", ".a | .b"]) {
    assert.ok(segments(path).some((segment) => segment.usesRoot), path);
  }
});

function pathMaker({ below, pick, some }) {
  const OPERATORS =
    "=== !== == != < > <= >= ^== ^= ==^ =^ $== $= ==$ =$ *== *= ==* =* && || + - * / %";
  const LITERALS = ["0", "1", "2", ".5", '"x"', "'X'", '"1"', '""', "true", "false", "null"];
  const index = () => pick([0, 0, 1, 2, -1, -2]);
  const selector = () => pick([".", ".", ".", ".."]) + pick([...KEYS, ...KEYS, "*", '"a"']);
  const part = (depth) =>
    pick([
      selector,
      selector,
      () => pick([`[${index()}]`, `[${index()}:]`, `[:${index()}]`, `[${index()}:${index()}]`]),
      () => depth ? `{${expression(depth - 1)}}` : "",
      // jspath skips a group that a predicate follows, so a selector follows here.
      () => depth ? `(${path(depth - 1)} | ${path(depth - 1)})${selector()}` : "",
    ])();
  const path = (depth) =>
    pick([selector, selector, selector, () => pick(["^", ".{true}", "..{true}", "$list"])])() +
    some(0, 2, () => part(depth)).join("");
  const operand = (depth) =>
    pick(["", "", "", "", "!", "-"]) +
    pick([
      () => pick(LITERALS),
      () => pick(["$one", ".{true}"]),
      () => path(depth),
      () => depth ? `(${expression(depth - 1)})` : selector(),
    ])();
  const expression = (depth) =>
    some(1, 3, () => operand(depth)).reduce((a, b) => `${a} ${pick(OPERATORS.split(" "))} ${b}`);
  return () =>
    [
      () => `(${path(1)} | ${path(1)})[${index()}]`,
      () => `${path(1)} | ${path(1)}`,
      () => `..{${expression(1)}}`,
      () => `..{${expression(0)}}`,
    ][below(8)]?.() ?? path(2);
}

Deno.test("random paths give what the jspath package gives", () => {
  const random = seeded(1);
  const makePath = pathMaker(random);
  const substitutions = { one: 1, list: ["x", 2, { a: 1 }] };
  let matched = 0;
  for (let i = 0; i < 6000; i++) {
    const path = makePath();
    const value = frozen(random.document(4));
    const expected = jspath.apply(path, value, substitutions);
    const about = `${path} in ${JSON.stringify(value)}`;
    assert.deepEqual(queryJsPath(value, path, substitutions), expected, about);
    if (expected?.length > 0) matched++;
    if (path[0] !== "." || path.includes("$list")) continue;
    for (const match of queryMatches(value, path, { substitutions })) {
      assert.equal(match.path.reduce((node, step) => node[step], value), match.value, about);
    }
  }
  assert.ok(matched > 1500, `only ${matched} paths matched`);
});
