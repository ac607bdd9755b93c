import * as taped from "../../json/scan/tape.ts";
import type { Tape } from "../../json/scan/tape.ts";
import type { TapeRow } from "../../json/scan/tape_row.ts";
import type { RowSink } from "../../rows/sink.ts";
import { OPEN_BRACE } from "../../text/bytes.ts";
import type { Plan } from "../plan.ts";
import { chooseColumns, isHollow } from "./columns.ts";
import { childrenOf } from "./containers.ts";
import { EarlyRows } from "./early_rows.ts";
import { Layout } from "./layout.ts";
import { Lookahead } from "./lookahead.ts";
import type { TableOptions } from "./options.ts";
import { type RecordCheck, recordCheck } from "./record_check.ts";
import { RowMaker } from "./row_maker.ts";
import { type Sightings, Survey } from "./survey.ts";
import { warnOfUnmet } from "./unmet.ts";

const { ARRAY, EMPTY_ARRAY, JSON_TEXT, KIND_MASK, NEXT, START } = taped;

type Pauses = Generator<void, void, void>;

/**
 * Turns taped records into rows. It holds the records of the look-ahead, chooses the columns from
 * them, and from then on writes each record as it comes.
 */
export class Table {
  readonly layout: Layout;
  readonly #sink: RowSink;
  readonly #plan: Plan<TableOptions>;
  readonly #survey: Survey;
  readonly #maker: RowMaker;
  readonly #check: RecordCheck | undefined;
  /** Undefined once the columns are fixed. */
  #lookahead: Lookahead | undefined;
  #early: EarlyRows | undefined;
  #width = 0;
  /** How many records were checked, and how many have had rows made of them. */
  #received = 0;
  #made = 0;
  #rowsLeft: number;
  #startsWithObjects = false;
  /** Whether the records come from JSON text, whose readers have no `batch` to advise. */
  isOfText = false;

  /** With the `sightings` of a survey of all the records, there is no look-ahead. */
  constructor(sink: RowSink, plan: Plan<TableOptions>, sightings?: Sightings) {
    const layout = this.layout = new Layout(plan);
    this.#sink = sink;
    this.#plan = plan;
    this.#survey = new Survey(layout);
    this.#maker = new RowMaker(layout, plan);
    this.#check = recordCheck(layout, plan.options);
    this.#rowsLeft = plan.options.limit ?? Infinity;
    if (sightings) this.#survey.adopt(sightings);
    const size = layout.discoversColumns && !sightings ? plan.lookahead : 0;
    this.#lookahead = new Lookahead(this.#survey, size, plan);
  }

  /** Whether the header and as many rows as `limit` asks for are written. */
  get isDone(): boolean {
    return this.#rowsLeft === 0 && this.#lookahead === undefined;
  }

  /** The number of columns if they are fixed, and each record is one row of its own spans. Else 0. */
  get plainWidth(): number {
    const isPlain = !this.#lookahead && !this.#check && this.#rowsLeft === Infinity &&
      !this.#maker.builder.needsFinishing && this.#plan.options.emptyRecords !== "drop";
    return isPlain ? this.#width : 0;
  }

  columnOf(tag: number): number | undefined {
    return this.#maker.builder.columnOf(tag);
  }

  /** The number of records so far, if the columns are fixed and no `limit` counts the rows. */
  get steadyRecords(): number | undefined {
    return this.#lookahead || this.#rowsLeft < Infinity ? undefined : this.#made;
  }

  /** Counts records that a fast path has written to the sink. */
  skipRecords(count: number): void {
    this.#received += count;
    this.#made += count;
  }

  /** Takes the whole records of a tape. It yields whenever the sink has to be drained. */
  *add(tape: Tape): Pauses {
    let entry = 0;
    if (this.#lookahead) {
      entry = this.#lookAt(tape, this.#lookahead);
      if (!this.#lookahead.isFull) return;
      yield* this.#fixColumns(this.#lookahead);
    }
    while ((entry = this.#write(tape, entry)) >= 0) yield;
  }

  /** Hands over the records that are held so far, for a caller that keeps them elsewhere. */
  takeHeld(): Tape[] {
    return this.#lookahead?.held.splice(0) ?? [];
  }

  /** Ends the look-ahead, and writes records that {@link takeHeld} has handed over. */
  *restore(tape: Tape): Pauses {
    if (this.#lookahead) yield* this.#fixColumns(this.#lookahead);
    yield* this.add(tape);
  }

  *end(): Pauses {
    if (this.#lookahead) yield* this.#fixColumns(this.#lookahead);
    if (this.#received === 0) return;
    const { options, warnings } = this.#plan;
    if (this.#width === 0 && !options.exact) {
      warnings.send("no-match", "No record has a value, so the table has no columns");
    }
    warnOfUnmet(this.layout, warnings);
  }

  /** Takes records until the look-ahead is full, and returns the entry after them. */
  #lookAt(tape: Tape, lookahead: Lookahead): number {
    let entry = 0;
    if (this.#received === 0) this.#startsWithObjects = holdsOnlyObjects(tape);
    do {
      this.#received++;
      this.#check?.(tape, entry, this.#received);
      lookahead.add(tape, entry);
      // The last record of the look-ahead is still the current one when its rows are written.
      if (lookahead.isFull) break;
      if (tape.values) lookahead.holdRows(this.#finishEarly(tape, entry).size);
      entry = tape.entries[entry + NEXT];
    } while (entry < tape.complete);
    if (!tape.values) lookahead.hold(tape, entry);
    return entry;
  }

  #finishEarly(tape: Tape, entry: number): EarlyRows {
    const maker = this.#maker;
    const early = this.#early ??= new EarlyRows(this.layout, maker.finisher);
    if (early.extend(this.#survey.tags) || this.#made === 0) maker.setColumns([...early.columns]);
    this.#made++;
    do {
      const { entries } = maker.make(tape, entry, this.#made);
      early.add(maker.origin!, maker.place!, entries);
    } while (maker.hasMore);
    return early;
  }

  *#fixColumns({ held }: Lookahead): Pauses {
    const { options } = this.#plan;
    const { tags } = this.#survey;
    const columns = chooseColumns(this.layout, tags, this.#plan);
    const areArrays = this.#areArrays();
    const hasHeader = options.header === undefined ? !areArrays : options.header !== false;
    this.#lookahead = undefined;
    this.#width = columns.length;
    this.#maker.setColumns(columns);
    this.#sink.start(
      columns.map(({ name }) => name),
      hasHeader && columns.length + tags.length > 0,
    );
    if (this.#early) {
      const { row } = this.#maker;
      row.entries = new Int32Array(columns.length);
      for (row.record of this.#early.replay(columns, row.entries)) {
        if (this.#rowsLeft > 0) this.#emit(row);
        if (this.#sink.isFull) yield;
      }
      this.#early = undefined;
    }
    for (let tape; (tape = held.shift());) {
      for (let entry = 0; (entry = this.#write(tape, entry)) >= 0;) yield;
    }
  }

  /** Whether the records are arrays, which get no header. It warns if they look like lists. */
  #areArrays(): boolean {
    const { layout } = this;
    const kinds = this.#survey.tags
      .filter((tag) => layout.fieldOf(tag) === layout.root)
      .map((tag) => tag & KIND_MASK);
    const areArrays = this.#plan.options.columns === undefined &&
      (kinds.includes(ARRAY) || kinds[0] === EMPTY_ARRAY) &&
      kinds.every((kind) => kind === ARRAY || isHollow(kind));
    if (areArrays && this.#startsWithObjects) {
      this.#plan.warnings.send(
        "wrapped-records",
        "Each record is an array of objects, and gives one row of JSON cells",
        {},
        (option) =>
          this.isOfText
            ? `For a row per object, end ${
              option("select")
            } with ".*", or with ".*.*" if it names their array`
            : `For a row per object, pass the objects themselves, or give a stream ${
              option("batch")
            }`,
      );
    }
    return areArrays;
  }

  /** Writes rows until the sink is full. Returns the entry to go on from, or -1 at the end. */
  #write(tape: Tape, from: number): number {
    const { entries, complete } = tape;
    const maker = this.#maker;
    for (let entry = from; entry < complete && this.#rowsLeft > 0;) {
      if (!maker.hasMore && ++this.#made > this.#received) {
        this.#received++;
        this.#check?.(tape, entry, this.#received);
      }
      maker.release();
      this.#emit(maker.make(tape, entry, this.#made));
      if (!maker.hasMore) entry = entries[entry + NEXT];
      if (this.#sink.isFull) return entry;
    }
    return -1;
  }

  #emit(row: TapeRow): void {
    if (this.#plan.options.emptyRecords === "drop" && row.entries.every((_, i) => row.isEmpty(i))) {
      return;
    }
    this.#rowsLeft--;
    this.#sink.row(row);
  }
}

/** Whether the first record has children, and each is an object that stays in one cell. */
function holdsOnlyObjects(tape: Tape): boolean {
  const children = tape.kind(0) === ARRAY ? childrenOf(tape, 0) : [];
  return children.length > 0 &&
    children.every((entry) =>
      tape.kind(entry) === JSON_TEXT &&
      tape.source.bytes[tape.entries[entry + START]] === OPEN_BRACE
    );
}
