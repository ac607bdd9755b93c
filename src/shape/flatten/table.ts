import * as taped from "../../json/scan/tape.ts";
import { Tape } from "../../json/scan/tape.ts";
import { OPEN_BRACE } from "../../text/bytes.ts";
import { type Advice, show } from "../../text/error.ts";
import { type Limits, pastLimit } from "../../text/limits.ts";
import type { Warnings } from "../../text/warnings.ts";
import { chooseColumns, type Column, isHollow } from "./columns.ts";
import { Finisher } from "./finisher.ts";
import { Layout } from "./layout.ts";
import type { TableOptions } from "./options.ts";
import { type RecordCheck, recordCheck } from "./record_check.ts";
import { RowBuilder } from "./row_builder.ts";
import { type Sightings, Survey } from "./survey.ts";
import { Unwinder } from "./unwinder.ts";

const { ARRAY, EMPTY_ARRAY, END, ENTRY_SIZE, JSON_TEXT, KIND_MASK, NEXT, NULL, START, TAG } = taped;

/** Where rows go: a CSV writer, or any other format's. */
export interface RowSink {
  /** Called once, before any row. */
  start(names: readonly string[], withHeader: boolean): void;
  /** `cells` has for each column an entry of `tape` that has no children, or -1 for none. */
  row(tape: Tape, cells: Int32Array, record: number): void;
  /** Whether the table should pause, so that what was written can be handed on. */
  readonly isFull: boolean;
}

const MAX_BETWEEN = 16;

type Pauses = Generator<void, void, void>;

/**
 * Turns taped records into rows. It holds the records of the look-ahead, chooses the columns from
 * them, and from then on writes each record as it comes.
 */
export class Table {
  readonly layout: Layout;
  readonly survey: Survey;
  readonly #sink: RowSink;
  readonly #options: TableOptions;
  readonly #limits: Required<Limits>;
  readonly #warnings: Warnings;
  readonly #check: RecordCheck | undefined;
  readonly #unwinder: Unwinder;
  /** What is left of the look-ahead. */
  #lookahead: number;
  #held: Tape | undefined = new Tape();
  #columns: Column[] = [];
  #row!: RowBuilder;
  #finisher: Finisher | undefined;
  #received = 0;
  /** The entry of the record whose further rows the unwinder has, or -1. */
  #unwinding = -1;

  /** `lookahead` is in bytes of records. */
  constructor(
    sink: RowSink,
    options: TableOptions,
    lookahead: number,
    limits: Required<Limits>,
    warnings: Warnings,
  ) {
    this.layout = new Layout(options, limits);
    this.survey = new Survey(this.layout);
    this.#sink = sink;
    this.#options = options;
    this.#limits = limits;
    this.#warnings = warnings;
    this.#check = recordCheck(this.layout, options);
    this.#unwinder = new Unwinder(this.layout, options.unwindMode === "zip");
    this.#lookahead = this.layout.discoversColumns ? lookahead : 0;
  }

  /** Takes the columns from a survey of all the records, so that there is no look-ahead. */
  adopt(sightings: Sightings): void {
    this.survey.adopt(sightings);
    this.#lookahead = 0;
  }

  /** Takes the whole records of a tape. It pauses whenever the sink is full. */
  *add(tape: Tape): Pauses {
    let entry = 0;
    if (this.#held) {
      entry = this.#hold(tape, this.#held);
      if (this.#lookahead > 0) return;
      yield* this.#settle(this.#held);
    }
    while ((entry = this.#write(tape, entry, false)) >= 0) yield;
  }

  *end(): Pauses {
    if (this.#held) yield* this.#settle(this.#held);
    if (this.#received === 0) return;
    const { rules, used, root } = this.layout;
    if (this.#columns.length === 0 && !this.#options.exact) {
      this.#warnings.send("no-match", "No record has a value, so the table has no columns");
    }
    for (const rule of rules.all) {
      if (used.has(rule) || root.columns.some((own) => own === rule)) continue;
      const [first, ...rest] = rule.name.split(this.layout.separator);
      const advice: Advice | undefined = rest.length > 0 && root.children.has(first)
        ? (option) => `If it lies in an array, put "*" for the index or set ${option("unwind")}`
        : undefined;
      this.#warnings.send("no-match", `No record has ${show(rule.name)}`, {}, advice);
    }
  }

  /** Copies records until the look-ahead is full, and returns the entry after them. */
  #hold(tape: Tape, held: Tape): number {
    const { entries, complete } = tape;
    let entry = 0;
    let last = 0;
    let first = 0;
    do {
      this.#received++;
      this.#check?.(tape, entry, this.#received);
      // Records that lie side by side are copied at once, but not the input that a path skips.
      if (entries[entry + START] - entries[last + END] > MAX_BETWEEN) {
        held.append(tape, first, last);
        first = entry;
      }
      last = entry;
      entry = entries[entry + NEXT];
      // An empty string that came as a value has no bytes, but it too has to count.
      this.#lookahead -= Math.max(
        entries[last + END] - entries[last + START],
        (entry - last) / ENTRY_SIZE,
      );
    } while (entry < complete && this.#lookahead > 0);
    held.append(tape, first, last);
    this.survey.observe(tape, 0, entry);
    return entry;
  }

  *#settle(held: Tape): Pauses {
    const { layout, survey: { tags } } = this;
    const options = this.#options;
    const columns = this.#columns = chooseColumns(layout, tags, options, this.#warnings);
    if (options.lateColumns === "collect") columns.push({ name: "_extra" });
    if (columns.length > this.#limits.columns) throw pastLimit("columns", this.#limits.columns);
    this.#held = undefined;
    this.#row = new RowBuilder(layout, columns, options, this.#warnings);
    this.#row.needsFinishing = Finisher.isNeededFor(columns, options);
    const kinds = tags.filter((tag) => layout.fieldOf(tag) === layout.root).map((tag) =>
      tag & KIND_MASK
    );
    const areArrays = options.columns === undefined &&
      (kinds.includes(ARRAY) || kinds[0] === EMPTY_ARRAY) &&
      kinds.every((kind) => kind === ARRAY || isHollow(kind));
    if (areArrays && holdsOnlyObjects(held)) {
      const found = "Each record is an array of objects, and gives one row of JSON cells";
      const advice: Advice = (option) =>
        `For a row per object, end ${option("select")} with ".*", or give a stream ${
          option("batch")
        }`;
      this.#warnings.send("wrapped-records", found, {}, advice);
    }
    const hasHeader = options.header === undefined ? !areArrays : options.header !== false;
    this.#sink.start(
      columns.map(({ name }) => name),
      hasHeader && columns.length + tags.length > 0,
    );
    for (let entry = 0; (entry = this.#write(held, entry, true)) >= 0;) yield;
  }

  /** Writes rows until the sink is full. Returns the entry to go on from, or -1 at the end. */
  #write(tape: Tape, from: number, wasHeld: boolean): number {
    const { entries, complete } = tape;
    const row = this.#row;
    const sink = this.#sink;
    for (let entry = from; entry < complete;) {
      row.clear();
      if (this.#unwinding < 0) {
        row.record++;
        if (!wasHeld) this.#received++;
        if (!wasHeld) this.#check?.(tape, entry, row.record);
        if (row.place(tape, entry)) this.#startUnwinding(tape, entry);
      } else if (!this.#options.unwindBlank) row.place(tape, entry);
      if (this.#unwinding >= 0) {
        row.placeElements(tape, this.#unwinder.cursors, this.#options.unwindBlank === true);
        if (!this.#unwinder.next()) this.#unwinding = -1;
      }
      this.#emit(tape, entry, row);
      if (this.#unwinding < 0) entry = entries[entry + NEXT];
      if (sink.isFull) return entry;
    }
    return -1;
  }

  #startUnwinding(tape: Tape, record: number): void {
    const { unwindRows } = this.#limits;
    this.#unwinding = record;
    if (this.#unwinder.start(tape.entries, record) <= unwindRows) return;
    const at = { ...tape.locate?.(tape.entries[record + START]), record: this.#row.record };
    throw pastLimit("unwindRows", unwindRows, at);
  }

  #emit(from: Tape, record: number, row: RowBuilder): void {
    let tape = from;
    let { cells } = row;
    if (row.needsFinishing) {
      const finisher = this.#finisher ??= new Finisher(
        this.layout,
        this.#columns,
        this.#options,
        this.#limits,
        this.#warnings,
      );
      finisher.finish(from, record, row);
      ({ tape, cells } = finisher);
    }
    if (this.#options.emptyRecords === "drop" && isBlank(tape, cells)) return;
    this.#sink.row(tape, cells, row.record);
  }
}

/** Whether the first record has children, and each is an object that stays in one cell. */
function holdsOnlyObjects({ entries, source }: Tape): boolean {
  let entry = ENTRY_SIZE;
  while (entry < entries[NEXT] && source.bytes[entries[entry + START]] === OPEN_BRACE) {
    if ((entries[entry + TAG] & KIND_MASK) !== JSON_TEXT) return false;
    entry += ENTRY_SIZE;
  }
  return entry > ENTRY_SIZE && entry === entries[NEXT];
}

function isBlank(tape: Tape, cells: Int32Array): boolean {
  return cells.every((entry) => entry < 0 || tape.kind(entry) === NULL);
}
