/** The kinds of Redis client, each of which sends a command in its own way. */
import { RowstreamError } from "../../text/error.ts";
import { describe } from "../value.ts";

/** The part of `createClient()` from the `redis` package that the store uses. */
export interface RedisClient {
  /** Sends one command and gives its reply, with text as strings. */
  sendCommand(command: string[]): Promise<unknown>;
}

/** The part of `createCluster()` from the `redis` package that the store uses. */
export interface RedisClusterClient {
  /** The primaries. The store knows a cluster by this member. */
  readonly masters: unknown;
  /** Sends one command to the node that holds `key`. */
  sendCommand(key: string, isReadonly: boolean, command: string[]): Promise<unknown>;
}

/** The part of `createSentinel()` from the `redis` package that the store uses. */
export interface RedisSentinelClient {
  /** Names the primary. The store knows a Sentinel client by this method. */
  getMasterNode(): unknown;
  /** Sends one command to the primary, unless `isReadonly`. */
  sendCommand(isReadonly: boolean, command: string[]): Promise<unknown>;
}

/** The part of `Redis` and `Cluster` from the `ioredis` package that the store uses. */
export interface IoRedisClient {
  /** The state of the connection. The store knows such a client by this member and `call`. */
  readonly status: string;
  /** Sends one command and gives its reply. */
  call(name: string, args: string[]): Promise<unknown>;
}

/** Sends a command that touches one key. */
export type Send = (key: string, command: string[]) => Promise<unknown>;

/** No command is marked as read-only: a replica could answer it with a head that is out of date. */
export function senderOf(
  client: RedisClient | RedisClusterClient | RedisSentinelClient | IoRedisClient,
): Send {
  if (Object(client) === client) {
    if ("status" in client && "call" in client) {
      return (_, [name, ...args]) => client.call(name, args);
    }
    if ("masters" in client) return (key, command) => client.sendCommand(key, false, command);
    if ("getMasterNode" in client) return (_, command) => client.sendCommand(false, command);
    if (typeof client.sendCommand === "function") {
      return (_, command) => client.sendCommand(command);
    }
  }
  const advice = () =>
    client instanceof Promise
      ? "Await it first"
      : "Pass a client of redis or ioredis, or wrap yours as { sendCommand(words) }";
  const found = `Expected a Redis client but found ${describe(client)}`;
  throw new RowstreamError("invalid-option", found, {}, advice);
}
