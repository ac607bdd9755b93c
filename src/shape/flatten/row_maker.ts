import * as taped from "../../json/scan/tape.ts";
import type { Tape } from "../../json/scan/tape.ts";
import { TapeRow } from "../../json/scan/tape_row.ts";
import { show } from "../../text/error.ts";
import { pastLimit } from "../../text/limits.ts";
import { newIntegers } from "../../text/slab.ts";
import type { Plan } from "../plan.ts";
import type { Column } from "./columns.ts";
import { Finisher, type Origin, type RowPlace } from "./finisher.ts";
import type { Layout } from "./layout.ts";
import type { TableOptions } from "./options.ts";
import { RowBuilder } from "./row_builder.ts";
import { movedArrays, Unwinder } from "./unwinder.ts";

const { START } = taped;

/** Makes the rows of one record after another: it unwinds, places and finishes them. */
export class RowMaker {
  /** The row that was made last. */
  readonly row: TapeRow = new TapeRow();
  /** The record of that row and its place there, if it was finished. */
  origin: Origin | undefined;
  place: RowPlace | undefined;
  /** Whether that record has further rows. */
  hasMore = false;
  builder!: RowBuilder;
  readonly #layout: Layout;
  readonly #plan: Plan<TableOptions>;
  readonly #unwinder: Unwinder;
  #finisher: Finisher | undefined;
  #finished: Int32Array | undefined;

  constructor(layout: Layout, plan: Plan<TableOptions>) {
    this.#layout = layout;
    this.#plan = plan;
    this.#unwinder = new Unwinder(layout, plan.options.unwindMode === "zip");
  }

  get finisher(): Finisher {
    return this.#finisher ??= new Finisher(this.#layout, this.#plan);
  }

  setColumns(columns: readonly Column[]): void {
    this.builder = new RowBuilder(this.#layout, columns, this.#plan);
    this.#finished = undefined;
  }

  /** Makes the first row of the record at `entry`, or the next if it `hasMore`. */
  make(tape: Tape, entry: number, number: number): TapeRow {
    const { row } = this;
    const builder = this.builder;
    const blanks = this.hasMore && this.#plan.options.unwindBlank === true;
    builder.clear();
    builder.record = row.record = number;
    const unwinds = blanks || builder.place(tape, entry);
    if (unwinds && !this.hasMore) this.#startUnwinding(tape, entry, number);
    if (unwinds) builder.placeElements(tape, this.#unwinder.cursors, blanks);
    row.tape = tape;
    row.entries = builder.cells;
    if (builder.needsFinishing) {
      if (this.origin?.number !== number) this.origin = { tape, entry, number };
      row.tape = this.finisher.tape;
      row.entries = this.#finished ??= newIntegers(builder.cells.length);
      const cursors = unwinds ? this.#unwinder.cursors : [];
      this.place = { cursors, moved: blanks ? movedArrays(cursors) : undefined };
      this.finisher.finish(this.origin, builder, this.place, row.entries);
    }
    this.hasMore = unwinds && this.#unwinder.next();
    return row;
  }

  /** Forgets the cells of the rows that were finished so far. */
  release(): void {
    this.#finisher?.tape.clear();
  }

  #startUnwinding(tape: Tape, entry: number, record: number): void {
    const { limits: { unwindRows }, options, warnings } = this.#plan;
    const isKnown = this.#unwinder.multiplied !== undefined;
    const rows = this.#unwinder.start(tape.entries, entry);
    const pair = !isKnown && options.unwind === true && this.#unwinder.multiplied;
    if (rows <= unwindRows && !pair) return;
    const at = { ...tape.locate?.(tape.entries[entry + START]), record };
    if (!pair || rows > unwindRows) throw pastLimit("unwindRows", unwindRows, at);
    const [first, second] = pair.map(({ name }) => name);
    warnings.send(
      "ambiguous",
      `Each element of ${show(first)} and ${
        show(second)
      } meets each of the other, so one record gives ${rows} rows`,
      at,
      (option) =>
        `Set ${option("unwind", first)} for one array, or ${
          option("unwindMode", "zip")
        } to put them side by side. Linked tables keep them apart`,
    );
  }
}
