import { checkOptions } from "../options.ts";
import {
  type IoRedisClient,
  type RedisClient,
  type RedisClusterClient,
  type RedisSentinelClient,
  senderOf,
} from "./redis_clients.ts";
import { DEFAULT_PREFIX, type PrefixOptions, TreeStore } from "./store.ts";

/** A script is atomic on a shared connection, which WATCH is not. No body is the empty string. */
const SWAP = `
if (redis.call("HGET", KEYS[1], ARGV[1]) or "") ~= ARGV[2] then return 0 end
if ARGV[3] == "" then redis.call("HDEL", KEYS[1], ARGV[1])
else redis.call("HSET", KEYS[1], ARGV[1], ARGV[3]) end
return 1`;

/**
 * Keeps each tree in one Redis hash, so that no command scans the keyspace or spans two slots.
 *
 * @param client A connected client of `redis` or `ioredis`, or your own `{ sendCommand(words) }`.
 * @param options What the keys begin with.
 * @returns The store.
 * @throws {RowstreamError} `invalid-option` if `client` is none of those.
 *
 * @example
 * ```ts ignore
 * import { createClient } from "redis";
 * import { redisStore } from "@rowstream/core/tree";
 *
 * const store = redisStore(await createClient().connect());
 * await store.save("settings", { theme: "dark" });
 * ```
 */
export function redisStore(client: RedisClient, options?: PrefixOptions): TreeStore;
/** The same for a cluster or Sentinel client of `redis`, or a client of `ioredis`. */
export function redisStore(
  client: RedisClient | RedisClusterClient | RedisSentinelClient | IoRedisClient,
  options?: PrefixOptions,
): TreeStore;
// With the union alone, `words` in `{ sendCommand: (words) => ... }` would get no type.
export function redisStore(
  client: RedisClient | RedisClusterClient | RedisSentinelClient | IoRedisClient,
  options: PrefixOptions = {},
): TreeStore {
  const { prefix = DEFAULT_PREFIX } = checkOptions(options, ["prefix"]);
  const send = senderOf(client);
  const hash = (tree: string) => `${prefix}:${tree}`;
  const run = (name: string, tree: string, args: readonly string[] = []) =>
    send(hash(tree), [name, hash(tree), ...args]);
  return new TreeStore({
    batchSize: 32,
    async read(tree, keys) {
      const bodies = await run("HMGET", tree, keys) as (string | null)[];
      return bodies.map((body) => body ?? undefined);
    },
    async write(tree, parts) {
      await run("HSET", tree, parts.flat());
    },
    async remove(tree, keys) {
      await run("HDEL", tree, keys);
    },
    async list(tree) {
      return await run("HKEYS", tree) as string[];
    },
    async swap(tree, key, expected = "", next = "") {
      return await send(hash(tree), ["EVAL", SWAP, "1", hash(tree), key, expected, next]) === 1;
    },
  });
}
