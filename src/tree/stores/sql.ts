import { type Advice, RowstreamError, show } from "../../text/error.ts";
import { hasCode } from "../io.ts";
import { checkOptions } from "../options.ts";
import { describe } from "../value.ts";
import { ensureTable } from "./sql_table.ts";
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

const POSTGRES_SYNTAX_ERROR = "42601";

interface Row {
  part: string;
  body: string;
}

/**
 * Keeps trees in one table of a database that has `ON CONFLICT` and `RETURNING`, such as SQLite or
 * PostgreSQL. Every statement stands alone, so `query` may draw on a pool.
 *
 * @param query Runs a statement and gives its rows.
 * @param options The table, and how the driver marks parameters.
 * @returns The store.
 * @throws {RowstreamError} `invalid-option` for a name that cannot be a table's.
 *
 * @example
 * ```ts
 * import { DatabaseSync } from "node:sqlite";
 * import { sqlStore } from "@rowstream/core/tree";
 *
 * const database = new DatabaseSync(":memory:");
 * const store = sqlStore((sql, values) => database.prepare(sql).all(...values));
 * await store.save("settings", { theme: "dark" });
 * ```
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
  const runBare = async (sql: string) => await query(sql, []);
  let ready: Promise<void> | undefined;

  async function run(sql: string, ...parameters: string[]): Promise<unknown> {
    await (ready ??= ensureTable(runBare, table, placeholders === "$1").catch((error) => {
      ready = undefined;
      throw error;
    }));
    let count = 0;
    const text = placeholders === "?" ? sql : sql.replaceAll("?", () => `$${++count}`);
    try {
      return await query(text, parameters);
    } catch (cause) {
      if (placeholders !== "?" || !hasCode(cause, POSTGRES_SYNTAX_ERROR)) throw cause;
      const advice: Advice = (option) => `Set ${option("placeholders", "$1")}`;
      const found = 'The database does not take "?" as a parameter';
      throw Object.assign(new RowstreamError("storage", found, {}, advice), { cause });
    }
  }

  async function rowsOf(sql: string, ...parameters: string[]): Promise<Row[]> {
    const rows = await run(sql, ...parameters);
    if (Array.isArray(rows)) return rows;
    const advice = () => "Return the rows themselves, as in (await pool.query(sql, values)).rows";
    const found = `The query function gave ${describe(rows)} instead of an array of rows`;
    throw new RowstreamError("storage", found, {}, advice);
  }

  function swap(tree: string, key: string, expected?: string, next?: string): Promise<Row[]> {
    if (expected === undefined) {
      return rowsOf(`${insert} (?, ?, ?) ON CONFLICT DO NOTHING RETURNING part`, tree, key, next!);
    }
    const ifUnchanged = "WHERE tree = ? AND part = ? AND body = ? RETURNING part";
    return next === undefined
      ? rowsOf(`DELETE FROM ${table} ${ifUnchanged}`, tree, key, expected)
      : rowsOf(`UPDATE ${table} SET body = ? ${ifUnchanged}`, next, tree, key, expected);
  }

  return new TreeStore({
    // At three parameters a row, this stays below the 100 that some hosted databases allow.
    batchSize: 32,
    async read(tree, keys) {
      const sql = `SELECT part, body FROM ${table} WHERE tree = ? AND part IN (${marks(keys)})`;
      const bodies = new Map((await rowsOf(sql, tree, ...keys)).map((row) => [row.part, row.body]));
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
      return (await rowsOf(`SELECT part FROM ${table} WHERE tree = ?`, tree)).map((row) =>
        row.part
      );
    },
    swap: async (...change) => (await swap(...change)).length === 1,
  });
}
