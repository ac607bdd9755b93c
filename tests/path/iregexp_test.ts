import assert from "node:assert/strict";
import { query } from "../../src/path/mod.ts";
import { seeded } from "./random.ts";

function test(name, text, pattern) {
  return query([{ text, pattern }], `$[?${name}(@.text, @.pattern)]`).length === 1;
}

Deno.test("random patterns match what the built-in engine matches", () => {
  const { below, pick, some } = seeded(4);
  const ATOMS = [
    "a",
    "b",
    "😀",
    ".",
    "\\.",
    "\\n",
    "[ab]",
    "[^a]",
    "[-a-c]",
    "[b-]",
    "\\p{Lu}",
    "[\\P{L}a]",
  ];
  const QUANTIFIERS = ["", "", "", "*", "+", "?", "{2}", "{0}", "{1,}", "{0,2}"];
  const piece = (depth) =>
    (depth && below(3) === 0 ? `(${pattern(depth - 1)})` : pick(ATOMS)) + pick(QUANTIFIERS);
  const pattern = (depth) => some(1, 2, () => some(0, 3, () => piece(depth)).join("")).join("|");
  for (let i = 0; i < 5000; i++) {
    const source = pattern(2);
    const text = some(0, 5, () => pick([..."aabbÉ😀.-\n"])).join("");
    const about = `${source} on ${JSON.stringify(text)}`;
    assert.equal(test("match", text, source), new RegExp(`^(?:${source})$`, "u").test(text), about);
    assert.equal(test("search", text, source), new RegExp(source, "u").test(text), about);
  }
});

Deno.test("a pattern outside I-Regexp matches nothing", () => {
  const outside = [
    "\\d",
    "(?:a)",
    "a*?",
    "(a",
    "a)",
    "(a)\\1",
    "[]a]",
    "[b-a]|a",
    "a{2,1}|a",
    "[a",
    "\\p{Foo}|a",
  ];
  for (const pattern of outside) assert.equal(test("search", "aa1]", pattern), false, pattern);
});

Deno.test("patterns that make a backtracking engine hang are answered", () => {
  for (const pattern of ["(a+)+b", "(a|aa)*b", "(a*)*b", "(.*a){20}b"]) {
    assert.equal(test("search", "a".repeat(20_000), pattern), false);
    assert.equal(test("match", "a".repeat(20_000) + "b", pattern), true);
  }
});

Deno.test("a pattern with too many states is an error, not a mismatch", () => {
  for (
    const pattern of [
      "((a{99}){99}){99}",
      "(){9999999999}",
      "(a{0}){0,9999999999}",
      "(".repeat(5000),
    ]
  ) {
    assert.throws(() => test("match", "a", pattern), { code: "limit", message: /too large/ });
  }
});
