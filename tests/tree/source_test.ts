/** What was not edited keeps its text. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import { JsonTree, parse, parseFile, saveToFile, stringify } from "../../src/tree/mod.ts";
import { fc } from "./deps.ts";
import { temporaryFolder } from "./servers.ts";

async function edited(text, edit, options) {
  using folder = temporaryFolder();
  const file = `${folder.path}/a.json`;
  writeFileSync(file, text);
  const tree = await JsonTree.fromFile(file, options);
  await edit(tree);
  await tree.save();
  assert.deepEqual(await parseFile(file), tree.getTree());
  return readFileSync(file, "utf8");
}

const FILE = String.raw`{
    "name": "caf\u00e9 \/ bar",
    "10": 1.0, "2": 1E3,

    "price" : 19.90,
    "pi": 3.14159265358979323846264,
    "big": [9007199254740992, 9007199254740992.0, 1e20, -0.0],
    "none": { },
    "shop": {
        "items": [
            { "cost": 1.50 },
            { "cost": 2.50 }
        ],
        "tax": { "rate": 0.20 }
    }
}
`;
const ITEMS = '{ "cost": 1.50 },\n            { "cost": 2.50 }';
const SWAPPED = '{ "cost": 2.50 },\n            { "cost": 1.50 }';

/** Each row is an edit, and the one stretch of FILE that it changes. */
for (
  const [name, edit, from, to] of [
    ["no edit", () => {}, "", ""],
    ["a set", (t) => t.set("price", 21), "19.90", "21"],
    ["a set to the same value", (t) => t.set("price", 19.9), "", ""],
    ["a set in an element", (t) => t.set("shop:items:1:cost", 3), "2.50", "3"],
    ["a change behind the tree's back", (t) => t.get("shop:tax").rate = 0, "0.20", "0"],
    [
      "a new key on a shared line",
      (t) => t.set("shop:tax:on", [1, 2]),
      "0.20",
      '0.20, "on": [1, 2]',
    ],
    [
      "a new branch",
      (t) => t.set("shop:a:b", 1),
      "0.20 }",
      '0.20 },\n        "a": {\n            "b": 1\n        }',
    ],
    ["a key in an empty object", (t) => t.set("none:a", 1), "{ }", '{\n        "a": 1\n    }'],
    ["a deleted first key", (t) => t.delete("name"), /"name".*\n */, ""],
    ["a deleted last key", (t) => t.delete("shop:tax"), /,\n *"tax".*/, ""],
    ["a deleted first element", (t) => t.delete("big:0"), "9007199254740992, ", ""],
    [
      "a deleted element, and an edit of the next",
      (t) => {
        t.delete("shop:items:0");
        t.set("shop:items:0:n", 1);
      },
      ITEMS,
      '{ "cost": 2.50, "n": 1 }',
    ],
    [
      "an array that is set to a longer copy",
      (t) => t.set("big", [5, ...t.get("big")]),
      "[9",
      "[5, 9",
    ],
    ["an array that is reversed", (t) => t.get("shop:items").reverse(), ITEMS, SWAPPED],
    [
      "a bigint in place of a number",
      (t) => t.set("big:2", 10n ** 20n),
      "1e20",
      `1${"0".repeat(20)}`,
    ],
    [
      "a number in place of a bigint",
      (t) => t.set("big:0", 2 ** 53),
      "[9007199254740992",
      "[9.007199254740992e+15",
    ],
    [
      "a document that is set to a copy",
      (t) => t.setTree({ ...t.getTree(), pi: 3 }),
      /3\.14\d+/,
      "3",
    ],
    ["an export and an import", (t) => t.importTree(t.exportTree()), "", ""],
    [
      "merged text",
      (t) => t.load('{"price":{"net":5.00}}'),
      "19.90",
      '{\n        "net": 5.00\n    }',
    ],
    [
      "a move to a new branch",
      (t) => {
        t.set("old", {});
        t.moveBranch("shop/tax", "old");
      },
      /,\n *"tax"[^]*/,
      '\n    },\n    "old": {\n        "tax": {\n            "rate": 0.20\n        }\n    }\n}\n',
    ],
    [
      "an edit between two saves",
      async (t) => {
        t.set("price", 1);
        await t.save();
        t.set("price", 2);
      },
      "19.90",
      "2",
    ],
  ]
) {
  Deno.test(`a file changes only by ${name}`, async () => {
    const expected = FILE.replace(from, to);
    assert.equal(expected === FILE, from === "");
    assert.equal(await edited(FILE, edit), expected);
    const windows = (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`;
    assert.equal(await edited(windows(FILE), edit), windows(expected));
  });
}

const setB = (tree) => tree.set("b", 2);

for (
  const [name, text, edit, expected, options] of [
    ["one line without a line break", '{"a":1.0}', setB, '{"a":1.0,"b":2}'],
    ["a repeated key", '{"//":"x","b":0,"//":"y","b":1}', setB, '{"//":"x","b":0,"//":"y","b":2}'],
    ["a deleted repeated key", '{"b":0,"a":1,"b":1}', (t) => t.delete("b"), '{"a":1}'],
    ["an escaped key", '{"\\u0062":1,"__proto__":1.0}', setB, '{"\\u0062":2,"__proto__":1.0}'],
    [
      "a key that goes to the end",
      '{"b":1,"a":1.0}',
      (t) => (t.delete("b"), setB(t)),
      '{"a":1.0,"b":2}',
    ],
    ["equal elements", '{"a":[1.0,1.00,1.000]}', (t) => t.delete("a:0"), '{"a":[1.00,1.000]}'],
    [
      "new text",
      '{\n  "a": 1\n}\n',
      (t) => t.setTree('{"c":[1.0]}'),
      '{\n  "c": [\n    1.0\n  ]\n}\n',
    ],
    ["UTF-16", Buffer.from('\ufeff{"é": 1.0}', "utf16le"), setB, '{"é": 1.0, "b": 2}'],
    [
      "Windows-1252",
      Buffer.from('{"a": "café", "c": 1.0}', "latin1"),
      setB,
      '{"a": "café", "c": 1.0, "b": 2}',
    ],
    ["pretty: false", '{\n  "a": [1.0, 2]\n}', setB, '{"a":[1.0,2],"b":2}\n', { pretty: false }],
    ["pretty: true", '{"a":[1.0]}', setB, '{\n\t"a": [\n\t\t1.0\n\t],\n\t"b": 2\n}\n', {
      pretty: true,
    }],
    [
      "the indentation that it has",
      '{\n  "a": [1.0]\n}\n',
      setB,
      '{\n  "a": [1.0],\n  "b": 2\n}\n',
      { pretty: true, indent: 2 },
    ],
  ]
) {
  Deno.test(`a file is saved: ${name}`, async () => {
    assert.equal(await edited(text, edit, options), expected);
  });
}

Deno.test("a tree made from text keeps its tokens, but not its white space", () => {
  const tree = new JsonTree(' { "a" : [ 1.10, "\\u0041" ] } ');
  assert.equal(tree.toString(), '{"a":[1.10,"\\u0041"]}');
  assert.equal(tree.toPrettyString(1), '{\n "a": [\n  1.10,\n  "\\u0041"\n ]\n}');
});

Deno.test("a save has the text of the moment at which it was asked for", async () => {
  using folder = temporaryFolder();
  const tree = new JsonTree('{"a":[1.0,2.0]}');
  const saved = tree.save(`${folder.path}/a.json`);
  tree.delete("a:0");
  await saved;
  assert.equal(readFileSync(`${folder.path}/a.json`, "utf8"), '{"a":[1.0,2.0]}\n');
});

Deno.test("a large number comes back a number, and a bigint a bigint", async () => {
  using folder = temporaryFolder();
  const file = `${folder.path}/a.json`;
  const data = { n: [2 ** 53 - 1, 2 ** 53, -(2 ** 60), 1e20, 1e21, 2n ** 53n] };
  assert.deepEqual(parse(stringify(data)), data);
  for (const save of [() => saveToFile(data, file), () => new JsonTree(data).save(file)]) {
    await save();
    assert.deepEqual(await parseFile(file), data);
  }
});

const space = fc.constantFrom("", "", " ", "\n  ", "\r\n\t", "\n\n");
const padded = (token) => fc.tuple(space, token, space).map((parts) => parts.join(""));
const list = (open, item, close) =>
  fc.tuple(fc.array(item, { maxLength: 4 }), space)
    .map(([items, inside]) => open + (items.join(",") || inside) + close);
const { object } = fc.letrec((tie) => ({
  object: list(
    "{",
    fc.tuple(padded(fc.constantFrom('"a"', '"\\u0061"', '"b"', '"1"', '"0"', '""')), tie("value"))
      .map((pair) => pair.join(":")),
    "}",
  ),
  value: padded(fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      "1",
      "1.0",
      "-0",
      "1e20",
      "9007199254740993",
      "null",
      "true",
      '"\\\\"',
      '"]\\","',
    ),
    tie("object"),
    list("[", tie("value"), "]"),
  )),
}));

Deno.test("any file is saved as it was, and after any edits it reads as the tree", async () => {
  const key = fc.array(fc.constantFrom("a", "b", "0", "1"), { minLength: 1, maxLength: 3 });
  const edit = fc.oneof(
    fc.tuple(fc.constant("set"), key, fc.constantFrom(1, 0, 1e20, "x", [], {}, [1, { a: 1 }])),
    fc.tuple(fc.constant("delete"), key),
    fc.tuple(fc.constant("moveBranch"), key, key.map((names) => names.slice(1))),
    fc.tuple(fc.constantFrom("load", "setTree"), object),
  );
  await fc.assert(
    fc.asyncProperty(padded(object), fc.array(edit, { maxLength: 8 }), async (text, edits) => {
      assert.equal(await edited(text, () => {}), text);
      await edited(text, (tree) => {
        for (const [method, ...given] of edits) {
          try {
            tree[method](...given);
          } catch (error) {
            assert.equal(error.code, "conflict", error.stack);
          }
          assert.deepEqual(parse(tree.toString()), tree.getTree());
        }
      });
    }),
    { seed: 8, numRuns: Number(Deno.env.get("RUNS") ?? 150) },
  );
});

Deno.test("stringify writes what JSON.stringify does", () => {
  const isOrdinary = (value) =>
    !/\d{16}|-0(?!\.)/.test(stringify(value)) && !/e\+(1\d|20)\b/.test(stringify(value));
  fc.assert(
    fc.property(
      fc.jsonValue().filter(isOrdinary),
      fc.constantFrom("", "\t", 2),
      (value, indent) => {
        assert.equal(stringify(value, { indent }), JSON.stringify(value, null, indent));
      },
    ),
    { seed: 8, numRuns: 300 },
  );
});
