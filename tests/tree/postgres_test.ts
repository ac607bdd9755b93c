/** `sqlStore` on a real PostgreSQL, where roles have rights and sessions race. */
import assert from "node:assert/strict";
import { sqlStore } from "../../src/tree/mod.ts";
import { testNeeding } from "../needs.ts";
import { INITDB, startPostgres } from "./servers.ts";
import { postgresStore } from "./services.ts";

/** As with a query builder, which turns `?` into `$1` itself. */
function numberingStore(pool, table) {
  return sqlStore(async (sql, values) => {
    let count = 0;
    return (await pool.query(sql.replaceAll("?", () => `$${++count}`), values)).rows;
  }, { table });
}

testNeeding("postgresql", INITDB, "sqlStore on PostgreSQL", async (t) => {
  await using server = await startPostgres();
  const admin = server.connect("admin", 8);
  await postgresStore(admin, "Trees").save("t", { n: 1 });
  await admin.query(`
    REVOKE CREATE ON SCHEMA public FROM PUBLIC;
    CREATE ROLE reader LOGIN;
    CREATE ROLE writer LOGIN;
    GRANT SELECT ON "Trees" TO reader;
    GRANT SELECT, INSERT, UPDATE, DELETE ON "Trees" TO writer`);
  const [reader, writer] = [server.connect("reader"), server.connect("writer")];

  await t.step("a role without CREATE uses a table that exists", async () => {
    for (const [n, open] of [postgresStore, numberingStore].entries()) {
      await open(writer, "Trees").save("t", { n });
      assert.deepEqual((await open(reader, "Trees").load("t")).data, { n });
      await assert.rejects(open(reader, "Trees").save("t", {}), {
        code: "storage",
        message: /permission denied for table/,
      });
    }
  });

  await t.step("it is told how to get a table that does not, and that works", async () => {
    const store = postgresStore(writer, "later");
    const { code, message, cause } = await store.save("t", {}).catch((error) => error);
    assert.deepEqual([code, cause.code], ["storage", "42501"]);
    const [, create, rights] = /run (CREATE.*), and grant this role (.*) on it/.exec(message);
    await admin.query(`${create}; GRANT ${rights.replace(" and", ",")} ON later TO writer`);
    await store.save("t", {});
  });

  await t.step("stores that start together all get their table", async () => {
    for (let round = 0; round < 6; round++) {
      const open = round % 2 ? numberingStore : postgresStore;
      await Promise.all([..."abcdefgh"].map((name) => open(admin, `race${round}`).save(name, {})));
      assert.equal((await admin.query(`SELECT FROM race${round} WHERE part = 'head'`)).rowCount, 8);
    }
  });

  await t.step("the first statement does not abort the caller's transaction", async () => {
    const session = server.connect("admin", 1);
    await session.query("BEGIN READ ONLY");
    await postgresStore(session, "Trees").load("t");
    await session.query("COMMIT; BEGIN");
    await postgresStore(session, "in_transaction").save("t", { n: 1 });
    await session.query("COMMIT");
    assert.deepEqual((await postgresStore(admin, "in_transaction").load("t")).data, { n: 1 });
  });

  await t.step("the two common slips are named", async () => {
    const query = (sql, values) => admin.query(sql, values);
    await assert.rejects(sqlStore(query, { placeholders: "$1" }).load("t"), /Return the rows/);
    await assert.rejects(sqlStore(query).load("t"), /Set placeholders to "\$1"/);
  });
});
