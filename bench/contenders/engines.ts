// Native engines on all cores, each as a short program for Node. They write NDJSON, which all three
// can stream. DuckDB and ClickHouse are given the schema, which spares them their sampling.

import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Recipe } from "../data/generate.ts";
import type { Column } from "../data/records.ts";
import { literal, struct, TYPES } from "./duckdb.ts";

/** A table of flat records becomes NDJSON if it is CSV, and otherwise CSV. */
export interface Task {
  format: Recipe["format"];
  input: string;
  output: string;
  columns: Column[];
}

export interface Engine {
  name: string;
  package: string;
  /** CommonJS, in which `engine` is the package. */
  program(task: Task): string;
}

const text = JSON.stringify;

const duckdb: Engine = {
  name: "DuckDB",
  package: "@duckdb/node-api",
  program({ format, input, output, columns }) {
    const schema = struct(columns.map(({ name, type }) => [name, literal(TYPES[type])]));
    const layout = format === "json" ? "array" : "newline_delimited";
    const source = format === "csv"
      ? `read_csv(${literal(input)}, auto_detect = false, header = true, delim = ',',
          quote = '"', escape = '"', columns = ${schema})`
      : `read_json(${literal(input)}, format = '${layout}', columns = ${schema})`;
    const to = format === "csv" ? "FORMAT json" : "FORMAT csv, HEADER";
    const sql = `COPY (FROM ${source}) TO ${literal(output)} (${to})`;
    return `engine.DuckDBInstance.create(":memory:", { autoinstall_known_extensions: "false" })
      .then((instance) => instance.connect()).then((connection) => connection.run(${text(sql)}))`;
  },
};

const clickhouse: Engine = {
  name: "ClickHouse",
  package: "chdb",
  program({ format, input, output, columns }) {
    const types = {
      integer: "Int64",
      number: "Float64",
      boolean: "Bool",
      json: "String",
      text: "String",
    };
    const schema = columns.map(({ name, type }) => `\`${name}\` Nullable(${types[type]})`).join();
    const formats = ["JSONEachRow", "CSVWithNames"];
    const [from, to] = format === "csv" ? formats.reverse() : formats;
    // The first setting keeps the rows in their order.
    const sql = `INSERT INTO FUNCTION file(${literal(output)}, ${to})
      SELECT * FROM file(${literal(input)}, ${from}, ${literal(schema)})
      SETTINGS parallelize_output_from_storages = 0, format_csv_null_representation = '',
        output_format_json_quote_64bit_integers = 0`;
    return `engine.query(${text(sql)})`;
  },
};

const polars: Engine = {
  name: "Polars",
  package: "nodejs-polars",
  program({ format, input, output }) {
    // Enough rows to meet every type in the samples.
    const sample = "inferSchemaLength: 5000";
    if (format === "json") {
      return `engine.readJSON(${text(input)}, { format: "json", ${sample} })
        .writeCSV(${text(output)})`;
    }
    const [scan, sink] = format === "csv" ? ["scanCSV", "sinkNdJson"] : ["scanJson", "sinkCSV"];
    return `engine.${scan}(${text(input)}, { ${sample} })
      .${sink}(${text(output)}, { maintainOrder: true }).collect({ streaming: true })`;
  },
};

export const ENGINES: Engine[] = [duckdb, clickhouse, polars];

/** The folder of an engine's package, if the folder that `RIVALS` names has it. */
export function folderOf(engine: Engine): string | undefined {
  const rivals = Deno.env.get("RIVALS");
  return rivals ? [join(rivals, "node_modules", engine.package)].find(existsSync) : undefined;
}

export async function runEngine(engine: Engine, task: Task): Promise<void> {
  const program = `const engine = require(${text(folderOf(engine))}); ${engine.program(task)}`;
  const { success, stderr } = await new Deno.Command("node", { args: ["-e", program] }).output();
  if (!success) throw new Error(`${engine.name}: ${new TextDecoder().decode(stderr).trim()}`);
}
