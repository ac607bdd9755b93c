/** What the manuals of json-tree and json-toolkit show, with the results that they print. */
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import {
  JsonTree,
  parse,
  parseFile,
  prettify,
  saveToFile,
  stringify,
  validate,
} from "../../src/tree/mod.ts";
import { temporaryFolder } from "./servers.ts";

const profile = { firstName: "Ada", homeState: "NY" };
const computers = { models: [{ name: "vic20", year: 1981 }, { name: "trs-80", year: 1983 }] };
const music = { favorites: { artists: ["New Order"], styles: ["Techno", "Rock", "Latin"] } };
const cameras = { apple: ["iPhone 6s"], sony: ["a65", "a77", "rx100M2"] };
const USER = { "user:34": { id: 34, profile, music, gear: { cameras, computers } } };

const [MARTIN, ZAKAS, CROCKFORD] = ["Robert C. Martin", "Nicholas C. Zakas", "Douglas Crockford"];
const BOOKS = [
  { id: 1, title: "Clean Code", author: { name: MARTIN }, price: 17.96 },
  { id: 2, title: "Maintainable JavaScript", author: { name: ZAKAS }, price: 10 },
  { id: 3, title: "Agile Software Development", author: { name: MARTIN }, price: 20 },
  { id: 4, title: "JavaScript: The Good Parts", author: { name: CROCKFORD }, price: 15.67 },
];
const titles = (...ids) => ids.map((id) => BOOKS[id - 1].title);
const named = (...names) => names.map((name) => ({ name }));
const NOT_AGILE = '.books{.price > 15 && .title !== "Agile Software Development"}';

for (
  const [path, expected] of [
    [".books.author", named(MARTIN, ZAKAS, MARTIN, CROCKFORD)],
    [".books.author.name", [MARTIN, ZAKAS, MARTIN, CROCKFORD]],
    [".books.title", titles(1, 2, 3, 4)],
    [".books..title", titles(1, 2, 3, 4)],
    [".books[0].title", titles(1)],
    [".books[-1].title", titles(4)],
    [".books[1:3].title", titles(2, 3)],
    [".books[-3:].title", titles(2, 3, 4)],
    [".books{.id === 4}", [BOOKS[3]]],
    [".books{.id !== 4}", BOOKS.slice(0, 3)],
    [".books{.price < 16}", [BOOKS[1], BOOKS[3]]],
    [".books{.price > 15}.author", named(MARTIN, MARTIN, CROCKFORD)],
    [`${NOT_AGILE}.author`, named(MARTIN, CROCKFORD)],
    [`${NOT_AGILE}.title`, titles(1, 4)],
    ["$.books[?@.price < 16].title", titles(2, 4)],
    ["books.*.title", titles(1, 2, 3, 4)],
    [["books", 0, /^ti/], titles(1)],
  ]
) {
  Deno.test(`query ${path}`, () => {
    assert.deepEqual(new JsonTree({ library: { books: BOOKS } }).query("library", path), expected);
  });
}

Deno.test("query needs a branch, and takes substitutions", () => {
  const tree = new JsonTree({ library: { books: BOOKS } });
  assert.equal(tree.query("library/books", ".author"), null);
  assert.deepEqual(tree.query("library", ".books{.id === $id}.title", { id: 2 }), titles(2));
});

Deno.test("json-tree: get, append, move and delete branches", () => {
  const tree = new JsonTree();
  tree.setTree({ "user:34": { id: 34, profile, computers, music } });
  assert.deepEqual(tree.getBranch("user:34/music"), music);
  assert.equal(tree.appendBranch("user:34", { gear: { cameras } }), true);
  assert.equal(tree.moveBranch("user:34/computers", "user:34/gear"), true);
  assert.equal(tree.toString(), JSON.stringify(USER));
  assert.deepEqual(
    tree.getBranches(),
    ["", "/profile", "/music", "/music/favorites", "/gear", "/gear/cameras", "/gear/computers"]
      .map((path) => `user:34${path}`),
  );
  assert.equal(tree.deleteBranch("user:34/profile"), true);
  assert.deepEqual(Object.keys(tree.getTree()["user:34"]), ["id", "music", "gear"]);
  tree.getBranch("user:34/music").favorites.styles.push("Classical");
  assert.equal(tree.query("user:34/music", ".favorites.styles[-1]"), "Classical");
});

Deno.test("json-tree: through JSON text and back", () => {
  const tree = new JsonTree();
  tree.setTree(JSON.parse(JSON.stringify(new JsonTree(USER).getTree())));
  assert.equal(tree.query("user:34/gear/cameras", ".sony[1]"), "a77");
  assert.equal(tree.getTreeName(), "user:34");
  assert.equal(prettify(tree.getTree(), 2), JSON.stringify(USER, null, 2));
});

Deno.test("json-tree: export, and rebuild from rows in any order", () => {
  const records = new JsonTree(USER).exportTree();
  assert.deepEqual(records, [
    { path: "user:34", name: "user:34", data: { id: 34 } },
    { path: "user:34/profile", name: "profile", data: profile },
    { path: "user:34/music", name: "music", data: {} },
    { path: "user:34/music/favorites", name: "favorites", data: music.favorites },
    { path: "user:34/gear", name: "gear", data: {} },
    { path: "user:34/gear/cameras", name: "cameras", data: cameras },
    { path: "user:34/gear/computers", name: "computers", data: computers },
  ]);
  const rows = [6, 0, 5, 2, 1, 4, 3].map((n) => ({ path: records[n].path, data: records[n].data }));
  const imported = new JsonTree();
  imported.importTree(rows);
  assert.deepEqual(imported.getTree(), USER);

  const byHand = new JsonTree();
  rows.sort((a, b) => a.path.split("/").length - b.path.split("/").length);
  for (const { path, data } of rows) {
    const [prefix, branch] = [byHand.getPathPrefix(path), { [byHand.getPathName(path)]: data }];
    if (prefix === "") byHand.setTree(branch);
    else byHand.appendBranch(prefix, branch);
  }
  assert.equal(byHand.toString(), imported.toString());
});

const PACKAGE = { name: "kit", dependencies: { underscore: "1.4.3", jsonlint: "1.6.0" } };

Deno.test("json-toolkit: text and files", async () => {
  using folder = temporaryFolder();
  assert.deepEqual(parse('{"a":[1]}'), { a: [1] });
  assert.equal(validate("[]"), null);
  assert.equal(stringify(PACKAGE), JSON.stringify(PACKAGE));
  assert.equal(prettify(PACKAGE), JSON.stringify(PACKAGE, null, "\t"));
  await saveToFile(PACKAGE, `${folder.path}/a.json`, { indent: 2 });
  assert.equal(
    readFileSync(`${folder.path}/a.json`, "utf8"),
    `${JSON.stringify(PACKAGE, null, 2)}\n`,
  );
  assert.deepEqual(await parseFile(`${folder.path}/a.json`), PACKAGE);
});

Deno.test("json-toolkit: get, test and match", () => {
  const tree = new JsonTree(JSON.stringify(PACKAGE));
  assert.equal(tree.get("dependencies:underscore"), "1.4.3");
  assert.equal(tree.test("dependencies:underscore", "string"), true);
  assert.equal(JSON.stringify({ tree }), JSON.stringify({ tree: PACKAGE }));
  tree.setTree({ deps: { underscore: 1, foo: { bar: 2 } }, foo: { deps: 3 } });
  assert.deepEqual(tree.match("deps:*"), ["deps:underscore", "deps:foo"]);
  assert.deepEqual(tree.match("deps**"), ["deps", "deps:underscore", "deps:foo", "deps:foo:bar"]);
});

Deno.test("json-toolkit: edit a file and save it", async () => {
  using folder = temporaryFolder();
  const file = `${folder.path}/package.json`;
  writeFileSync(file, JSON.stringify(PACKAGE));
  const tree = await JsonTree.fromFile(file, { pretty: true });
  const log = [];
  tree.addEventListener("save", ({ detail }) => log.push(detail.file));
  tree.set("dependencies:underscore", "1.4.4");
  tree.replace("dependencies:*", (value, key) => (log.push(`${key} => ${value}`), "9.9.9"));
  await tree.save();
  assert.deepEqual(log, [
    "dependencies:underscore => 1.4.4",
    "dependencies:jsonlint => 1.6.0",
    file,
  ]);
  const expected = { name: "kit", dependencies: { underscore: "9.9.9", jsonlint: "9.9.9" } };
  assert.equal(readFileSync(file, "utf8"), `${JSON.stringify(expected, null, "\t")}\n`);
});

Deno.test("json-toolkit: start a file, load another and watch", async () => {
  using folder = temporaryFolder();
  writeFileSync(`${folder.path}/package.json`, JSON.stringify(PACKAGE));
  const tree = await JsonTree.fromFile(`${folder.path}/new.json`, { create: true });
  tree.load(await parseFile(`${folder.path}/package.json`));
  const log = [];
  tree.watch("dependencies:*", (key, value) => log.push(`${key} ${value}`));
  tree.set("dependencies:underscore", "9.9.9");
  tree.set("dependencies:jsonlint", "9.9.9");
  assert.deepEqual(log, ["dependencies:underscore 9.9.9", "dependencies:jsonlint 9.9.9"]);
  await tree.save();
  assert.deepEqual(await parseFile(`${folder.path}/new.json`), tree.getTree());
});
