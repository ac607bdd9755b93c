/** Format 1 as docs/tree.md specifies it. Every later release has to open this fixture as it is. */
import assert from "node:assert/strict";
import { encode } from "../../src/tree/stores/pages.ts";
import { memoryStore } from "./memory.ts";

const DOCUMENT = { b: { id: 9007199254740993n, a: { "é": -0 } }, a: { big: 1e20 }, foobar: {} };
const TEXT = '{"b":{"id":9007199254740993,"a":{"\\u00e9":-0}},"a":{"big":1e+20},"foobar":{}}';

// FNV-1a's published test vectors are 0xbf9cf968 for "foobar", 0xe40c292c for "a" and 0xe70c2de5
// for "b". Modulo 7 they are 0, 5 and 6, so the four buckets between them are empty.
const FOLDER = "%55ser%3a%u4e2d";
const FIXTURE = {
  "head": '{"format":1,"generation":"00000000000000bb","parent":"00000000000000aa",' +
    '"pageSize":32,"ends":[77,97,99,101,103,105,134,148]}',
  "00000000000000aa.00000000000000bb.0": '{"b":{"id":9007199254740993,"a":',
  "00000000000000aa.00000000000000bb.1": '{"\\u00e9":-0}},"a":{"big":1e+20}',
  "00000000000000aa.00000000000000bb.2": ',"foobar":{}}[[0,"foobar",74,76]',
  "00000000000000aa.00000000000000bb.3": '][][][][][[5,"a",32,45],[0,"a",5',
  "00000000000000aa.00000000000000bb.4": '1,64]][[0,"b",5,46]]',
};
const NAME = "User:中";
const PAGE = "00000000000000aa.00000000000000bb.1";

function fixture(changes = {}) {
  const parts = Object.entries({ ...FIXTURE, ...changes }).filter(([, body]) => body !== undefined);
  return memoryStore(new Map(parts.map(([key, body]) => [`${FOLDER}/${key}`, body])));
}

Deno.test("format 1 opens, whole and by branch", async () => {
  const { store } = fixture();
  assert.deepEqual(await store.load(NAME), { data: DOCUMENT, version: "00000000000000bb" });
  const branches = {
    "b": DOCUMENT.b,
    "b/a": DOCUMENT.b.a,
    "a": DOCUMENT.a,
    "foobar": {},
    "b/b": null,
  };
  for (const [path, branch] of Object.entries(branches)) {
    assert.deepEqual(await store.loadBranch(NAME, path), branch, path);
  }
});

Deno.test("format 1 is what a save writes", async () => {
  const { store, parts } = fixture();
  const generation = await store.save(NAME, DOCUMENT);
  assert.match(generation, /^[\da-f]{16}$/);
  assert.deepEqual(Object.fromEntries(parts), {
    [`${FOLDER}/head`]: `{"format":1,"generation":"${generation}","parent":"00000000000000bb",` +
      '"pageSize":30000,"ends":[77],"lineage":"00000000000000bb","revision":1}',
    [`${FOLDER}/00000000000000bb.${generation}.0`]: TEXT,
  });
  const index = '[[5,"a",32,45],[0,"b",5,46],[0,"a",51,64],[0,"foobar",74,76]]';
  assert.equal(encode(DOCUMENT, 32).pages.join(""), TEXT + index);
});

Deno.test("a later format is neither read nor overwritten", async () => {
  const { store, parts } = fixture({ head: '{"format":2}' });
  const before = new Map(parts);
  const refusal = { code: "storage", message: /format 2.*Upgrade/ };
  await assert.rejects(store.load(NAME), refusal);
  await assert.rejects(store.save(NAME, {}), refusal);
  assert.deepEqual(parts, before);
});

for (
  const [name, changes] of [
    ["a missing page", { [PAGE]: undefined }],
    ["a short page", { [PAGE]: "{}" }],
    ["a page that is not JSON", { [PAGE]: "?".repeat(32) }],
    ["a head that is not JSON", { head: "{" }],
    ["a head without a page size", {
      head: '{"format":1,"generation":"00000000000000bb","ends":[2]}',
    }],
  ]
) {
  Deno.test(`${name} is reported, and the tree can be deleted`, async () => {
    const { store, parts } = fixture(changes);
    await assert.rejects(store.load(NAME), { code: "storage", message: /is damaged/ });
    assert.equal(await store.delete(NAME), true);
    assert.equal(parts.size, 0);
  });
}
