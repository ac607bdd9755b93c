import * as cellTypes from "../../csv/cell_type.ts";
import { CellWriter } from "../../csv/write/cell_writer.ts";
import * as plain from "../../csv/write/plain_cells.ts";
import type { DirectOutput } from "../../csv/write/writer.ts";
import { unescape } from "../../json/scan/strings.ts";
import { endOfString } from "../../json/scan/tokens.ts";
import { Cell } from "../../rows/cell.ts";
import { ByteBuffer } from "../../text/buffer.ts";
import { copy, SPACE } from "../../text/bytes.ts";
import { type WarningCode, Warnings } from "../../text/warnings.ts";

const { classify, CODE, TEXT } = cellTypes;
const { BY_FIRST_BYTE, ORDINARY, SUSPECT, writeEscaped } = plain;

/** Sends nothing, but notes that a warning is due. */
class DueWarnings extends Warnings {
  isDue = false;
  readonly #real: Warnings;

  constructor(real: Warnings) {
    super();
    this.#real = real;
  }

  override isNew(code: WarningCode, subject?: unknown): boolean {
    this.isDue ||= this.#real.wouldBeNew(code, subject);
    return false;
  }
}

/** Writes the strings that the fused loop does not: those with escapes, or with ends that need care. */
export class OddStrings {
  /** After a `write`: the end of the cell. */
  end = 0;
  readonly #scratch = new ByteBuffer();
  readonly #cell = new Cell();
  readonly #warnings: DueWarnings;
  readonly #writer: CellWriter;
  readonly #delimiter: number;

  constructor({ settings, quoter }: DirectOutput, warnings: Warnings) {
    this.#warnings = new DueWarnings(warnings);
    this.#writer = new CellWriter(this.#scratch, settings, quoter, this.#warnings);
    this.#delimiter = settings.delimiter.charCodeAt(0);
  }

  /**
   * Returns the index after the string whose text begins at `start`. It is -1 if that is invalid, or
   * if a warning is due: only the general engine knows whether the rest of the record is valid.
   */
  write(source: ByteBuffer, start: number, column: number, out: DataView, to: number): number {
    const { bytes, view } = source;
    const end = endOfString(bytes, view, start);
    if (end < 0) return -1;
    if (column < 0) return end + 1;
    const hint = BY_FIRST_BYTE[bytes[start]];
    if (hint !== SUSPECT && bytes[end - 1] > SPACE) {
      const type = hint === ORDINARY ? TEXT : classify(bytes, start, end);
      this.end = writeEscaped(
        view,
        start,
        end,
        this.#delimiter,
        type !== TEXT && type !== CODE,
        out,
        to,
      );
      if (this.end >= 0) return end + 1;
    }
    if (!unescape(source, start, end, this.#cell.buffer())) return -1;
    const scratch = this.#scratch;
    scratch.length = 0;
    this.#warnings.isDue = false;
    this.#writer.column = column;
    this.#writer.write(this.#cell.setWritten("string"));
    this.end = copy(scratch.view, 0, scratch.length, out, to);
    return this.#warnings.isDue ? -1 : end + 1;
  }
}
