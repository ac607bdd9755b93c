import { RowstreamError, show } from "../../text/error.ts";
import { checkOptions } from "../options.ts";
import { TreeStore } from "./store.ts";

/** Runs one statement with its parameters, and gives its rows as objects. */
export type SqlQuery = (sql: string, parameters: string[]) => unknown[] | Promise<unknown[]>;

/** Options of {@link sqlStore}. */
export interface SqlStoreOptions {
  /**
   * The table, which is created if it is missing: letters, digits and underscores.
   * @default {"rowstream_trees"}
   */
  table?: string;
  /**
   * How the driver marks parameters: `?, ?` as in SQLite, or `$1, $2` as in PostgreSQL.
   * @default {"?"}
   */
  placeholders?: "?" | "$1";
}

interface Row {
  part: string;
  body: string;
}

/**
 * Keeps trees in one table of a database that has `ON CONFLICT` and `RETURNING`. Every statement
 * stands alone, so `query` may draw on a pool.
 */
export function sqlStore(query: SqlQuery, options: SqlStoreOptions = {}): TreeStore {
  const { table: name = "rowstream_trees", placeholders = "?" } = checkOptions(options, [
    "table",
    "placeholders",
  ]);
  if (!/^[a-z_]\w*$/i.test(name)) {
    const advice = () => "Use letters, digits and underscores";
    throw new RowstreamError("invalid-option", `${show(name)} cannot name a table`, {}, advice);
  }
  const table = `"${name}"`;
  const insert = `INSERT INTO ${table} (tree, part, body) VALUES`;
  const marks = (items: readonly unknown[], mark = "?") => items.map(() => mark).join(", ");
  let created: Promise<unknown> | undefined;

  async function create(): Promise<void> {
    const columns = "tree TEXT NOT NULL, part TEXT NOT NULL, body TEXT NOT NULL";
    await query(`CREATE TABLE IF NOT EXISTS ${table} (${columns}, PRIMARY KEY (tree, part))`, []);
  }

  async function run(sql: string, ...parameters: string[]): Promise<Row[]> {
    await (created ??= create().catch((error) => {
      created = undefined;
      throw error;
    }));
    let count = 0;
    const text = placeholders === "?" ? sql : sql.replaceAll("?", () => `$${++count}`);
    return await query(text, parameters) as Row[];
  }

  function swap(tree: string, key: string, expected?: string, next?: string): Promise<Row[]> {
    if (expected === undefined) {
      return run(`${insert} (?, ?, ?) ON CONFLICT DO NOTHING RETURNING part`, tree, key, next!);
    }
    const ifUnchanged = "WHERE tree = ? AND part = ? AND body = ? RETURNING part";
    return next === undefined
      ? run(`DELETE FROM ${table} ${ifUnchanged}`, tree, key, expected)
      : run(`UPDATE ${table} SET body = ? ${ifUnchanged}`, next, tree, key, expected);
  }

  return new TreeStore({
    // At three parameters a row, this stays below the 100 that some hosted databases allow.
    batchSize: 32,
    async read(tree, keys) {
      const sql = `SELECT part, body FROM ${table} WHERE tree = ? AND part IN (${marks(keys)})`;
      const bodies = new Map((await run(sql, tree, ...keys)).map((row) => [row.part, row.body]));
      return keys.map((key) => bodies.get(key));
    },
    async write(tree, parts) {
      const sql = `${insert} ${marks(parts, "(?, ?, ?)")} ON CONFLICT DO NOTHING`;
      await run(sql, ...parts.flatMap((part) => [tree, ...part]));
    },
    async remove(tree, keys) {
      await run(`DELETE FROM ${table} WHERE tree = ? AND part IN (${marks(keys)})`, tree, ...keys);
    },
    async list(tree) {
      return (await run(`SELECT part FROM ${table} WHERE tree = ?`, tree)).map((row) => row.part);
    },
    swap: async (...change) => (await swap(...change)).length === 1,
  });
}
