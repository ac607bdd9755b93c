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
import type { Plan } from "../plan.ts";
import { JsonEmitter } from "./json_emitter.ts";
import { arrange, type Root } from "./nest.ts";
import type { NestOptions } from "./options.ts";

export type JsonWriterOptions = NestOptions & JsonOutputOptions & { exact?: boolean };

/** Writes rows as a JSON array of records, or as NDJSON. */
export class JsonWriter implements RowWriter {
  readonly #plan: Plan<JsonWriterOptions>;
  readonly #list: ListWriter;
  readonly #indent: string;
  /** Holds a record before it is indented. */
  readonly #compact: ByteBuffer | undefined;
  #root!: Root;
  #emitter: JsonEmitter | undefined;

  constructor(plan: Plan<JsonWriterOptions>) {
    const { options, limits } = this.#plan = plan;
    this.#indent = indentOf(options);
    this.#compact = this.#indent ? new ByteBuffer(0, limits.recordSize) : undefined;
    this.#list = new ListWriter(framingOf(options.output ?? "array", this.#indent), limits);
  }

  get isFull(): boolean {
    return this.#list.isFull;
  }

  start(names: readonly string[], withHeader: boolean): void {
    this.#root = arrange(names, withHeader, this.#plan);
  }

  row(row: Row): void {
    const list = this.#list;
    const compact = this.#compact;
    if (this.#emitter?.row !== row) this.#emitter = new JsonEmitter(this.#root, row);
    list.begin();
    this.#emitter.write(compact ?? list.out);
    if (compact) {
      writeIndented({ source: compact, start: 0, end: compact.length }, this.#indent, 1, list.out);
      compact.length = 0;
    }
    list.finish();
  }

  close(): void {
    this.#list.close();
  }

  take(): Uint8Array | undefined {
    return this.#list.take();
  }
}
