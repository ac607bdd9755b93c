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
import { RowstreamError } from "../../text/error.ts";
import { type ChoiceOptions, chooseByName, type Chosen } from "../choose.ts";
import type { Plan } from "../plan.ts";
import { writeCell } from "./json_emitter.ts";

type Options = ChoiceOptions & Pick<JsonOutputOptions, "indent">;

/** Writes a table as one object with an array for each column. Nothing is ready before its end. */
export class ColumnsWriter implements RowWriter {
  readonly isFull = false;
  readonly #plan: Plan<Options>;
  readonly #indent: string;
  readonly #list: ListWriter;
  #columns: (Chosen & { values: ByteBuffer })[] = [];
  #width = 0;

  constructor(plan: Plan<Options>) {
    this.#plan = plan;
    this.#indent = indentOf(plan.options);
    this.#list = new ListWriter(framingOf("object", this.#indent), plan.limits);
  }

  start(names: readonly string[]): void {
    const chosen = chooseByName(names, this.#plan.options, this.#plan.warnings);
    this.#columns = chosen.map((column) => ({ ...column, values: new ByteBuffer() }));
    this.#width = names.length;
    for (const { values } of this.#columns) values.writeText("[");
  }

  row(row: Row): void {
    let size = 0;
    for (const { column, values } of this.#columns) {
      if (values.length > 1) values.writeText(",");
      if (!writeCell(row.cell(column), values)) values.writeText("null");
      size += values.length;
    }
    const { recordSize } = this.#plan.limits;
    if (size <= recordSize && row.count <= this.#width) return;
    throw new RowstreamError(
      size > recordSize ? "limit" : "row-too-long",
      size > recordSize
        ? `The columns have more than ${recordSize} bytes`
        : "Row has cells that are in no column",
      { record: row.record },
      (option) => `Set ${option("output", "array")}`,
    );
  }

  close(): void {
    const list = this.#list;
    for (const { name, values } of this.#columns.splice(0)) {
      values.writeText("]");
      list.begin();
      list.out.writeText(JSON.stringify(name) + (this.#indent ? ": " : ":"));
      writeIndented({ source: values, start: 0, end: values.length }, this.#indent, 1, list.out);
      list.finish();
    }
    list.close();
  }

  take(): Uint8Array | undefined {
    return this.#list.take();
  }
}
