/** What every store has to do, on its real service. */
import assert from "node:assert/strict";
import { JsonTree, TreeStore } from "../../src/tree/mod.ts";
import { testNeeding } from "../needs.ts";
import { SERVICES } from "./services.ts";

const NAMES = [
  ...[
    "user:3",
    "user:34",
    "user:3/a",
    "user:3*",
    "user:?",
    "USER:3",
    "user%3a3",
    "user_3",
    "user%",
  ],
  ...[
    "..",
    "../up",
    "con",
    "a'b\"; DROP TABLE",
    "{tag}",
    "__proto__",
    "é",
    "e\u0301",
    "\ud800",
    "\0",
  ],
];

const AWKWARD = {
  z: 1,
  ["__proto__"]: { constructor: { length: 0 } },
  "a/b": { "c:d": { "*[?]\\": { "": { '""': {} } } } },
  between: [{ b: 1, a: [null, true, {}] }],
  "\ud800\0😀": { "\u2028\x7f": "\udc00 é \n" },
  numbers: [9007199254740993n, -(10n ** 40n), 2 ** 60, -1e20, 1e21, -0, 0.1, 5e-324],
  a: {},
};

function wide(count, padding) {
  const branches = Array.from({ length: count }, (_, n) => [`b${count - n}`, { n, padding }]);
  return { top: Object.fromEntries(branches) };
}

/** Deep equality does not see the order of keys. */
function assertIdentical(actual, expected) {
  assert.deepEqual(actual, expected);
  const text = (value) => JSON.stringify(value, (_, v) => typeof v === "bigint" ? `${v}n` : v);
  assert.equal(text(actual), text(expected));
}

const CONTRACT = {
  async "save then load is an identity"(open) {
    const version = await open().save("t", AWKWARD);
    const snapshot = await open().load("t");
    assertIdentical(snapshot.data, AWKWARD);
    assert.equal(snapshot.version, version);
    await open().save("t", {});
    assert.deepEqual((await open().load("t")).data, {});
  },

  async "every branch loads alone, with and without an index"(open) {
    for (const padding of ["", "x".repeat(40_000)]) {
      const tree = new JsonTree({ ...AWKWARD, deep: { ...AWKWARD, padding } });
      await tree.save(open(), { name: "t" });
      for (const path of ["", ...tree.getBranches()]) {
        assertIdentical(await open().loadBranch("t", path), tree.getBranch(path));
      }
      for (const path of ["z", "between/0", "deep/padding", "deep/no", "no/a", "toString"]) {
        assert.equal(await open().loadBranch("t", path), null, path);
      }
    }
  },

  async "a deleted branch does not come back"(open, count) {
    const tree = new JsonTree({ t: { kept: {}, ...wide(2000, "-".repeat(50)) } });
    await tree.save(open());
    tree.deleteBranch("t/top");
    await tree.save();
    assert.deepEqual((await open().load("t")).data, { t: { kept: {} } });
    assert.equal(await open().loadBranch("t", "t/top/b1"), null);
    assert.equal(await count(), 2, "the head and one page");
  },

  async "trees with similar names never meet"(open) {
    const store = open();
    try {
      for (const name of NAMES) await store.save(name, { name }, { ifVersion: null });
    } finally {
      for (const name of NAMES) {
        assert.deepEqual((await store.load(name)).data, { name });
        assert.equal(await store.delete(name), true);
      }
    }
  },

  async "the longest name works"(open) {
    const name = "n".repeat(240);
    await open().save(name, { a: 1 });
    assert.deepEqual((await open().load(name)).data, { a: 1 });
    await open().delete(name);
    await assert.rejects(open().save(`${name}n`, {}), { code: "limit" });
  },

  async "a missing tree is not found"(open) {
    await assert.rejects(open().load("t"), { code: "not-found" });
    await assert.rejects(open().loadBranch("t", "a"), { code: "not-found" });
    assert.equal(await open().delete("t"), false);
  },

  async "10,000 branches take several batches and listings"(open) {
    const data = wide(10_000, "p".repeat(110));
    await open().save("t", data);
    assertIdentical((await open().load("t")).data, data);
    assert.deepEqual(await open().loadBranch("t", "top/b77"), data.top.b77);
  },

  async "a branch larger than any item is split"(open) {
    const data = { big: { text: "😀é\\".repeat(30_000), ["k".repeat(5000)]: { a: 1 } } };
    await open().save("t", data);
    assertIdentical(await open().loadBranch("t", "big"), data.big);
  },

  async "a stale version is refused"(open) {
    const first = await open().save("t", { n: 1 }, { ifVersion: null });
    const second = await open().save("t", { n: 2 }, { ifVersion: first });
    for (const ifVersion of [first, null]) {
      await assert.rejects(open().save("t", { n: 3 }, { ifVersion }), { code: "conflict" });
    }
    assert.deepEqual(await open().load("t"), { data: { n: 2 }, version: second });
    await open().delete("t");
    await assert.rejects(open().save("t", {}, { ifVersion: second }), { code: "conflict" });
  },

  async "a tree does not erase an unseen save through a new store object"(open) {
    await open().save("t", { n: 0 });
    const [one, other] = [
      await JsonTree.fromStore(open(), "t"),
      await JsonTree.fromStore(open(), "t"),
    ];
    for (const n of [1, 2, 3]) {
      one.set("n", n);
      await one.save(open());
      await assert.rejects(other.save(open()), { code: "conflict" });
    }
    assert.deepEqual((await open().load("t")).data, { n: 3 });
  },

  async "rival writers lose no update, and a reader sees no mixture"(open) {
    const state = (n) => ({ n, text: `${n % 10}`.repeat(70_000) });
    async function increment(times) {
      while (times > 0) {
        const { data, version } = await open().load("t");
        assert.deepEqual(data, state(data.n));
        await open().save("t", state(data.n + 1), { ifVersion: version }).then(
          () => times--,
          (error) => assert.equal(error.code, "conflict", error.message),
        );
      }
    }
    const firsts = await Promise.allSettled(
      [1, 2, 3].map(() => open().save("t", state(0), { ifVersion: null })),
    );
    assert.deepEqual(firsts.map(({ reason }) => reason?.code).sort(), [
      "conflict",
      "conflict",
      undefined,
    ]);
    await Promise.all([3, 3, 3].map(increment));
    assert.deepEqual((await open().load("t")).data, state(9));
  },
};

for (const { name, needs, isMissing, start } of SERVICES) {
  testNeeding(needs, !isMissing, `store contract: ${name}`, async (t) => {
    const { open, count, stop } = await start();
    try {
      for (const [rule, check] of Object.entries(CONTRACT)) {
        await t.step(rule, async () => {
          await check(open, count).finally(() => open().delete("t"));
          assert.equal(await count(), 0, "a delete leaves nothing behind");
        });
      }
      await t.step(
        "a save that dies at any write leaves one whole version",
        () => dieAtEachWrite(open, count),
      );
    } finally {
      await stop();
    }
  });
}

async function dieAtEachWrite(open, count) {
  const next = { text: "n".repeat(70_000) };
  for (const old of [undefined, { text: "o".repeat(40_000) }]) {
    for (const takesEffect of [false, true]) {
      for (let fatal = 0, died = true; died; fatal++) {
        if (old) await open().save("t", old);
        const mortal = dyingAt(fatal, takesEffect, open().backend);
        const outcome = await new TreeStore(mortal).save("t", next).catch((error) => error);
        died = mortal.writes > fatal;
        if (outcome instanceof Error) assert.equal(outcome.code, "storage");

        const loaded = await open().load("t").then(({ data }) => data, (error) => error.code);
        assert.deepEqual(loaded, mortal.committed ? next : old ?? "not-found", `write ${fatal}`);
        assert.ok(mortal.committed || outcome instanceof Error, "a failure is never a success");
        await open().save("t", {});
        assert.equal(await count(), 2, "the next save collects what was left");
        await open().delete("t");
      }
    }
  }
}

/** A backend that changes one part at a time, and is cut off for good at the change `fatal`. */
function dyingAt(fatal, takesEffect, backend) {
  const mortal = { ...backend, batchSize: 1, writes: 0, committed: false };
  for (const method of ["write", "remove", "swap"]) {
    mortal[method] = async (...given) => {
      const turn = mortal.writes++;
      if (turn < fatal || (turn === fatal && takesEffect)) {
        const result = await backend[method](...given);
        if (method === "swap" && given[3].includes('"ends"')) mortal.committed = result;
        if (turn < fatal) return result;
      }
      throw new Error("connection lost");
    };
  }
  return mortal;
}
