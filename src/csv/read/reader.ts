import { CR, encode, LF } from "../../text/bytes.ts";
import { type Chunk, Decoder } from "../../text/decoder.ts";
import { type Position, RowstreamError } from "../../text/error.ts";
import type { Limits } from "../../text/limits.ts";
import type { Warnings } from "../../text/warnings.ts";
import { InputWindow } from "../../text/window.ts";
import { CellReader } from "./cell_reader.ts";
import { typeColumns } from "../detect/columns.ts";
import { type Dialect, givenDialect } from "../dialect.ts";
import { uniqueNames } from "./header.ts";
import { type CsvInputOptions, givenType } from "./options.ts";
import { RowReader } from "./rows.ts";
import { FIRST_ROWS, sniff, warnOfDialect } from "../detect/sniff.ts";
import { TypeSurvey } from "../detect/type_survey.ts";

/**
 * Chunks in, rows out. It holds the input up to the first line end past the look-ahead, learns the
 * dialect and the types from exactly that much, and then reads from the start.
 */
export class CsvReader {
  /** Known once the look-ahead is full. */
  dialect: Dialect | undefined;
  readonly #window = new InputWindow();
  readonly #decoder: Decoder;
  readonly #options: CsvInputOptions;
  readonly #limits: Required<Limits>;
  readonly #warnings: Warnings;
  readonly #needsTypes: boolean;
  #lookahead: number;
  /** No line end lies between the look-ahead and this index. */
  #searched = 0;
  #cells: CellReader | undefined;

  constructor(
    options: CsvInputOptions,
    lookahead: number,
    limits: Required<Limits>,
    warnings: Warnings,
  ) {
    this.#options = options;
    this.#limits = limits;
    this.#warnings = warnings;
    this.#needsTypes = !options.exact && givenType(options, "*") === "auto";
    const isGiven = options.exact || (!this.#needsTypes && options.delimiter !== undefined);
    this.#lookahead = isGiven && lookahead < Infinity ? options.lookahead ?? 0 : lookahead;
    this.#decoder = new Decoder(this.#window, options.encoding, warnings, () => this.#locateEnd());
  }

  /** Yields whenever there may be rows. They have to be read to the last before it is resumed. */
  write(chunk: Chunk): Generator<CellReader, void, void> {
    if (this.#lookahead === Infinity) this.#window.reserve(chunk?.length ?? 0);
    return this.#afterEach(this.#decoder.write(chunk));
  }

  end(): Generator<CellReader, void, void> {
    return this.#afterEach(this.#decoder.end());
  }

  /** Ends the input after its last whole character. */
  truncate(): Generator<CellReader, void, void> {
    return this.#afterEach(this.#decoder.end(true));
  }

  *#afterEach(appends: Iterable<void>): Generator<CellReader, void, void> {
    for (const _ of appends) {
      const cells = this.#cells ??= this.#start();
      if (cells === undefined) continue;
      yield cells;
      if (!this.#window.closed) cells.rows.scanner.release();
    }
  }

  #locateEnd(): Position {
    const window = this.#window;
    if (this.#cells) return this.#cells.rows.scanner.locate(window.length);
    const { line, column } = window.locate({ index: 0, line: 1, column: 1 }, window.length, true);
    return { line, column, offset: window.offset + window.length };
  }

  #start(): CellReader | undefined {
    for (let sample; (sample = this.#sample()); this.#lookahead = 2 * sample.length) {
      let [dialect, survey] = this.#survey(sample, FIRST_ROWS);
      if (!survey.isEven) [dialect, survey] = this.#survey(sample, Infinity);
      const { recordSize } = this.#limits;
      const isFull = sample.length > recordSize;
      if (survey.isEnough || (isFull && survey.hasHeader)) {
        return this.#open(this.dialect = dialect, survey);
      }
      if (!isFull) continue;
      const found = `There is no header in the first ${recordSize} bytes`;
      throw new RowstreamError("limit", found, {}, (as) => `Raise ${as("limits.recordSize")}`);
    }
  }

  /** The input up to the first line end past the look-ahead, once that has come. */
  #sample(): InputWindow | undefined {
    const window = this.#window;
    if (window.closed) return window;
    const { bytes, length } = window;
    const { eol } = givenDialect(this.#options);
    const last = eol === undefined ? -1 : encode(eol).at(-1);
    // Past this, the row is too long, and the second reading says so.
    const most = this.#lookahead + this.#limits.recordSize + 1;
    for (let at = Math.max(this.#lookahead, this.#searched); at < length; at++) {
      if (bytes[at] !== LF && bytes[at] !== CR && bytes[at] !== last && at < most) continue;
      const sample = new InputWindow();
      sample.writeSpan(window, 0, at + 1);
      sample.seal(window.asciiFrom === 0);
      sample.offset = window.offset;
      this.#searched = at + 1;
      return sample;
    }
    this.#searched = length;
  }

  #survey(sample: InputWindow, maxRows: number): [Dialect, TypeSurvey] {
    const options = this.#options;
    const dialect = sniff(sample, options, maxRows, this.#limits);
    return [dialect, new TypeSurvey(sample, dialect, options, this.#needsTypes, this.#limits)];
  }

  #open(dialect: Dialect, survey: TypeSurvey): CellReader {
    const options = this.#options;
    const { exact = false, header = true } = options;
    const { tallies, quotesAll } = survey;
    const warnings = this.#warnings;
    warnOfDialect(dialect, options, this.#window, warnings);
    const rows = new RowReader(this.#window, dialect, options, this.#limits, warnings);
    const given = [...rows.readHeader() ?? []];
    if (header === false) { for (const i of tallies.keys()) given.push(String(i)); }
    if (given.length === 0 && !exact) warnings.send("no-match", "Input is empty");
    while (!exact && given.at(-1) === "" && given.length > 1 && tallies[given.length - 1].isEmpty) {
      given.pop();
      rows.warnOfTrailingSeparator();
    }
    const columns = typeColumns(
      uniqueNames(given, exact, warnings),
      survey,
      dialect,
      options,
      warnings,
    );
    rows.width = columns.length;
    rows.dropsHeaders = columns.some(({ type }) => type === "number" || type === "boolean");
    return new CellReader(rows, columns, quotesAll, options, this.#limits, warnings);
  }
}
