/** Plain JSON files. */
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { fileStore, JsonTree, parseFile, saveToFile } from "../../src/tree/mod.ts";
import { temporaryFolder } from "./servers.ts";

const TREE = JSON.stringify(import.meta.resolve("../../src/tree/mod.ts"));

Deno.test("long integers survive file, tree, store, tree and file", async () => {
  using folder = temporaryFolder();
  const text = '{"t":{"id":12345678901234567890123,"ids":[-9007199254740993,7],"é":"😀"}}\n';
  fs.writeFileSync(`${folder.path}/in.json`, text);
  const store = fileStore(`${folder.path}/store`);
  await (await JsonTree.fromFile(`${folder.path}/in.json`)).save(store);
  await (await JsonTree.fromStore(store, "t")).save(`${folder.path}/out.json`);
  assert.equal(fs.readFileSync(`${folder.path}/out.json`, "utf8"), text);
});

Deno.test("a saved file keeps its permissions and its links, and a refused one its text", async () => {
  using folder = temporaryFolder();
  const [file, link] = [`${folder.path}/file.json`, `${folder.path}/link.json`];
  fs.writeFileSync(file, "{}");
  fs.chmodSync(file, 0o660);
  fs.symlinkSync(file, link);
  await saveToFile({ a: 1 }, link);
  await assert.rejects(saveToFile({ a: NaN }, link), { code: "invalid-value" });
  assert.equal(fs.readFileSync(file, "utf8"), '{"a":1}\n');
  assert.equal(fs.statSync(file).mode & 0o777, 0o660);
  assert.deepEqual(fs.readdirSync(folder.path).sort(), ["file.json", "link.json"]);
});

Deno.test("file errors have codes", async () => {
  using folder = temporaryFolder();
  const file = `${folder.path}/a.json`;
  await assert.rejects(JsonTree.fromFile(file), { code: "not-found" });
  await assert.rejects(parseFile(folder.path), { code: "storage" });
  await assert.rejects(saveToFile({}, folder.path), { code: "storage" });
  await assert.rejects(saveToFile({}, `${folder.path}/no/a.json`), { code: "storage" });
  for (const [text, code] of [["[1]", "invalid-value"], ['{"a":', "truncated"]]) {
    fs.writeFileSync(file, text);
    await assert.rejects(JsonTree.fromFile(file, { create: true }), { code });
  }
  const belowFile = new JsonTree().save(`${file}/b.json`, { exclusive: true });
  await assert.rejects(belowFile, { code: "storage" });
});

Deno.test("the advised encoding opens a file, before a save and after it", async () => {
  using folder = temporaryFolder();
  const file = `${folder.path}/a.json`;
  // "Москва" in Windows-1251.
  fs.writeFileSync(file, '{"city":"\xcc\xee\xf1\xea\xe2\xe0","n":0,"x":1.0}', "latin1");
  await assert.rejects(JsonTree.fromFile(file), /set encoding to "windows-1251"/);
  const options = { encoding: "windows-1251" };
  assert.equal((await parseFile(file, options)).city, "Москва");
  for (const n of [1, 2]) {
    const tree = await JsonTree.fromFile(file, options);
    tree.set("n", n);
    await tree.save();
    assert.equal(fs.readFileSync(file, "utf8"), `\ufeff{"city":"Москва","n":${n},"x":1.0}`);
  }
  await new JsonTree({}, { encoding: "UTF8" }).save(file);
  assert.equal(fs.readFileSync(file, "utf8"), "{}\n");
  await assert.rejects(JsonTree.fromFile(file, { encoding: "none" }), { code: "invalid-option" });
});

/** A process whose save of `file` stops before its first rename, until its input is closed. */
async function pausedSave(file) {
  const script = `
    import { readFileSync } from "node:fs";
    import { open } from "node:fs/promises";
    import { saveToFile } from ${TREE};
    const handle = await open(Deno.args[0]);
    const { sync } = handle.constructor.prototype;
    handle.constructor.prototype.sync = function () {
      handle.constructor.prototype.sync = sync;
      console.log("paused");
      readFileSync(0);
    };
    await handle.close();
    await saveToFile({ by: "child" }, Deno.args[0]);`;
  const child = spawn(Deno.execPath(), ["eval", script, file], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  const closed = once(child, "close");
  await Promise.race([once(child.stdout, "data"), closed]);
  return { child, closed };
}

Deno.test("the draft of a killed save is removed by the next", async () => {
  using folder = temporaryFolder();
  const file = `${folder.path}/a.json`;
  await saveToFile({ by: "first" }, file);
  const { child, closed } = await pausedSave(file);
  // child.kill() closes the input first, which lets the save go on.
  Deno.kill(child.pid, "SIGKILL");
  await closed;
  child.stdin.destroy();
  assert.equal(fs.readdirSync(folder.path).length, 2);
  assert.deepEqual(await parseFile(file), { by: "first" });
  await saveToFile({}, file);
  assert.deepEqual(fs.readdirSync(folder.path), ["a.json"]);
});

Deno.test("a save whose draft is removed while it runs still succeeds", async () => {
  using folder = temporaryFolder();
  const file = `${folder.path}/a.json`;
  await saveToFile({}, file);
  const { child, closed } = await pausedSave(file);
  await saveToFile({ by: "parent" }, file);
  assert.deepEqual(fs.readdirSync(folder.path), ["a.json"]);
  child.stdin.end();
  assert.equal((await closed)[0], 0);
  assert.deepEqual(await parseFile(file), { by: "child" });
  assert.deepEqual(fs.readdirSync(folder.path), ["a.json"]);
});

Deno.test("a save removes only its own file's drafts, and a second draft only once it is old", async () => {
  using folder = temporaryFolder();
  const id = "0123456789abcdef";
  const kept = [
    "a.json.tmp",
    "a.json.old.tmp",
    `a.json.${id}.tmp.bak`,
    `a.json5.${id}.tmp`,
    `b.json.${id}.tmp`,
    `a.json.${id}.retry.tmp`,
  ];
  const old = `a.json.${"f".repeat(16)}.retry.tmp`;
  for (const name of [...kept, old]) fs.writeFileSync(`${folder.path}/${name}`, "{");
  fs.utimesSync(`${folder.path}/${old}`, 1, 1);
  await saveToFile({}, `${folder.path}/a.json`);
  assert.deepEqual(fs.readdirSync(folder.path).sort(), ["a.json", ...kept].sort());
});

Deno.test("in a large folder, a draft is removed within a few saves", async () => {
  using folder = temporaryFolder();
  const file = `${folder.path}/a.json`;
  const draft = `${file}.0123456789abcdef.tmp`;
  for (let i = 0; i < 1000; i++) fs.writeFileSync(`${folder.path}/${i}`, "");
  await saveToFile({}, file);
  fs.writeFileSync(draft, "{");
  for (const _ of [1, 2]) await saveToFile({}, file);
  assert.ok(!fs.existsSync(draft));
});

Deno.test("exclusive refuses a file that the tree has not seen", async () => {
  using folder = temporaryFolder();
  const file = `${folder.path}/a.json`;
  const exclusive = { exclusive: true };
  const trees = [0, 1, 2].map((n) => new JsonTree({ n }));
  const ends = await Promise.allSettled(trees.map((tree) => tree.save(file, exclusive)));
  assert.deepEqual(ends.map(({ reason }) => reason?.code).sort(), [
    "conflict",
    "conflict",
    undefined,
  ]);
  const { n } = await parseFile(file);
  assert.equal(ends[n].status, "fulfilled");
  await trees[n].save(`${folder.path}/./a.json`, exclusive);
  await (await JsonTree.fromFile(file)).save(file, exclusive);
  assert.deepEqual(fs.readdirSync(folder.path), ["a.json"]);
});
