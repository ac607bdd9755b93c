import { Shape } from "../../json/scan/shape.ts";
import * as taped from "../../json/scan/tape.ts";
import type { Tape } from "../../json/scan/tape.ts";
import { isMissing } from "../../json/values/normalize.ts";
import { Recorder } from "../../json/values/recorder.ts";
import { ValueReader } from "../../json/values/value_reader.ts";
import { singularSelector } from "../../path/evaluate.ts";
import type { Segment } from "../../path/form.ts";
import type { Plan } from "../plan.ts";
import { BuiltRecord } from "./built_record.ts";
import type { Column } from "./columns.ts";
import { childrenOf, ContainerWriter, isContainerKind } from "./containers.ts";
import { type FormatFunction, Literal, toFunction, typeOf } from "./formats.ts";
import type { Field, Layout } from "./layout.ts";
import type { Format, TableOptions } from "./options.ts";
import type { RowBuilder } from "./row_builder.ts";
import { type ColumnRule, picksIndex } from "./rules.ts";
import type { Cursor } from "./unwinder.ts";

const { ARRAY, END, ENTRY_SIZE, FORMATTED, JSON_TEXT, LITERAL, NULL, START, TAG } = taped;

const CELL = /* @__PURE__ */ new Shape(0, true);

/** The record that a row comes from. */
export interface Origin {
  readonly tape: Tape;
  readonly entry: number;
  /** From 1. */
  readonly number: number;
  /** Built the first time that a function or a path needs it. */
  built?: BuiltRecord;
}

/** Where a row stands in the unwound arrays of its record. */
export interface RowPlace {
  /** Valid until the next row is made. */
  readonly cursors: readonly Cursor[];
  /** Set if what the row would repeat is left blank: all but the cells in these arrays. */
  readonly moved?: readonly Field[];
}

/**
 * Makes the cells that are not just a span of the input: computed ones, defaults and formats. It
 * writes the whole row to a tape of its own. Only a cell that a function has to see is built.
 */
export class Finisher {
  readonly tape: Tape;
  readonly #layout: Layout;
  readonly #recorder: Recorder;
  readonly #containers: ContainerWriter;
  readonly #values: ValueReader;
  readonly #maxDepth: number;
  /** By the entry of `columns` that has one, or by the type of a value. */
  readonly #formats = new Map<ColumnRule | string | undefined, FormatFunction>();
  readonly #formatsByType: boolean;

  constructor(layout: Layout, plan: Plan<TableOptions & Pick<Format, "decimal">>) {
    const { options: { exact = false, formatters = {}, decimal }, limits, warnings } = plan;
    this.#layout = layout;
    this.#recorder = new Recorder(limits, exact, true);
    this.tape = this.#recorder.tape;
    this.#containers = new ContainerWriter(this.tape, layout, plan);
    this.#values = new ValueReader("lossless", warnings);
    this.#maxDepth = limits.depth;
    for (const [type, format] of Object.entries(formatters)) {
      if (type !== "header") this.#formats.set(type, toFunction(format, decimal));
    }
    this.#formatsByType = this.#formats.size > 0;
    for (const rule of layout.rules.columns ?? []) {
      if (rule.options.format) this.#formats.set(rule, toFunction(rule.options.format, decimal));
    }
  }

  /** Fills `cells` with entries of `tape`. */
  finish(origin: Origin, row: RowBuilder, place: RowPlace, cells: Int32Array): void {
    const { tape: from, number } = origin;
    for (let i = 0; i < cells.length; i++) {
      const column = row.columns[i];
      const entry = row.cells[row.sources[i]];
      if (entry < 0) cells[i] = this.absent(origin, column, place);
      else {
        const copy = this.#copy(from, entry, row.earlier.get(row.sources[i]), number);
        cells[i] = this.#compute(origin, column.rule, copy, undefined);
      }
    }
    if (row.late.length > 0) cells[cells.length - 1] = this.#containers.collected(from, row.late);
  }

  /** The cell of a column for which the row has no entry. */
  absent(origin: Origin, column: Column, { cursors, moved }: RowPlace): number {
    const { rule } = column;
    if (!rule || (moved && isRepeated(column, moved))) return -1;
    const isQueried = rule.role === "computed" || this.#layout.rules.picking.has(rule);
    const found = isQueried && rule.query ? this.#query(origin, rule, cursors) : undefined;
    return this.#compute(origin, rule, -1, found);
  }

  built(origin: Origin): BuiltRecord {
    return origin.built ??= new BuiltRecord(origin.tape, origin.entry, this.#layout, this.#values);
  }

  /** Applies `value`, `default` and the format, to the entry `copy` or else to `found`. */
  #compute(origin: Origin, rule: ColumnRule | undefined, copy: number, found: unknown): number {
    const { tape } = this;
    const options = rule?.options;
    if (copy >= 0 && !options?.value) {
      const isNull = tape.kind(copy) === NULL;
      if (isNull ? options?.default === undefined : !this.#isFormatted(rule)) return copy;
    }
    const given = copy < 0 ? found : this.#values.readEntry(tape, copy);
    let value = options?.value
      ? options.value(given, this.built(origin).value, origin.number - 1)
      : given;
    value = value ?? options?.default ?? value;
    const format = value === null || value === undefined
      ? undefined
      : this.#formats.get(rule) ?? this.#formats.get(typeOf(value));
    if (format) {
      const before = value;
      value = format(before);
      if (value instanceof Literal) return this.#text(LITERAL, value.text);
      if (typeof value === "string" && typeof before !== "string") {
        return this.#text(FORMATTED, value);
      }
    }
    // An untouched number keeps its text: 1.50 stays 1.50. An object may have been changed in place.
    const mayDiffer = value !== given || (typeof value === "object" && (format || options?.value));
    if (copy >= 0 && !mayDiffer) return copy;
    return isMissing(value) ? -1 : this.#recorder.record(value, CELL, origin.number);
  }

  #isFormatted(rule: ColumnRule | undefined): boolean {
    return this.#formatsByType || rule?.options.format !== undefined;
  }

  /** Brings an entry over as one cell. `earlier` are the same key's in other joined elements. */
  #copy(from: Tape, entry: number, earlier: number[] = [], number: number): number {
    const layout = this.#layout;
    const { tape } = this;
    const tag = from.entries[entry + TAG];
    const kind = from.kind(entry);
    const field = layout.fieldOf(tag);
    const isJoined = (entry: number) => from.kind(entry) === ARRAY && field.arrays === "join";
    if (field.isInJoin || isJoined(entry)) {
      const elements = [...earlier, entry].flatMap((it) =>
        isJoined(it) ? childrenOf(from, it) : it
      );
      return this.#containers.joined(from, elements, field.name, number);
    }
    // A function gets the caller's own value, unless that was written as JSON or lost a part.
    const isOriginal = kind !== JSON_TEXT && !(isContainerKind(kind) && layout.exclusionOf(tag));
    tape.values![tape.length / ENTRY_SIZE] = isOriginal
      ? from.values?.[entry / ENTRY_SIZE]
      : undefined;
    if (isContainerKind(kind)) return this.#containers.json(from, entry);
    const start = tape.source.length;
    tape.source.writeSpan(from.source, from.entries[entry + START], from.entries[entry + END]);
    return tape.pushWritten(kind, start);
  }

  /** The value of a path that keys alone do not decide. */
  #query(origin: Origin, rule: ColumnRule, cursors: readonly Cursor[]): unknown {
    const { segments, joins } = rule.query!;
    const record = this.built(origin);
    const isSeen = rule.options.value !== undefined || this.#isFormatted(rule);
    const values = record.query(segments, cursors, this.#maxDepth)
      .map((match) => isSeen ? match.value : record.verbatim(match));
    if (values.length > 0) this.#layout.rules.used.add(rule);
    const isList = values.length > 1 || Array.isArray(values[0]);
    // A function gets the matches themselves.
    if (!joins || !isList || rule.options.value) return values.length > 1 ? values : values[0];
    const elements = values.flat().map((value) =>
      this.#recorder.record(value, CELL, origin.number)
    );
    if (elements.length === 0) return undefined;
    const joined = this.#containers.joined(this.tape, elements, rule.name, origin.number);
    return this.#values.readEntry(this.tape, joined);
  }

  #text(kind: number, text: string): number {
    const start = this.tape.source.length;
    this.tape.source.writeText(text);
    return this.tape.pushWritten(kind, start);
  }
}

/** Whether a column lies in none of the arrays that moved. One without a path never repeats. */
function isRepeated({ rule, fields }: Column, moved: readonly Field[]): boolean {
  if (fields) return !moved.some((array) => liesIn(fields[0], array));
  if (rule!.options.path === undefined) return false;
  // `items[0]` picks in the whole array, and so is the same in each of its rows.
  const picks = (next?: Segment) => next && (picksIndex(next) || !singularSelector(next));
  return !moved.some(({ rules, depth }) =>
    rules.includes(rule!) && !picks(rule!.query?.segments[depth])
  );
}

function liesIn(field: Field | undefined, array: Field): boolean {
  while (field && field !== array) field = field.parent;
  return field === array;
}
