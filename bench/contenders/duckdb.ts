// DuckDB on one thread. It is given the schema, which spares it the sampling that would be a large
// part of its time on files of this size, and keeps it from rewriting dates.

import { columnsIn } from "../data/generate.ts";
import type { Column } from "../data/records.ts";
import type { Contender, Run } from "../harness/suite.ts";

export const TYPES = {
  integer: "BIGINT",
  number: "DOUBLE",
  boolean: "BOOLEAN",
  json: "JSON",
  text: "VARCHAR",
};

/** Reads nested records as structs and writes their leaves. */
export const duckdbJsonToCsv: Contender = {
  name: "DuckDB",
  prepare({ input }) {
    const columns = columnsIn(input);
    const schema = nest(
      columns,
      ({ type }) => TYPES[type],
      (fields) => `STRUCT(${fields.map(([key, type]) => `${identifier(key)} ${type}`).join()})`,
    );
    const leaves = columns.map(({ name, keys }) =>
      `record.${keys.map(identifier).join(".")} AS ${identifier(name)}`
    );
    return copy(
      `SELECT ${leaves.join()} FROM read_json(${literal(input.path)}, format = 'array',
        columns = ${struct(schema.map(([key, type]) => [key, literal(type)]))}) AS record`,
      "FORMAT csv, HEADER",
    );
  },
};

/** Reads typed columns and packs dotted ones into structs. */
export const duckdbCsvToJson: Contender = {
  name: "DuckDB",
  prepare({ input }) {
    const columns = columnsIn(input);
    const schema = struct(columns.map(({ name, type }) => [name, literal(TYPES[type])]));
    const fields = nest(columns, ({ name }) => identifier(name), struct)
      .map(([key, value]) => `${value} AS ${identifier(key)}`);
    return copy(
      `SELECT ${fields.join()} FROM read_csv(${literal(input.path)}, auto_detect = false,
        header = true, delim = ',', quote = '"', escape = '"', columns = ${schema})`,
      "FORMAT json, ARRAY",
    );
  },
};

async function copy(query: string, format: string): Promise<Run> {
  const { DuckDBInstance } = await import("@duckdb/node-api");
  const instance = await DuckDBInstance.create(":memory:", {
    threads: "1",
    autoinstall_known_extensions: "false",
  });
  const connection = await instance.connect();
  return async (output) => {
    await connection.run(`COPY (${query}) TO ${literal(output)} (${format}, USE_TMP_FILE false)`);
  };
}

type Field = [key: string, sql: string];

/** Folds columns back into the tree that their keys describe. */
function nest(
  columns: Column[],
  leaf: (column: Column) => string,
  branch: (fields: Field[]) => string,
  depth = 0,
): Field[] {
  return [...Map.groupBy(columns, ({ keys }) => keys[depth])].map(([key, below]) => [
    key,
    below[0].keys.length === depth + 1
      ? leaf(below[0])
      : branch(nest(below, leaf, branch, depth + 1)),
  ]);
}

export function struct(fields: Field[]): string {
  return `{${fields.map(([key, sql]) => `${literal(key)}: ${sql}`).join()}}`;
}

function identifier(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function literal(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}
