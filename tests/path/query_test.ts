import assert from "node:assert/strict";
import { inSlice } from "../../src/path/evaluate.ts";
import { compilePath, normalizedPath, query, queryMatches } from "../../src/path/mod.ts";

const couch = { rows: [{ id: 1, doc: { n: 1 } }, { id: 2, doc: { n: 2 } }] };
const docs = {
  total: 5,
  docs: [
    { key: { value: 0, some: "property" } },
    { value: 1 },
    { value: 2 },
    { blbl: [{}, { a: 0, b: 1, value: 3 }, 10] },
    { value: 4 },
  ],
};
const BIG = 2n ** 53n;

for (
  const [name, value, path, expected] of [
    ["a wildcard", couch, "rows.*.doc", [{ n: 1 }, { n: 2 }]],
    ["a wildcard in brackets", couch, "rows[*].id", [1, 2]],
    ["any depth", docs, "docs..value", [0, 1, 2, 3, 4]],
    ["an index at any depth", docs, "docs..[2]", [{ value: 2 }, 10]],
    ["an array is one match", { a: [1, 2] }, "a", [[1, 2]]],
    ["an index", couch, "rows[0].id", [1]],
    ["an index from the end", couch, "rows[-1].id", [2]],
    ["an index first", [[7]], "[0][0]", [7]],
    ["a number is an index or a name", [[5], { 0: 6 }], "*.0", [5, 6]],
    ["a number with a leading zero is a name", [[5, 5], { "01": 6 }], "*.01", [6]],
    ["a quoted name", { a: { "x.y": 1, 'q"': 2 } }, 'a["x.y"]', [1]],
    ["a quote in a quoted name", { 'q"': 2 }, '["q\\""]', [2]],
    ["an escaped dot", { "a.b": 1, a: { b: 2 } }, "a\\.b", [1]],
    ["an escaped star", { "*": 1, b: 2 }, "\\*", [1]],
    ["an escaped dollar", { $: { a: 1 }, a: 2 }, "\\$.a", [1]],
    ["a name that starts with a dollar", { _id: { $oid: "f" } }, "_id.$oid", ["f"]],
    ["a first name that starts with a dollar", { "$ total": 1 }, "$ total", [1]],
    ["punctuation", { "Price [USD], net (%)": { "t[]": 1 } }, "Price [USD], net (%).t[]", [1]],
    ["a backslash that escapes nothing", { "C:\\dir": 1 }, "C:\\dir", [1]],
    ["null is a match", { a: null }, "a", [null]],
    ["undefined is not", { a: undefined }, "*", []],
    ["no segments", 5, [], [5]],
    ["true", couch, ["rows", true, "doc"], [{ n: 1 }, { n: 2 }]],
    ["a global RegExp", couch, ["rows", true, /^doc/g, "n"], [1, 2]],
    ["a function", couch, ["rows", (key) => key === 1, "id"], [2]],
    ["recurse", docs, ["docs", { recurse: true }, "value"], [0, 1, 2, 3, 4]],
    ["segments are literal", { "*": { "a.b": [1, 2] }, c: 1 }, ["*", "a.b", -1], [2]],
    ["a bigint against a number", [1n, 2n, 2.5], "$[?@ >= 2]", [2n, 2.5]],
    ["a bigint within a value", [{ a: [1n], b: [1] }], "$[?@.a == @.b].b", [[1]]],
    ["a long literal is exact", [BIG, BIG + 1n], "$[?@ == 9007199254740993]", [BIG + 1n]],
    ["a long literal meets a rounded number", [2 ** 53], "$[?@ == 9007199254740993]", [2 ** 53]],
    ["text is ordered by code point", ["😀", "a"], "$[?@ > '\uffff']", ["😀"]],
    ["a missing field", [{}, null, 1, { a: { b: 1 } }], "$[?@.a.b > 0].a.b", [1]],
  ]
) {
  Deno.test(`query: ${name}`, () => {
    assert.deepEqual(query(value, path), expected);
    assert.deepEqual(query(value, compilePath(path)), expected);
    const located = queryMatches(value, path).flatMap((match) =>
      query(value, normalizedPath(match.path))
    );
    assert.deepEqual(located, expected);
  });
}

Deno.test("no key is special, in any syntax", () => {
  for (const key of ["__proto__", "constructor", "length", "toString"]) {
    const own = JSON.parse(`{"a":{"${key}":1}}`);
    for (
      const path of [`a.${key}`, `$.a.${key}`, `$..${key}`, `.a.${key}`, `..${key}`, ["a", key]]
    ) {
      assert.deepEqual(query(own, path), [1]);
      for (const a of [{}, [[]], "text"]) assert.deepEqual(query({ a }, path), []);
    }
    assert.deepEqual(query([{}, [], "text"], `$[?@.${key}]`), []);
  }
});

for (
  const [path, column, message] of [
    ["", 1, /ends too soon/],
    ["Qty.", 5, /backslash/],
    ["a[0", 4, /Expected "]"/],
    ["a[0]b", 5, /unexpected "b"/],
    ["a[?@.b]", 3, /starts with "\$"/],
    ["a...b", 4, /Expected a name/],
    ["$.first-name", 8, /\["first-name"\]/],
    ["$.😀[x]", 5, /unexpected "x"/],
    ["$[?@.* == 1]", 4, /wrong type/],
    ["$[?size(@) > 1]", 4, /unknown function "size"/],
    ["$[?constructor(@)]", 4, /unknown function/],
    ["$[?@.a = 1]", 8, /unexpected "="/],
    [".a{.b ==}", 9, /a path or a literal/],
    [".a{.b === $who}", 11, /no value for "\$who"/],
    [".a{$toString}", 4, /no value/],
    [".first-name", 7, /Quote a name/],
    [["a", false], 2, /Item 2/],
    [["a", 1.5], 2, /Item 2/],
    [["a", { recurse: true }], 2, /Item 2/],
  ]
) {
  Deno.test(`the error for ${JSON.stringify(path)} points at column ${column}`, () => {
    const expected = { code: "invalid-path", column, offset: column - 1, message };
    assert.throws(() => compilePath(path), expected);
  });
}

Deno.test("a path of another type is refused", () => {
  for (const path of [undefined, null, 1, {}]) {
    assert.throws(() => query({}, path), { code: "invalid-path" });
  }
});

Deno.test("singular says whether a path can match more than one value", () => {
  for (const path of ["$", "a.0[-1]", "$.a['b']", ["a", 1], ".a[0]", ".a[-1]", ".a[2:3]{.b}"]) {
    assert.equal(compilePath(path).singular, true, `${path}`);
  }
  for (
    const path of ["a.*", "a..b", "$[0,1]", "$[?@]", [/a/], ".a", ".a[0].b", ".a[-2:]", ".a[1:-1]"]
  ) {
    assert.equal(compilePath(path).singular, false, `${path}`);
  }
});

Deno.test("a compiled path spells itself as it was written", () => {
  assert.equal(`${compilePath("$.a[ 0 ]")}`, "$.a[ 0 ]");
  assert.equal(
    `${compilePath(["a", { recurse: true }, /b/, true])}`,
    '["a", { recurse: true }, /b/, true]',
  );
});

Deno.test("inSlice agrees with the slice selector", () => {
  const bounds = [undefined, -6, -2, -1, 0, 1, 3, 6];
  const indexes = [0, 1, 2, 3, 4];
  for (const start of bounds) {
    for (const end of bounds) {
      for (const step of [-2, -1, 0, 1, 2]) {
        const expected = query(indexes, `$[${start ?? ""}:${end ?? ""}:${step}]`).sort();
        const within = (length) => indexes.filter((i) => inSlice({ start, end, step }, i, length));
        assert.deepEqual(within(indexes.length), expected);
        if (step > 0 && !(start < 0 || end < 0)) assert.deepEqual(within(Infinity), expected);
      }
    }
  }
});
