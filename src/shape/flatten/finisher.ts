import { isMissing } from "../../json/values/normalize.ts";
import { Recorder } from "../../json/values/recorder.ts";
import { Shape } from "../../json/scan/shape.ts";
import { spanOf, writeCompact } from "../../json/scan/spans.ts";
import { unescape } from "../../json/scan/strings.ts";
import { stringifyJson } from "../../json/write/stringify.ts";
import {
  ARRAY,
  END,
  ENTRY_SIZE,
  ESCAPED,
  FORMATTED,
  FORMULA,
  JSON_TEXT,
  NEXT,
  NULL,
  OBJECT,
  START,
  STRING,
  TAG,
  type Tape,
} from "../../json/scan/tape.ts";
import { ValueReader } from "../../json/values/value_reader.ts";
import { show } from "../../text/error.ts";
import type { Limits } from "../../text/limits.ts";
import type { Warnings } from "../../text/warnings.ts";
import type { Column } from "./columns.ts";
import { type FormatFunction, Formula, toFunction, typeOf } from "./formats.ts";
import type { Layout } from "./layout.ts";
import type { TableOptions } from "./options.ts";
import { prune } from "./prune.ts";
import type { RowBuilder } from "./row_builder.ts";

const CELL = /* @__PURE__ */ new Shape(0, true);

/**
 * Makes the cells that are not just a span of the input: defaults, functions, formats, joined
 * arrays and collected keys. It writes the whole row to a tape of its own. Only a cell that a
 * function has to see is built as a value.
 */
export class Finisher {
  readonly tape: Tape;
  readonly cells: Int32Array;
  readonly #recorder: Recorder;
  readonly #values: ValueReader;
  readonly #layout: Layout;
  readonly #columns: Column[];
  readonly #byColumn: (FormatFunction | undefined)[];
  readonly #byType: Map<string, FormatFunction>;
  readonly #options: TableOptions;
  readonly #maxDepth: number;
  readonly #warnings: Warnings;
  /** The record that the current row comes from, built the first time that it is needed. */
  #built: { number: number; value: unknown } | undefined;

  constructor(
    layout: Layout,
    columns: Column[],
    options: TableOptions,
    limits: Required<Limits>,
    warnings: Warnings,
  ) {
    this.#recorder = new Recorder(limits, options.exact === true, true);
    this.tape = this.#recorder.tape;
    this.cells = new Int32Array(columns.length);
    this.#values = new ValueReader("lossless", warnings);
    this.#layout = layout;
    this.#columns = columns;
    this.#options = options;
    this.#maxDepth = limits.depth;
    this.#warnings = warnings;
    const formats = new Map(
      layout.rules.columns?.map((
        rule,
      ) => [rule, rule.options.format && toFunction(rule.options.format)]),
    );
    this.#byColumn = columns.map(({ rule }) => formats.get(rule!));
    this.#byType = new Map(
      Object.entries(options.formatters ?? {})
        .filter(([type, formatter]) => type !== "header" && formatter !== undefined)
        .map(([type, formatter]) => [type, toFunction(formatter)]),
    );
  }

  /** Whether every row of a table has to come through here. */
  static isNeededFor(columns: Column[], { formatters = {}, lateColumns }: TableOptions): boolean {
    return lateColumns === "collect" || Object.keys(formatters).some((type) => type !== "header") ||
      columns.some(({ rule }) =>
        rule && (rule.role === "computed" || rule.options.value || rule.options.format ||
          rule.options.default !== undefined)
      );
  }

  /** Fills `tape` and `cells` from a row of the record at the entry `record`. */
  finish(from: Tape, record: number, row: RowBuilder): void {
    const { cells } = this;
    this.tape.clear();
    for (let i = 0; i < cells.length; i++) {
      cells[i] = this.#cell(from, row.cells[row.sources[i]], i, record, row.record);
    }
    if (row.late.length > 0) cells[cells.length - 1] = this.#collect(from, row.late);
  }

  #cell(from: Tape, entry: number, column: number, record: number, number: number): number {
    const { rule } = this.#columns[column];
    const options = rule?.options;
    const isEmpty = entry < 0 || from.kind(entry) === NULL;
    const isComputed = rule?.role === "computed" || options?.value !== undefined;
    const isFormatted = this.#byColumn[column] !== undefined || this.#byType.size > 0;
    const copy = entry < 0 ? -1 : this.#copy(from, entry, number);
    if (!isComputed && (isEmpty ? options?.default === undefined : !isFormatted)) return copy;

    const isOriginal = copy >= 0 && from.values && from.kind(entry) === this.tape.kind(copy) &&
      from.kind(entry) !== JSON_TEXT;
    const given = isOriginal
      ? this.#values.readEntry(from, entry)
      : copy < 0
      ? undefined
      : this.#values.readEntry(this.tape, copy);
    let value = given;
    if (isComputed) {
      const whole = this.#record(from, record, number);
      if (rule!.role === "computed" && rule!.path) {
        const matches = rule!.path.query(whole);
        value = matches.length > 1 ? matches : matches[0];
      }
      if (options!.value) value = options!.value(value, whole, number - 1);
    }
    if (value === null || value === undefined) value = options?.default ?? value;
    if (value !== null && value !== undefined) {
      const format = this.#byColumn[column] ?? this.#byType.get(typeOf(value));
      const isString = typeof value === "string";
      const before = value;
      if (format) value = format(value);
      if (value instanceof Formula) return this.#text(FORMULA, value.text);
      if (value !== before && !isString && typeof value === "string") {
        return this.#text(FORMATTED, value);
      }
    }
    // An untouched number keeps its text: 1.50 stays 1.50.
    if (value === given && typeof value !== "object") return copy;
    return isMissing(value) ? -1 : this.#recorder.record(value, CELL, number);
  }

  /** Brings an entry over as one cell. */
  #copy(from: Tape, entry: number, number: number): number {
    const kind = from.kind(entry);
    const field = this.#layout.fieldOf(from.entries[entry + TAG])!;
    const isEntered = kind === OBJECT || kind === ARRAY;
    if (kind === ARRAY && field.arrays === "join" && !field.holdsExcluded) {
      return this.#join(from, entry, field.name, number);
    }
    if ((isEntered || kind === JSON_TEXT) && field.holdsExcluded) {
      const value = this.#values.readEntry(from, entry);
      const pruned = prune(value, field, this.#layout, this.#maxDepth);
      if (kind === ARRAY && field.arrays === "join") {
        const array = this.#recorder.record(pruned ?? value, field.shape, number);
        return this.#join(this.tape, array, field.name, number);
      }
      if (pruned !== undefined) return this.#recorder.record(pruned, CELL, number);
    }
    if (isEntered && from.values) {
      return this.#recorder.record(this.#values.readEntry(from, entry), CELL, number);
    }
    const { tape } = this;
    const start = tape.source.length;
    tape.source.writeSpan(from.source, from.entries[entry + START], from.entries[entry + END]);
    // A sink can tell a Date from a string only by its value.
    tape.values![tape.length / ENTRY_SIZE] = kind === STRING
      ? from.values?.[entry / ENTRY_SIZE]
      : undefined;
    return tape.pushWritten(isEntered ? JSON_TEXT : kind, start);
  }

  #join(from: Tape, array: number, name: string, record: number): number {
    const { arraySeparator = ";" } = this.#options;
    const { source: out } = this.tape;
    const { source, entries } = from;
    const first = out.length;
    for (let entry = array + ENTRY_SIZE; entry < entries[array + NEXT]; entry += ENTRY_SIZE) {
      if (entry > array + ENTRY_SIZE) out.writeText(arraySeparator);
      const kind = from.kind(entry);
      const start = entries[entry + START];
      const end = entries[entry + END];
      const element = out.length;
      if (kind === ESCAPED) unescape(source, start, end, out);
      else if (kind === JSON_TEXT) writeCompact(source, start, end, out);
      else if (kind !== NULL) out.writeSpan(source, start, end);
      if (out.text(element).includes(arraySeparator) && this.#warnings.isNew("ambiguous", name)) {
        this.#warnings.send(
          "ambiguous",
          `An element of ${show(name)} holds ${
            show(arraySeparator)
          }, which also joins the elements`,
          { record },
          (option) => `Choose another ${option("arraySeparator")}`,
        );
      }
    }
    return this.tape.pushWritten(STRING, first);
  }

  #collect(from: Tape, late: readonly number[]): number {
    const members = late.map((entry) => {
      const { name } = this.#layout.fieldOf(from.entries[entry + TAG])!;
      const { source, start, end } = spanOf(from, entry);
      const text = from.values
        ? stringifyJson(this.#values.readEntry(from, entry), this.#maxDepth)
        : source.text(start, end);
      return `${JSON.stringify(name)}:${text}`;
    });
    return this.#text(JSON_TEXT, `{${members.join(",")}}`);
  }

  #text(kind: number, text: string): number {
    const start = this.tape.source.length;
    this.tape.source.writeText(text);
    return this.tape.pushWritten(kind, start);
  }

  #record(from: Tape, entry: number, number: number): unknown {
    if (this.#built?.number !== number) {
      this.#built = { number, value: this.#values.readEntry(from, entry) };
    }
    return this.#built.value;
  }
}
