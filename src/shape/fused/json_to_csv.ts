import type { CsvWriter } from "../../csv/write/writer.ts";
import type { JsonScanner } from "../../json/scan/scanner.ts";
import { spanOf } from "../../json/scan/spans.ts";
import { NEXT, type Tape } from "../../json/scan/tape.ts";
import type { InputWindow } from "../../text/window.ts";
import type { Table } from "../flatten/table.ts";
import type { Plan } from "../plan.ts";
import { MAX_CELL_DEPTH } from "./json_cell.ts";
import { JsonToCsvLoop } from "./json_to_csv_loop.ts";
import { Patience } from "./patience.ts";
import { MAX_PLACE_DEPTH, RecordGraph } from "./record_graph.ts";

/** The loop reserves several times the window, so it leaves large records alone. */
const MAX_WINDOW = 1024 * 1024;
/** Where keys come in any order, the loop tries gaps in vain so often that it is the slower way. */
const BYTES_PER_DETOUR = 6;

/**
 * Takes turns with the general engine. The scanner pauses after a record, the fused loop writes as
 * many of the next as it can, and the first that it cannot is scanned, written and then learnt.
 */
export class FusedJsonToCsv {
  readonly #scanner: JsonScanner;
  readonly #table: Table;
  readonly #writer: CsvWriter;
  readonly #plan: Plan<unknown>;
  readonly #graph: RecordGraph;
  readonly #patience = new Patience();
  #loop: JsonToCsvLoop | undefined;
  /** How much of the input had come when the loop last stopped. */
  #stoppedIn = -1;

  constructor(scanner: JsonScanner, table: Table, writer: CsvWriter, plan: Plan<unknown>) {
    this.#scanner = scanner;
    this.#table = table;
    this.#writer = writer;
    this.#plan = plan;
    this.#graph = new RecordGraph(table.layout.shape, (tag) => table.columnOf(tag));
  }

  /** Goes on after a tape whose records are written. It yields whenever the writer has to be drained. */
  *follow(tape: Tape): Generator<void> {
    const scanner = this.#scanner;
    const table = this.#table;
    if (table.plainWidth < 2) return void (scanner.recordsToPause = -1);
    if (scanner.recordsToPause < 0) scanner.recordsToPause = Patience.firstWait;
    if (scanner.recordsToPause > 0) return;
    const { boundary } = scanner;
    const { depth, recordSize } = this.#plan.limits;
    const { source } = tape;
    const output = this.#writer.direct;
    const fits = source.length <= Math.min(recordSize, MAX_WINDOW) &&
      scanner.depth + MAX_PLACE_DEPTH + MAX_CELL_DEPTH < depth;
    if (!boundary || !output || !fits) {
      return void (scanner.recordsToPause = this.#patience.after(0, true));
    }

    let last = 0;
    while (tape.entries[last + NEXT] < tape.complete) last = tape.entries[last + NEXT];
    const record = spanOf(tape, last);
    // A record that the end of a chunk had cut is no miss.
    const hasMissed = this.#stoppedIn === (source as InputWindow).offset + source.length;
    if (hasMissed || !this.#loop) this.#graph.learn(record);
    const loop = this.#loop ??= new JsonToCsvLoop(output, table.plainWidth, this.#plan.warnings);
    let written = 0;
    loop.detours = 0;
    for (let { at } = boundary;; at = loop.at) {
      const isFull = loop.run(
        this.#graph.start,
        source,
        at,
        boundary.isInArray,
        source.bytes[record.start],
      );
      scanner.skipRecords(loop.count, loop.at, loop.lines);
      table.skipRecords(loop.count);
      written += loop.count;
      if (!isFull) break;
      yield;
    }
    this.#stoppedIn = (source as InputWindow).offset + source.length;
    const isSlower = loop.detours * BYTES_PER_DETOUR > loop.at - boundary.at;
    scanner.recordsToPause = this.#patience.after(isSlower ? -written : written, hasMissed);
  }
}
