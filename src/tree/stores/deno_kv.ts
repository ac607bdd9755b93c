import { checkOptions } from "../options.ts";
import { DEFAULT_PREFIX, type PrefixOptions, TreeStore } from "./store.ts";

/** The part of a Deno KV database that the store uses. */
export interface DenoKv {
  /** Reads up to ten entries. */
  getMany(keys: string[][]): Promise<{ value: unknown; versionstamp: string | null }[]>;
  /** Lists the entries below a prefix. */
  list(selector: { prefix: string[] }): AsyncIterable<{ key: readonly unknown[] }>;
  /** Begins an atomic operation. */
  atomic(): {
    check(check: { key: string[]; versionstamp: string | null }): unknown;
    set(key: string[], value: string): unknown;
    delete(key: string[]): unknown;
    commit(): Promise<{ ok: boolean }>;
  };
}

/**
 * Keeps trees in Deno KV, under keys of the form `[prefix, tree, part]`.
 *
 * @param kv An open database.
 * @param options The first part of every key.
 * @returns The store.
 * @throws {RowstreamError} `invalid-option` for an unknown option.
 *
 * @example
 * ```ts ignore
 * await denoKvStore(await Deno.openKv()).save("settings", { theme: "dark" });
 * ```
 */
export function denoKvStore(kv: DenoKv, options: PrefixOptions = {}): TreeStore {
  const { prefix = DEFAULT_PREFIX } = checkOptions(options, ["prefix"]);

  async function commit(operation: ReturnType<DenoKv["atomic"]>): Promise<void> {
    if (!(await operation.commit()).ok) throw new Error("Deno KV did not commit a batch");
  }

  return new TreeStore({
    // The most that getMany takes, and ten pages are well below the 800 KiB of one operation.
    batchSize: 10,
    async read(tree, keys) {
      const entries = await kv.getMany(keys.map((key) => [prefix, tree, key]));
      return entries.map(({ value }) => (value ?? undefined) as string | undefined);
    },
    write(tree, parts) {
      const operation = kv.atomic();
      for (const [key, body] of parts) operation.set([prefix, tree, key], body);
      return commit(operation);
    },
    remove(tree, keys) {
      const operation = kv.atomic();
      for (const key of keys) operation.delete([prefix, tree, key]);
      return commit(operation);
    },
    async list(tree) {
      const keys = [];
      for await (const { key } of kv.list({ prefix: [prefix, tree] })) keys.push(String(key[2]));
      return keys;
    },
    async swap(tree, part, expected, next) {
      const key = [prefix, tree, part];
      const [{ value, versionstamp }] = await kv.getMany([key]);
      if ((value ?? undefined) !== expected) return false;
      const operation = kv.atomic();
      operation.check({ key, versionstamp });
      if (next === undefined) operation.delete(key);
      else operation.set(key, next);
      return (await operation.commit()).ok;
    },
  });
}
