import { CsvRow } from "../../csv/read/csv_row.ts";
import { writeIndented } from "../../json/scan/spans.ts";
import {
  framingOf,
  indentOf,
  type JsonOutputOptions,
  ListWriter,
} from "../../json/write/list_writer.ts";
import type { Row } from "../../rows/row.ts";
import type { RowWriter } from "../../rows/sink.ts";
import { ByteBuffer } from "../../text/buffer.ts";
import { RowstreamError, show } from "../../text/error.ts";
import { conflict } from "../../text/option_check.ts";
import { absent } from "../choose.ts";
import { FusedCsvToJson } from "../fused/csv_to_json.ts";
import type { Plan } from "../plan.ts";
import { ColumnsWriter } from "./columns_writer.ts";
import { JsonEmitter } from "./json_emitter.ts";
import { arrange, type Root } from "./nest.ts";
import type { NestOptions } from "./options.ts";

/** How the rows of a table are laid out as JSON. */
export interface RecordsOutputOptions extends Omit<JsonOutputOptions, "output"> {
  /**
   * An array with a record on each line, NDJSON, an object with a record under each key, or an
   * object with an array for each column. The last is held in memory, up to `limits.recordSize`.
   * @default {"array"}
   */
  output?: "array" | "ndjson" | "object" | "columns";
  /**
   * The column that has the keys of `output: "object"`. Without it, that is the first.
   * @default {undefined}
   */
  keyColumn?: string;
}

export type JsonWriterOptions = NestOptions & RecordsOutputOptions & { exact?: boolean };

/** The writer for the layout that `output` names. */
export function jsonWriter(plan: Plan<JsonWriterOptions>): RowWriter {
  const { output = "array", keyColumn } = plan.options;
  if (keyColumn !== undefined && output !== "object") {
    throw conflict('Only the output "object" has keys', "keyColumn", "output");
  }
  return output === "columns" ? new ColumnsWriter(plan) : new JsonWriter(plan, output);
}

/** Writes a record for each row. */
export class JsonWriter implements RowWriter {
  readonly #plan: Plan<JsonWriterOptions>;
  readonly #list: ListWriter;
  readonly #indent: string;
  /** Holds a record before it is indented. */
  readonly #compact: ByteBuffer | undefined;
  #keys: RecordKeys | undefined;
  #root!: Root;
  #emitter: JsonEmitter | undefined;
  #fused: FusedCsvToJson | undefined;

  constructor(plan: Plan<JsonWriterOptions>, output: "array" | "ndjson" | "object") {
    const { options, limits } = this.#plan = plan;
    this.#indent = indentOf(options);
    this.#compact = this.#indent ? new ByteBuffer(0, limits.recordSize) : undefined;
    this.#list = new ListWriter(framingOf(output, this.#indent), limits);
  }

  get isFull(): boolean {
    return this.#list.isFull;
  }

  get isSteady(): boolean {
    return this.#list.isOpen && this.#keys === undefined;
  }

  start(names: readonly string[], withHeader: boolean): void {
    const { options } = this.#plan;
    this.#keys = options.output === "object" ? new RecordKeys(names, options.keyColumn) : undefined;
    this.#root = arrange(names, withHeader, this.#plan);
    this.#root.children = this.#root.children.filter(({ column }) =>
      column !== this.#keys?.column || !withHeader
    );
  }

  row(row: Row): void {
    const list = this.#list;
    const compact = this.#compact;
    if (this.#emitter?.row !== row) this.#emitter = new JsonEmitter(this.#root, row);
    list.begin();
    if (this.#keys) list.out.writeText(this.#keys.of(row) + (compact ? ": " : ":"));
    this.#emitter.write(compact ?? list.out);
    if (compact) {
      writeIndented({ source: compact, start: 0, end: compact.length }, this.#indent, 1, list.out);
      compact.length = 0;
    }
    list.finish();
  }

  follow(row: Row, limit: number): void {
    if (this.#keys || !(row instanceof CsvRow)) return;
    if (this.#fused?.row !== row) {
      const { recordSize } = this.#plan.limits;
      this.#fused = new FusedCsvToJson(row, this.#root, this.#list, this.#indent, recordSize);
    }
    this.#fused.follow(limit);
  }

  close(): void {
    this.#list.close();
  }

  take(): Uint8Array | undefined {
    return this.#list.take();
  }
}

/** The keys of an object of records. It remembers each, because a second would hide the first. */
class RecordKeys {
  readonly column: number;
  readonly #seen = new Set<string>();

  constructor(names: readonly string[], name = names[0]) {
    this.column = names.indexOf(name);
    if (this.column < 0 && names.length > 0) throw absent(name, names);
  }

  /** As a JSON string. */
  of(row: Row): string {
    const key = row.text(this.column);
    if (this.#seen.size < this.#seen.add(key).size) return JSON.stringify(key);
    throw new RowstreamError(
      "conflict",
      `The key ${show(key)} comes twice`,
      row.locate(this.column),
      (option) => `Set ${option("keyColumn")} to a column whose values all differ`,
    );
  }
}
