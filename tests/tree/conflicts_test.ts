/** Which saves are a conflict. Every step opens a new store object, unless it says otherwise. */
import assert from "node:assert/strict";
import { JsonTree, parseFile, TreeStore } from "../../src/tree/mod.ts";
import { memoryStore } from "./memory.ts";
import { temporaryFolder } from "./servers.ts";

const CONFLICT = { code: "conflict", message: /Another writer/ };
const NAME = { name: "t" };

/** A place for trees, which any number of store objects lead to. */
function place(parts = new Map()) {
  const opened = [];
  const open = () => opened[opened.push(memoryStore(parts)) - 1].store;
  return {
    open,
    load: (options) => JsonTree.fromStore(open(), "t", options),
    save: (by) => open().save("t", { by }),
    by: async () => (await open().load("t")).data.by,
    copy: () => place(new Map(parts)),
    /** Has the stores opened so far fail. */
    disconnect(fault = () => Promise.reject(new Error("closed"))) {
      for (const { before } of opened) before(fault);
    },
  };
}

async function filled(by) {
  const filled = place();
  await filled.save(by);
  return filled;
}

const recreate = (main) => main.open().delete("t").then(() => main.save("other"));

for (
  const [name, start, meanwhile] of [
    ["saved it", "old", (main) => main.save("other")],
    ["saved it twice, and the first connection is closed", "old", async (main) => {
      await main.save("x");
      await main.save("other");
      main.disconnect();
    }],
    ["deleted it and saved a new one", "old", recreate],
    ["created it", undefined, (main) => main.save("other")],
    ["created it, and the first connection is closed", undefined, async (main) => {
      await main.save("other");
      main.disconnect();
    }],
  ]
) {
  Deno.test(`a save is a conflict if another writer has ${name}`, async () => {
    const main = start ? await filled(start) : place();
    const tree = await main.load({ create: true });
    tree.set("by", "me");
    await meanwhile(main);
    await assert.rejects(tree.save(main.open()), CONFLICT);
    await assert.rejects(tree.saveCopy(main.open()), CONFLICT);
    assert.equal(await main.by(), "other");
    await tree.save(main.open(), { overwrite: true });
    await tree.save(main.open());
    assert.equal(await main.by(), "me");
  });
}

Deno.test("a tree that was only saved, or has been to another store, still sees a conflict", async () => {
  const main = place();
  const tree = new JsonTree({ by: "me" });
  await tree.save(main.open(), NAME);
  await tree.save(place().open());
  await main.save("other");
  main.disconnect();
  await assert.rejects(tree.save(main.open()), CONFLICT);
});

Deno.test("a tree's own saves through other store objects are no conflict", async () => {
  const main = await filled("old");
  const first = main.open();
  const tree = await JsonTree.fromStore(first, "t");
  for (const [by, store] of [main.open(), first, main.open(), first].entries()) {
    tree.set("by", by);
    await tree.save(store);
    assert.equal(await main.by(), by);
  }
});

for (
  const [name, otherPlace] of [
    ["is empty", () => place()],
    ["has an unrelated tree of that name", () => filled("unrelated")],
    ["was copied from the first some saves ago", (main) => main.copy()],
  ]
) {
  for (const isClosed of [false, true]) {
    Deno.test(`a tree is saved to a store that ${name}${isClosed ? ", with the first closed" : ""}`, async () => {
      const main = await filled("older");
      const other = await otherPlace(main);
      await main.save("old");
      const tree = await main.load();
      await main.save("newer");
      if (isClosed) main.disconnect();
      await tree.save(other.open());
      assert.deepEqual([await other.by(), await main.by()], ["old", "newer"]);
    });
  }
}

Deno.test("a save to a copy of the store does not bar the way back to the first", async () => {
  const main = await filled("old");
  const copy = main.copy();
  const tree = await main.load();
  tree.set("by", "me");
  await tree.saveCopy(copy.open());
  await tree.save(main.open());
  assert.deepEqual([await copy.by(), await main.by()], ["me", "me"]);
});

Deno.test("a copy of the store that has moved on is a conflict too", async () => {
  const main = await filled("old");
  const copy = main.copy();
  const tree = await main.load();
  await copy.save("other");
  await assert.rejects(tree.save(copy.open()), CONFLICT);
});

Deno.test("a store that renames its trees overwrites, and sees a conflict", async () => {
  class Tenant extends TreeStore {
    save = (name, ...rest) => super.save(`a/${name}`, ...rest);
    load = (name) => super.load(`a/${name}`);
  }
  const store = new Tenant(memoryStore().store.backend);
  for (const by of ["old", "new"]) await new JsonTree({ by }).save(store, NAME);
  const [one, other] = await Promise.all([1, 2].map(() => JsonTree.fromStore(store, "t")));
  assert.equal(one.get("by"), "new");
  for (const _ of [1, 2]) await one.save();
  await assert.rejects(other.save(), CONFLICT);
});

Deno.test("a first store that hangs does not keep a tree from another", async () => {
  const [main, backup] = [await filled("me"), await filled("yesterday")];
  const tree = await main.load();
  main.disconnect(() => new Promise(() => {}));
  await tree.saveCopy(backup.open());
  assert.equal(await backup.by(), "me");
});

Deno.test("a tree that was never loaded overwrites, unless it is exclusive", async () => {
  const main = await filled("old");
  const reader = await main.load();
  const tree = new JsonTree({ by: "me" });
  const exclusive = { ...NAME, exclusive: true };
  await assert.rejects(tree.save(main.open(), exclusive), {
    code: "conflict",
    message: /already has a tree named "t"/,
  });
  assert.equal(await main.by(), "old");
  await tree.save(main.open(), { ...NAME, overwrite: false });
  assert.equal(await main.by(), "me");
  await tree.save(main.open(), exclusive);
  await tree.save(place().open(), exclusive);
  await assert.rejects(reader.save(main.open()), CONFLICT);
  await assert.rejects(tree.save(main.open(), { exclusive: true, overwrite: true }), {
    code: "invalid-option",
  });
});

Deno.test("saveCopy does not redirect later saves, and fires no save event", async () => {
  using folder = temporaryFolder();
  const [main, backup, file] = [await filled("old"), place(), `${folder.path}/backup.json`];
  const tree = await main.load();
  const events = [];
  tree.addEventListener("save", ({ detail }) => events.push(detail.name));
  await tree.saveCopy(backup.open());
  await tree.saveCopy(main.open(), { name: "t-backup" });
  await tree.saveCopy(file);
  await assert.rejects(tree.saveCopy(), { code: "invalid-value" });
  tree.set("by", "me");
  await tree.save();
  assert.deepEqual([await main.by(), await backup.by(), events], ["me", "old", ["t"]]);
  assert.deepEqual((await main.open().load("t-backup")).data, { by: "old" });
  assert.deepEqual(await parseFile(file), { by: "old" });
});
