import { checkOptions } from "../options.ts";
import { DEFAULT_PREFIX, type PrefixOptions, TreeStore } from "./store.ts";

/** The part of a client from the `redis` package that the store uses. */
export interface RedisClient {
  /** Sends one command and gives its reply, with text as strings. */
  sendCommand(command: string[]): Promise<unknown>;
}

/** A script is atomic on a shared connection, which WATCH is not. No body is the empty string. */
const SWAP = `
if (redis.call("HGET", KEYS[1], ARGV[1]) or "") ~= ARGV[2] then return 0 end
if ARGV[3] == "" then redis.call("HDEL", KEYS[1], ARGV[1])
else redis.call("HSET", KEYS[1], ARGV[1], ARGV[3]) end
return 1`;

/** Keeps each tree in one Redis hash, so that no command scans the keyspace or spans two slots. */
export function redisStore(client: RedisClient, options: PrefixOptions = {}): TreeStore {
  const { prefix = DEFAULT_PREFIX } = checkOptions(options, ["prefix"]);
  const hash = (tree: string) => `${prefix}:${tree}`;
  return new TreeStore({
    batchSize: 32,
    async read(tree, keys) {
      const bodies = await client.sendCommand(["HMGET", hash(tree), ...keys]);
      return (bodies as (string | null)[]).map((body) => body ?? undefined);
    },
    async write(tree, parts) {
      await client.sendCommand(["HSET", hash(tree), ...parts.flat()]);
    },
    async remove(tree, keys) {
      await client.sendCommand(["HDEL", hash(tree), ...keys]);
    },
    async list(tree) {
      return await client.sendCommand(["HKEYS", hash(tree)]) as string[];
    },
    async swap(tree, key, expected = "", next = "") {
      return await client.sendCommand(["EVAL", SWAP, "1", hash(tree), key, expected, next]) === 1;
    },
  });
}
