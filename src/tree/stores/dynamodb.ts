import { backOff } from "./backend.ts";
import { TreeStore } from "./store.ts";

/**
 * The part of the AWS SDK's `DynamoDB` class that the store uses. Each method takes the request
 * and gives the response of the DynamoDB action of the same name.
 */
export type DynamoDbClient = Record<
  "batchGetItem" | "batchWriteItem" | "deleteItem" | "putItem" | "query",
  (request: never, ...rest: never[]) => unknown
>;

type Item = Record<string, { S: string }>;

interface Response {
  Items?: Item[];
  LastEvaluatedKey?: Item;
  Responses?: Record<string, Item[]>;
  UnprocessedKeys?: Record<string, { Keys?: Item[] }>;
  UnprocessedItems?: Record<string, object[]>;
}

const MAX_IDLE_ATTEMPTS = 10;

/**
 * Keeps trees in a DynamoDB table.
 *
 * @param client `new DynamoDB()` of `@aws-sdk/client-dynamodb`.
 * @param table A table whose partition key is `tree` and whose sort key is `part`, both strings.
 * @returns The store. Its methods throw a `storage` error if the table is missing.
 *
 * @example
 * ```ts ignore
 * await dynamoDbStore(new DynamoDB(), "trees").save("settings", { theme: "dark" });
 * ```
 */
export function dynamoDbStore(client: DynamoDbClient, table: string): TreeStore {
  const keyOf = (tree: string, key: string): Item => ({ tree: { S: tree }, part: { S: key } });
  const itemOf = (tree: string, key: string, body: string) => ({
    ...keyOf(tree, key),
    body: { S: body },
  });
  const send = (action: keyof DynamoDbClient, request: object) =>
    client[action](request as never) as Promise<Response>;
  const change = (requests: object[]) =>
    drain(requests, async (pending) => {
      const response = await send("batchWriteItem", { RequestItems: { [table]: pending } });
      return response.UnprocessedItems?.[table];
    });

  return new TreeStore({
    // The most that BatchWriteItem takes.
    batchSize: 25,
    async read(tree, keys) {
      const bodies = new Map<string, string>();
      await drain(keys.map((key) => keyOf(tree, key)), async (Keys) => {
        const RequestItems = { [table]: { Keys, ConsistentRead: true } };
        const response = await send("batchGetItem", { RequestItems });
        for (const item of response.Responses?.[table] ?? []) bodies.set(item.part.S, item.body.S);
        return response.UnprocessedKeys?.[table]?.Keys;
      });
      return keys.map((key) => bodies.get(key));
    },
    write: (tree, parts) =>
      change(parts.map((part) => ({ PutRequest: { Item: itemOf(tree, ...part) } }))),
    remove: (tree, keys) =>
      change(keys.map((key) => ({ DeleteRequest: { Key: keyOf(tree, key) } }))),
    async list(tree) {
      const keys = [];
      let ExclusiveStartKey: Item | undefined;
      do {
        const page = await send("query", {
          TableName: table,
          KeyConditionExpression: "#tree = :tree",
          ProjectionExpression: "#part",
          ExpressionAttributeNames: { "#tree": "tree", "#part": "part" },
          ExpressionAttributeValues: { ":tree": { S: tree } },
          ConsistentRead: true,
          ExclusiveStartKey,
        });
        for (const item of page.Items ?? []) keys.push(item.part.S);
        ExclusiveStartKey = page.LastEvaluatedKey;
      } while (ExclusiveStartKey);
      return keys;
    },
    async swap(tree, key, expected, next) {
      const request = { TableName: table, ...condition(expected) };
      try {
        if (next === undefined) await send("deleteItem", { ...request, Key: keyOf(tree, key) });
        else await send("putItem", { ...request, Item: itemOf(tree, key, next) });
        return true;
      } catch (error) {
        if ((error as Error).name === "ConditionalCheckFailedException") return false;
        throw error;
      }
    },
  });
}

function condition(expected: string | undefined): object {
  const names = { ExpressionAttributeNames: { "#body": "body" } };
  return expected === undefined
    ? { ...names, ConditionExpression: "attribute_not_exists(#body)" }
    : {
      ...names,
      ConditionExpression: "#body = :body",
      ExpressionAttributeValues: { ":body": { S: expected } },
    };
}

/**
 * Sends a batch, and again whatever DynamoDB left unprocessed, for as long as that shrinks. A
 * throttled table still takes an item each time, so the pauses grow even while there is progress.
 */
async function drain<T>(
  batch: T[],
  send: (pending: T[]) => Promise<T[] | undefined>,
): Promise<void> {
  for (let pending = batch, attempt = 0, idle = 0; idle < MAX_IDLE_ATTEMPTS; attempt++) {
    const left = await send(pending) ?? [];
    if (left.length === 0) return;
    idle = left.length < pending.length ? 0 : idle + 1;
    pending = left;
    await backOff(attempt);
  }
  throw new Error("DynamoDB keeps leaving items unprocessed. Raise the capacity of the table");
}
