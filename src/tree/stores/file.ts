import { RowstreamError } from "../../text/error.ts";
import { createFile, fileSystem, unlessMissing } from "../disk.ts";
import { hasCode, ignore, randomId } from "../io.ts";
import { backOff, type StoreBackend } from "./backend.ts";
import { TreeStore } from "./store.ts";

const BID = "bid-";
const MAX_BIDS = 20;

/**
 * Keeps each tree in a folder below `directory`, which several processes may share. For one plain
 * JSON file, give its name to `JsonTree.save` instead.
 *
 * @param directory Where the folders go. The first save creates it.
 * @returns The store.
 * @throws {RowstreamError} `invalid-option` if `directory` is empty.
 *
 * @example
 * ```ts ignore
 * await fileStore("data").save("settings", { theme: "dark" });
 * ```
 */
export function fileStore(directory: string): TreeStore {
  if (typeof directory !== "string" || directory === "") {
    const advice = () => 'Name one, or pass "." for the current directory';
    throw new RowstreamError("invalid-option", "The store has no directory", {}, advice);
  }
  // The suffix keeps a tree named "con" or "nul" from being a device on Windows.
  const folderOf = (tree: string) => `${directory}/${tree}-tree`;
  const backend: StoreBackend = {
    batchSize: 16,
    read: (tree, keys) => Promise.all(keys.map((key) => read(`${folderOf(tree)}/${key}`))),
    async write(tree, parts) {
      await (await fileSystem()).mkdir(folderOf(tree), { recursive: true });
      for (const [key, body] of parts) await createFile(`${folderOf(tree)}/${key}`, body);
      await syncFolder(folderOf(tree));
    },
    async remove(tree, keys) {
      const fs = await fileSystem();
      for (const key of keys) await fs.unlink(`${folderOf(tree)}/${key}`).catch(unlessMissing);
      await removeIfEmpty(folderOf(tree));
    },
    async list(tree) {
      return await (await fileSystem()).readdir(folderOf(tree)).catch(unlessMissing) ?? [];
    },
    async swap(tree, key, expected, next) {
      for (let attempt = 0;; attempt++) {
        try {
          return await bid(folderOf(tree), key, expected, next);
        } catch (error) {
          if (attempt === MAX_BIDS || !hasCode(error, "ENOENT", "ENOTEMPTY")) throw error;
          await backOff(attempt);
        }
      }
    },
  };
  return new TreeStore(backend);
}

/**
 * Compare-and-set without a lock, which a killed process would leave behind. A writer makes a
 * folder, its bid, removes every other bid, compares, and commits by a rename through its own.
 * Of two rivals, the later to look sees the other's bid: either it removes that first and the
 * other's rename fails, or the rename came first and its own comparison fails.
 */
async function bid(
  folder: string,
  key: string,
  expected?: string,
  next?: string,
): Promise<boolean> {
  const fs = await fileSystem();
  const own = BID + randomId();
  const [part, staged] = [`${folder}/${key}`, `${folder}/${own}/${key}`];
  const withdraw = (name: string) => fs.rm(`${folder}/${name}`, { recursive: true });
  try {
    await fs.mkdir(`${folder}/${own}`, { recursive: true });
    if (next !== undefined) await createFile(staged, next);
    for (const name of await fs.readdir(folder)) {
      if (name.startsWith(BID) && name !== own) await withdraw(name);
    }
    if (await read(part) !== expected) return false;
    await (next === undefined ? fs.rename(part, staged) : fs.rename(staged, part));
    await syncFolder(folder);
    return true;
  } finally {
    await withdraw(own).catch(ignore);
    await removeIfEmpty(folder);
  }
}

async function read(file: string): Promise<string | undefined> {
  return await (await fileSystem()).readFile(file, "utf8").catch(unlessMissing);
}

/** Makes new names survive a power cut, on the systems that can sync a folder. */
async function syncFolder(folder: string): Promise<void> {
  const handle = await (await fileSystem()).open(folder).catch(ignore);
  await handle?.sync().catch(ignore);
  await handle?.close();
}

async function removeIfEmpty(folder: string): Promise<void> {
  await (await fileSystem()).rmdir(folder).catch(ignore);
}
