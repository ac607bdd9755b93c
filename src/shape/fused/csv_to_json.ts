import type { CsvRow } from "../../csv/read/csv_row.ts";
import type { ListWriter } from "../../json/write/list_writer.ts";
import { PIECE_SIZE } from "../../text/buffer.ts";
import type { Root } from "../nest/nest.ts";
import { CsvToJsonLoop } from "./csv_to_json_loop.ts";
import { Patience } from "./patience.ts";
import { RecordTemplate } from "./record_template.ts";

/** Takes turns with the general engine: after one of its rows, the loop writes as many as it can. */
export class FusedCsvToJson {
  readonly row: CsvRow;
  readonly #root: Root;
  readonly #list: ListWriter;
  readonly #indent: string;
  readonly #recordSize: number;
  readonly #patience = new Patience();
  #loop: CsvToJsonLoop | undefined;
  /** Rows that the general engine is to take before the next try. */
  #wait = Patience.firstWait;

  constructor(row: CsvRow, root: Root, list: ListWriter, indent: string, recordSize: number) {
    this.row = row;
    this.#root = root;
    this.#list = list;
    this.#indent = indent;
    this.#recordSize = recordSize;
  }

  /** Goes on after a row that has been written, up to the record numbered `limit`. */
  follow(limit: number): void {
    if (--this.#wait > 0) return;
    const { rows } = this.row.reader;
    const list = this.#list;
    const at = rows.scanner.nextStart;
    const end = Math.min(rows.plainEnd, at + Math.min(PIECE_SIZE, this.#recordSize));
    if (end <= at || list.isFull || rows.count < rows.width) return;
    const loop = this.#loop ??= this.#start();
    if (loop === undefined) return void (this.#wait = Infinity);
    loop.run(at, end, limit - rows.record, list.out);
    list.commit();
    if (loop.count > 0) rows.skip(loop);
    // A row that is longer than the loop's reach would be tried in vain, again and again.
    const isInVain = loop.count === 0 && end < rows.plainEnd;
    this.#wait = this.#patience.after(loop.count, loop.hasMissed || isInVain);
  }

  #start(): CsvToJsonLoop | undefined {
    const { reader } = this.row;
    const { separator, after } = this.#list.framing;
    if (!reader.rows.scanner.isOrdinary || reader.columns.length < 2) return undefined;
    const template = new RecordTemplate(this.#root, reader, this.#indent, separator, after);
    return template.isFixed ? new CsvToJsonLoop(this.row, template, this.#indent) : undefined;
  }
}
