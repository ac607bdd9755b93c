/**
 * An editable, observable JSON document, and stores that keep it in files, Web Storage, Deno KV,
 * SQL, Redis or DynamoDB. Stores take your client, and nothing here needs a file system to load.
 *
 * ```ts
 * import { JsonTree } from "@rowstream/core/tree";
 *
 * const tree = new JsonTree({ shop: { stock: { tea: 4 }, archive: {} } });
 * const changed: string[] = [];
 * const stop = tree.watch("shop:stock:*", (key) => changed.push(key));
 * tree.set("shop:stock:coffee", 12);
 * stop();
 * tree.moveBranch("shop/stock", "shop/archive");
 *
 * changed; // => ["shop:stock:coffee"]
 * tree.query("shop", "$..coffee"); // => [12]
 * ```
 *
 * @module
 */
export type { BranchRecord } from "./branches.ts";
export {
  parse,
  type ParseOptions,
  prettify,
  stringify,
  type StringifyOptions,
  validate,
} from "./json.ts";
export { parseFile, saveToFile } from "./json_file.ts";
export { JsonTree } from "./json_tree.ts";
export type { Key } from "./notation.ts";
export type { KeyPattern } from "./pattern.ts";
export type { StoreBackend } from "./stores/backend.ts";
export { type DenoKv, denoKvStore } from "./stores/deno_kv.ts";
export { type DynamoDbClient, dynamoDbStore } from "./stores/dynamodb.ts";
export { fileStore } from "./stores/file.ts";
export { redisStore } from "./stores/redis.ts";
export type {
  IoRedisClient,
  RedisClient,
  RedisClusterClient,
  RedisSentinelClient,
} from "./stores/redis_clients.ts";
export { type SqlQuery, sqlStore, type SqlStoreOptions } from "./stores/sql.ts";
export {
  type PrefixOptions,
  type Snapshot,
  type StoreSaveOptions,
  TreeStore,
} from "./stores/store.ts";
export { type WebStorage, webStorageStore } from "./stores/web_storage.ts";
export type {
  JsonTreeEventMap,
  JsonTreeOptions,
  KeyVisitor,
  OpenOptions,
  SaveOptions,
  TreeChange,
  TreeLocation,
  Watcher,
} from "./types.ts";
export type { Branch } from "./value.ts";
export { RowstreamError } from "../text/error.ts";
