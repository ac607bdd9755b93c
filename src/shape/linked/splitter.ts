import * as taped from "../../json/scan/tape.ts";
import type { Tape } from "../../json/scan/tape.ts";
import { TapeRow } from "../../json/scan/tape_row.ts";
import type { RowSink } from "../../rows/sink.ts";
import { BACKSLASH, OPEN_BRACE, QUOTE, ZERO } from "../../text/bytes.ts";
import { Finisher, type Origin } from "../flatten/finisher.ts";
import { type Field, type Layout, LINKED } from "../flatten/layout.ts";
import { type RecordCheck, recordCheck } from "../flatten/record_check.ts";
import { RowBuilder } from "../flatten/row_builder.ts";
import type { LinkedPlan } from "./links.ts";
import type { LinkedTable } from "./schema.ts";

const { END, ENTRY_SIZE, ESCAPED, NEXT, NUMBER, START, STRING, TAG } = taped;

const NOT_UNWOUND = { cursors: [] };
/** The cells that link a row lie past the end of its tape's text, and past the zeros there. */
const MARGIN = 16;
const MAX_DIGITS = 16;

interface Output {
  readonly table: LinkedTable;
  readonly sink: RowSink;
  readonly builder: RowBuilder;
  readonly finished: Int32Array;
  /** For each repeated column: its place, the builder that has its entry, and the place there. */
  readonly repeats: [column: number, from: RowBuilder, at: number][];
  rows: number;
}

/** The rows of one array or map that are still to be written. */
interface Pending {
  readonly output: Output;
  readonly parent: number;
  readonly container: number;
  entry: number;
  index: number;
}

/** Writes each record as a row of the root's table, and the elements of its arrays as rows of theirs. */
export class Splitter {
  readonly #layout: Layout;
  readonly #plan: LinkedPlan;
  readonly #outputs = new Map<Field, Output>();
  readonly #root: Output;
  readonly #row = new TapeRow();
  readonly #check: RecordCheck | undefined;
  /** The innermost array last. */
  readonly #pending: Pending[] = [];
  #finisher: Finisher | undefined;
  #origin: Origin | undefined;
  #record = 0;

  constructor(
    layout: Layout,
    tables: readonly LinkedTable[],
    sinks: readonly RowSink[],
    plan: LinkedPlan,
  ) {
    this.#layout = layout;
    this.#plan = plan;
    this.#check = recordCheck(layout, plan.options);
    const all = tables.flatMap(({ columns }) => columns);
    for (const [i, table] of tables.entries()) {
      const { columns } = table;
      const builder = new RowBuilder(layout, columns, plan, all);
      const repeats = columns.flatMap(({ from }, column): Output["repeats"] =>
        from ? [[column, this.#outputs.get(from.table.field)!.builder, from.column]] : []
      );
      builder.linked = [];
      this.#outputs.set(table.field, {
        table,
        sink: sinks[i],
        builder,
        finished: new Int32Array(columns.length),
        repeats,
        rows: 0,
      });
      sinks[i].start(columns.map(({ name }) => name), plan.options.header !== false);
    }
    this.#root = this.#outputs.get(layout.root)!;
  }

  /** Whether as many records as `limit` asks for are written. */
  get isDone(): boolean {
    return this.#root.rows >= (this.#plan.options.limit ?? Infinity);
  }

  /** Takes the whole records of a tape. It yields whenever a sink has to be drained. */
  *add(tape: Tape): Generator<void> {
    for (let entry = 0; (entry = this.#write(tape, entry)) >= 0;) yield;
  }

  /** Writes rows until a sink is full. Returns the record to go on from, or -1 at the end. */
  #write(tape: Tape, record: number): number {
    const pending = this.#pending;
    for (;;) {
      const next = pending.at(-1);
      let output = this.#root;
      if (next === undefined) {
        if (record >= tape.complete || this.isDone) return -1;
        this.#record = record;
        this.#check?.(tape, record, output.rows + 1);
        this.#writeRow(tape, record, output, undefined);
        record = tape.entries[record + NEXT];
      } else if (next.entry === tape.entries[next.container + NEXT]) {
        pending.pop();
        continue;
      } else {
        this.#writeRow(tape, next.entry, output = next.output, next);
        next.entry = tape.entries[next.entry + NEXT];
        next.index++;
      }
      if (output.sink.isFull) return record;
    }
  }

  #writeRow(tape: Tape, entry: number, output: Output, place: Pending | undefined): void {
    const { builder } = output;
    const row = this.#row;
    output.rows++;
    builder.clear();
    builder.record = row.record = this.#root.rows;
    const hasChildren = builder.place(tape, entry);
    for (const [column, from, at] of output.repeats) {
      builder.cells[column] = from.cells[from.sources[at]];
      builder.needsFinishing ||= from.needsFinishing;
    }
    row.tape = tape;
    row.entries = builder.cells;
    if (builder.needsFinishing) this.#finish(tape, output);
    this.#link(tape, entry, output, place);
    output.sink.row(row);
    for (const linked = builder.linked!; hasChildren && linked.length > 0;) {
      const container = linked.pop()!;
      const field = this.#layout.fieldOf(tape.entries[container + TAG]).children.get(LINKED);
      // It has no table if all of its elements are left out.
      const child = field && this.#outputs.get(field);
      if (child) {
        this.#pending.push({
          output: child,
          parent: output.rows,
          container,
          entry: container + ENTRY_SIZE,
          index: 0,
        });
      }
    }
  }

  #finish(tape: Tape, { builder, finished }: Output): void {
    const finisher = this.#finisher ??= new Finisher(this.#layout, this.#plan);
    const number = this.#root.rows;
    if (this.#origin?.number !== number) this.#origin = { tape, entry: this.#record, number };
    finisher.tape.clear();
    finisher.finish(this.#origin, builder, NOT_UNWOUND, finished);
    this.#row.tape = finisher.tape;
    this.#row.entries = finished;
  }

  /** Gives the row its first cells, as spare entries of its tape, so that writers' fast paths take them. */
  #link(input: Tape, element: number, { table, rows }: Output, place: Pending | undefined): void {
    const { tape, entries: cells } = this.#row;
    const isMap = place && table.field.parent!.isLinkedMap;
    const [keyStart, keyEnd] =
      isMap && input.source.bytes[input.entries[place.container + START]] === OPEN_BRACE
        ? keyBefore(input, element)
        : [0, -1];
    const { source, length } = tape;
    source.reserve(MARGIN + 3 * MAX_DIGITS + keyEnd - keyStart + 1);
    const entries = length + 3 * ENTRY_SIZE > tape.entries.length
      ? tape.grow(length, 3 * ENTRY_SIZE)
      : tape.entries;
    let at = source.length + MARGIN;
    for (let column = 0; column < table.keys; column++) {
      const entry = cells[column] = length + column * ENTRY_SIZE;
      entries[entry + START] = at;
      if (column === 2 && keyEnd >= 0) {
        source.bytes.set(input.source.bytes.subarray(keyStart, keyEnd), at);
        at += keyEnd - keyStart;
        entries[entry + TAG] = ESCAPED;
      } else {
        at = writeCount(
          column === 0 ? rows : column === 1 ? place!.parent : place!.index,
          source.bytes,
          at,
        );
        entries[entry + TAG] = NUMBER;
      }
      entries[entry + END] = at;
    }
  }
}

function writeCount(count: number, bytes: Uint8Array, at: number): number {
  let end = at + 1;
  for (let power = 10; power <= count; power *= 10) end++;
  for (let i = end - 1, rest = count; i >= at; i--) {
    // Division of 32-bit integers compiles to a multiplication.
    const tens = rest <= 0x7fffffff ? (rest | 0) / 10 | 0 : Math.floor(rest / 10);
    bytes[i] = ZERO + rest - 10 * tens;
    rest = tens;
  }
  return end;
}

/** The span of a member's key, found backwards from its value. */
function keyBefore(tape: Tape, value: number): [start: number, end: number] {
  const { bytes } = tape.source;
  const kind = tape.kind(value);
  const quote = kind === STRING || kind === ESCAPED ? 1 : 0;
  const end = bytes.lastIndexOf(QUOTE, tape.entries[value + START] - quote - 1);
  let start = end;
  // A quote inside a key has a backslash before it, and the one that opens the key cannot have.
  do start = bytes.lastIndexOf(QUOTE, start - 1); while (bytes[start - 1] === BACKSLASH);
  return [start + 1, end];
}
