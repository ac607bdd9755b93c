/** The commit protocol under interleavings that real services produce too rarely to test. */
import assert from "node:assert/strict";
import { JsonTree, TreeStore } from "../../src/tree/mod.ts";
import { fc } from "./deps.ts";
import { memoryStore } from "./memory.ts";

const twoPages = (letter) => ({ text: letter.repeat(40_000) });

Deno.test("no schedule of saves, deletes and loads mixes or damages a tree", async () => {
  const turns = fc.array(fc.nat(3), { minLength: 30, maxLength: 60 });
  const scripts = fc.array(
    fc.array(fc.constantFrom("save", "save", "delete", "load"), { minLength: 1, maxLength: 3 }),
    { minLength: 2, maxLength: 4 },
  );
  await fc.assert(
    fc.asyncProperty(scripts, turns, async (scripts, turns) => {
      const { store, parts, before } = memoryStore();
      let step = 0;
      before(async () => {
        for (let wait = 4 ** turns[step++ % turns.length]; wait > 0; wait--) await null;
      });
      const allow = (code) => (error) => assert.equal(error.code, code, error.message);
      const load = () =>
        store.load("t").then(
          ({ data }) => assert.deepEqual(data, twoPages(data.text[0])),
          allow("not-found"),
        );
      await Promise.all(scripts.map(async (script, client) => {
        for (const action of script) {
          if (action === "save") {
            await store.save("t", twoPages(`${client}`)).catch(allow("conflict"));
          } else await (action === "load" ? load() : store.delete("t"));
        }
      }));
      await load();
      await store.delete("t");
      assert.equal(parts.size, 0);
    }),
    { seed: 8, numRuns: 300 },
  );
});

/** Runs `task`, with a store of its own, just before the first operation that `when` picks. */
function interrupt({ parts, before }, when, task) {
  let done = false;
  before(async (...operation) => {
    if (done || !when(...operation)) return;
    done = true;
    await task(memoryStore(parts).store);
  });
}

Deno.test("a reader whose generation is collected starts again", async () => {
  const memory = memoryStore();
  await memory.store.save("t", twoPages("a"));
  const secondPage = (method, _, keys) => method === "read" && keys[0].endsWith(".1");
  interrupt(memory, secondPage, (other) => other.save("t", twoPages("b")));
  assert.deepEqual((await memory.store.load("t")).data, twoPages("b"));
});

Deno.test("a first save cannot commit pages that a save and a delete have collected", async () => {
  const memory = memoryStore();
  interrupt(
    memory,
    (method, ...given) => method === "swap" && given[3].includes("ends"),
    async (other) => {
      await other.save("t", {});
      await other.delete("t");
    },
  );
  await assert.rejects(memory.store.save("t", twoPages("a")), { code: "conflict" });
  assert.equal(memory.parts.size, 0);
});

Deno.test("a slow collector spares the versions saved after its own", async () => {
  const memory = memoryStore();
  interrupt(memory, (method) => method === "list", async (other) => {
    await other.save("t", twoPages("b"));
    await other.save("t", twoPages("c"));
  });
  await memory.store.save("t", twoPages("a"));
  assert.deepEqual((await memory.store.load("t")).data, twoPages("c"));
});

Deno.test("a swap that the client sent twice is a success", async () => {
  const { backend } = memoryStore().store;
  const swap = async (...given) => (await backend.swap(...given), backend.swap(...given));
  const store = new TreeStore({ ...backend, swap });
  await store.save("t", { a: 1 });
  assert.deepEqual((await store.load("t")).data, { a: 1 });
});

Deno.test("one branch of 10,000 costs a few pages", async () => {
  const { store, parts, before } = memoryStore();
  const users = Array.from({ length: 10_000 }, (_, id) => [`u${id}`, { id, bio: "b".repeat(100) }]);
  await store.save("t", { users: Object.fromEntries(users) });
  let reads = 0;
  before(() => reads++);
  assert.deepEqual(await store.loadBranch("t", "users/u7777"), users[7777][1]);
  // The head, two buckets and the branch, each of which may straddle two pages.
  assert.ok(reads <= 7 && parts.size > 40, `${reads} of ${parts.size} parts`);
});

Deno.test("a tree does not save over a version that it has not seen", async () => {
  const { store } = memoryStore();
  const [one, other] = await Promise.all(
    [1, 2].map(() => JsonTree.fromStore(store, "t", { create: true })),
  );
  one.set("by", "one");
  other.set("by", "other");
  await one.save();
  await assert.rejects(other.save(), { code: "conflict" });
  await other.save(store, { overwrite: true });
  await assert.rejects(one.save(), { code: "conflict" });
  assert.equal((await JsonTree.fromStore(store, "t")).get("by"), "other");
});

Deno.test("saves of one tree run in order, each with the document as it was", async () => {
  const { store, before } = memoryStore();
  const tree = new JsonTree({ t: {} });
  const [written, saves, events] = [[], [], []];
  before((method, _, parts) => method === "write" && written.push(parts[0][1]));
  tree.addEventListener("save", ({ detail }) => events.push(detail));
  tree.watch(() => saves.push(tree.save(store)));
  for (const n of [1, 2]) tree.set("t:n", n);
  await Promise.all(saves);
  assert.deepEqual(written, ['{"t":{"n":1}}', '{"t":{"n":2}}']);
  assert.deepEqual(events, Array(2).fill({ store, name: "t" }));
});

Deno.test("a save needs a place, a name and JSON", async () => {
  const { store, parts } = memoryStore();
  await assert.rejects(new JsonTree({ a: 1 }).save(), /Pass a file name or a store/);
  await assert.rejects(new JsonTree().save(store), /no name/);
  await assert.rejects(store.save("t", { a: undefined }), { code: "invalid-value" });
  await assert.rejects(store.save("t", { a: 10n ** 10_000n }), { code: "invalid-value" });
  await assert.rejects(JsonTree.fromStore(store, "t"), { code: "not-found" });
  assert.equal(parts.size, 0);
});

Deno.test("what was saved under a raised limit loads", async () => {
  const { store } = memoryStore();
  const options = { limits: { depth: 1200 } };
  const text = `${'{"a":'.repeat(1200)}1${"}".repeat(1200)}`;
  await new JsonTree(text, options).save(store);
  assert.equal((await JsonTree.fromStore(store, "a", options)).toString(), text);
  await assert.rejects(JsonTree.fromStore(store, "a"), { code: "limit" });
});
