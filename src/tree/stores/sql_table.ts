/** Makes sure that the table of `sqlStore` exists. */
import { RowstreamError } from "../../text/error.ts";
import { hasCode } from "../io.ts";

/** PostgreSQL's codes for a role without the right, and for a read-only session. */
const MAY_NOT_CREATE = ["42501", "25006"];
const COLUMNS = "tree TEXT NOT NULL, part TEXT NOT NULL, body TEXT NOT NULL";

/**
 * `CREATE TABLE IF NOT EXISTS` is not enough on PostgreSQL. It needs the right to create even where
 * the table exists, and it fails if another session creates the table at the same moment.
 */
export async function ensureTable(
  run: (sql: string) => Promise<unknown>,
  table: string,
  mayBePostgres: boolean,
): Promise<void> {
  if (mayBePostgres && await isInCatalog(run, table)) return;
  const definition = `${table} (${COLUMNS}, PRIMARY KEY (tree, part))`;
  try {
    await run(`CREATE TABLE IF NOT EXISTS ${definition}`);
  } catch (cause) {
    if (await run(`SELECT part FROM ${table} WHERE 1 = 0`).then(() => true, () => false)) return;
    if (!hasCode(cause, ...MAY_NOT_CREATE)) throw cause;
    const found = `The table ${table} cannot be read, and this connection may not create it`;
    const advice = () =>
      `Have an administrator run CREATE TABLE IF NOT EXISTS ${definition}, ` +
      "and grant this role SELECT, INSERT, UPDATE and DELETE on it";
    throw Object.assign(new RowstreamError("storage", found, {}, advice), { cause });
  }
}

/**
 * Asks in a way that cannot fail on PostgreSQL, where a failure would abort the caller's
 * transaction. Other databases do not know the function.
 */
async function isInCatalog(
  run: (sql: string) => Promise<unknown>,
  table: string,
): Promise<boolean> {
  const rows = await run(`SELECT 1 WHERE to_regclass('${table}') IS NOT NULL`).catch(() => []);
  return Array.isArray(rows) && rows.length > 0;
}
