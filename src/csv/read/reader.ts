import { isLabelled } from "../../rows/regions/summary.ts";
import type { Checkpoint, Stretch } from "../../rows/checkpoint.ts";
import { uniqueNames } from "../../rows/unique_names.ts";
import { CR, encode, LF } from "../../text/bytes.ts";
import { type Chunk, Decoder } from "../../text/decoder.ts";
import { type Position, RowstreamError, show } from "../../text/error.ts";
import type { Limits } from "../../text/limits.ts";
import type { Warnings } from "../../text/warnings.ts";
import { InputWindow } from "../../text/window.ts";
import { CellReader } from "./cell_reader.ts";
import { typeColumns } from "../detect/columns.ts";
import { findLayout, type Layout } from "../detect/layout.ts";
import { warnOfEmptyObject, warnOfFooter, warnOfLayout } from "../detect/layout_warnings.ts";
import { sampleRows, summariesOf } from "../detect/sample.ts";
import { FIRST_ROWS, sniff } from "../detect/sniff.ts";
import { TypeSurvey } from "../detect/type_survey.ts";
import { givenDialect } from "../dialect.ts";
import { parseLineRanges } from "../line_ranges.ts";
import { type CsvInputOptions, findsRegions, setAuto } from "./options.ts";
import { RowReader } from "./rows.ts";

/** A cell such as `="007"`, bare or in quotes, is sought in this many bytes. */
const EXCEL_TEXT = /(?:^|[,;\t|])(?:="|"="")/m;
const MAX_TEXT = 1024 * 1024;

/**
 * Chunks in, rows out. It holds the input up to the first line end past the look-ahead, learns the
 * dialect and the types from exactly that much, and then reads from the start.
 */
export class CsvReader {
  /** Known once the look-ahead is full. */
  layout: Layout | undefined;
  survey: TypeSurvey | undefined;
  cells: CellReader | undefined;
  readonly #window = new InputWindow();
  readonly #decoder: Decoder;
  readonly #options: CsvInputOptions;
  readonly #limits: Required<Limits>;
  readonly #warnings: Warnings;
  /** The last byte of an `eol` that was given, or -1. */
  readonly #lastOfEol: number;
  #lookahead: number;
  /** No line end lies between the look-ahead and this index. */
  #searched = 0;

  constructor(
    options: CsvInputOptions,
    lookahead: number,
    limits: Required<Limits>,
    warnings: Warnings,
  ) {
    this.#options = options;
    this.#limits = limits;
    this.#warnings = warnings;
    this.#lookahead = options.exact && lookahead < Infinity ? options.lookahead ?? 0 : lookahead;
    this.#lastOfEol = encode(givenDialect(options).eol ?? "").at(-1) ?? -1;
    // A bad range is refused at once.
    parseLineRanges(options.dropLines ?? "");
    const locateEnd = () => this.#locateEnd();
    this.#decoder = new Decoder(this.#window, options.encoding, warnings, locateEnd, options.auto);
  }

  /** The encoding of the input so far. */
  get encoding(): string {
    return this.#decoder.encoding;
  }

  checkpoint(): Checkpoint | undefined {
    const { cells } = this;
    const { canSkip, encoding, isUtf8 } = this.#decoder;
    const counts = canSkip ? cells?.rows.counts() : undefined;
    return counts && { ...counts, state: cells!.state + encoding, utf8: Number(isUtf8) };
  }

  skip(stretch: Stretch): void {
    this.#decoder.skip(stretch.last, stretch.utf8 > 0);
    this.cells!.rows.passOver(stretch);
  }

  /** Stops waiting for the look-ahead, if the whole lines so far hold a header and a row. */
  *idle(): Generator<CellReader, void, void> {
    if (this.cells) return;
    const window = this.#window;
    let end = window.length;
    while (end > 0 && !this.#endsLine(window.bytes[end - 1])) end--;
    const sample = this.#copy(end);
    const [layout, survey] = this.#survey(sample);
    if (!survey.isEnough) return;
    this.cells = this.#open(layout, survey, sample);
    yield* this.#afterEach([undefined]);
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
      const cells = this.cells ??= this.#start();
      if (cells === undefined) continue;
      yield cells;
      if (!this.#window.closed) cells.rows.release();
    }
  }

  #locateEnd(): Position {
    const window = this.#window;
    if (this.cells) return this.cells.rows.scanner.locate(window.length);
    const { line, column } = window.locate({ index: 0, line: 1, column: 1 }, window.length, true);
    return { line, column, offset: window.offset + window.length };
  }

  #start(): CellReader | undefined {
    for (let sample; (sample = this.#sample()); this.#lookahead = 2 * sample.length) {
      const [layout, survey] = this.#survey(sample);
      const { recordSize } = this.#limits;
      const isFull = sample.length > recordSize;
      if (survey.isEnough || (isFull && survey.hasHeader)) {
        return this.#open(layout, survey, sample);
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
    // Past this, the row is too long, and the second reading says so.
    const most = this.#lookahead + this.#limits.recordSize + 1;
    for (let at = Math.max(this.#lookahead, this.#searched); at < length; at++) {
      if (this.#endsLine(bytes[at]) || at >= most) return this.#copy(this.#searched = at + 1);
    }
    this.#searched = length;
  }

  #endsLine(byte: number): boolean {
    return byte === LF || byte === CR || byte === this.#lastOfEol;
  }

  #copy(length: number): InputWindow {
    const window = this.#window;
    const sample = new InputWindow();
    sample.writeSpan(window, 0, length);
    sample.seal(window.asciiFrom === 0);
    sample.offset = window.offset;
    return sample;
  }

  /** Judges by the first rows, and by all of them if those mislead or the tables are counted. */
  #survey(sample: InputWindow): [Layout, TypeSurvey] {
    for (
      let maxRows = this.#options.table === undefined ? FIRST_ROWS : Infinity;;
      maxRows = Infinity
    ) {
      const layout = this.#layOut(sample, maxRows);
      const { table, rows } = layout;
      const header = rows[table?.header ?? 0];
      const mayBeNotes = rows.length === maxRows &&
        (header.filled < Math.max(header.cells.length, 2) || isLabelled(header));
      if (mayBeNotes) continue;
      const survey = new TypeSurvey(sample, layout, this.#warnings.isHeard, this.#limits);
      if (survey.isEven || maxRows === Infinity) return [layout, survey];
    }
  }

  #layOut(sample: InputWindow, maxRows: number): Layout {
    let options = this.#options;
    const limits = this.#limits;
    const [dialect, isPlain] = sniff(sample, options, maxRows, limits);
    if (options.auto) {
      const hasExcelText = () => EXCEL_TEXT.test(sample.text(0, Math.min(sample.length, MAX_TEXT)));
      options = { ...options, excelText: options.excelText ?? hasExcelText() };
    }
    if (dialect.sqlText) options = { ...options, empty: options.empty ?? "string" };
    const isAuto = findsRegions(options);
    const isSettled = isPlain || options.skipLines !== undefined ||
      (options.header ?? true) !== true;
    if (options.exact || (isSettled && !isAuto && !this.#warnings.isHeard)) {
      return { dialect, options, rows: [], tables: [] };
    }
    const rows = sampleRows(sample, dialect, maxRows, limits, isAuto ? Infinity : undefined);
    const layout = findLayout(summariesOf(rows), dialect, options);
    return isSettled && !isAuto ? { ...layout, dialect } : layout;
  }

  #open(layout: Layout, survey: TypeSurvey, sample: InputWindow): CellReader {
    const { tallies, quotesAll } = this.survey = survey;
    const warnings = this.#warnings;
    const { dialect, isHeadless } = layout;
    if (warnings.isHeard) warnOfLayout(layout, this.#options, this.#window, warnings);
    if (isHeadless) {
      const header = Array.from({ length: survey.reach }, (_, i) => `column_${i + 1}`);
      layout = { ...layout, options: { ...layout.options, header } };
    }
    const { options } = this.layout = layout;
    const { exact = false, header = true } = options;
    const rows = new RowReader(this.#window, layout, this.#limits, warnings);
    const given = [...rows.readHeader() ?? []];
    if (header === false) { for (const i of tallies.keys()) given.push(String(i)); }
    if (given.length === 0 && !exact) warnings.send("no-match", "Input is empty");
    rows.expectsEmptyEnd = survey.endsEmpty && !exact && !isHeadless && header !== false &&
      given.length > 1 && given.at(-1) !== "";
    while (!exact && given.at(-1) === "" && given.length > 1 && tallies[given.length - 1].isEmpty) {
      given.pop();
      rows.warnOfTrailingSeparator();
    }
    const names = uniqueNames(given, exact, warnings);
    const columns = typeColumns(names, survey, dialect, options, warnings);
    rows.width = columns.length;
    rows.headerCount = tallies.length;
    rows.dropsHeaders = columns.some(({ type }) => type === "number" || type === "boolean");
    if (warnings.isHeard && !exact) {
      warnOfEmptyObject(layout, names, warnings);
      if (options.dropLines === undefined) {
        rows.onLast = (last) => warnOfFooter(layout, last, warnings);
      }
      if (!options.auto && (columns.length === 1 || dialect.delimiter === "\t")) {
        this.#warnOfAutoDialect(sample);
      }
    }
    return new CellReader(rows, columns, quotesAll, options, this.#limits, warnings);
  }

  #warnOfAutoDialect(sample: InputWindow): void {
    const { dialect } = this.layout!;
    const [other] = sniff(sample, { ...this.#options, auto: true }, FIRST_ROWS, this.#limits);
    const looks = other.sqlText && !dialect.sqlText
      ? "the text format of a database"
      : other.delimiter !== dialect.delimiter &&
        `columns with ${show(other.delimiter)} between them`;
    if (looks) this.#warnings.send("ambiguous", `Input looks like ${looks}`, {}, setAuto);
  }
}
