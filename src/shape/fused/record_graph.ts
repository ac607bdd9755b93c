/**
 * What the fused path knows of the records: a graph of the text between their values.
 *
 * In `{"id":1,"geo":{"x":5}}` the gaps are `{"id":`, `,"geo":{"x":` and `}}`. Each is an edge from the
 * place of the value before it to the place of the value after it, and has that value's column. An
 * edge is learnt from a record that the scanner has found valid, and a place fixes which arrays and
 * objects are open, so the same bytes at the same place are valid again and need only be compared.
 */
import type { Shape } from "../../json/scan/shape.ts";
import { forEachChild, type Span } from "../../json/scan/spans.ts";
import * as taped from "../../json/scan/tape.ts";
import { endOfPlainText } from "../../json/scan/tokens.ts";
import type { Step } from "../../path/form.ts";
import type { ByteBuffer } from "../../text/buffer.ts";
import * as ascii from "../../text/bytes.ts";

const { ARRAY, BOOLEAN, EMPTY_OBJECT, ESCAPED, JSON_TEXT, NULL, NUMBER, OBJECT, STRING } = taped;
const { isDigit, LF, LOWER_N, MINUS, OPEN_BRACE, OPEN_BRACKET, QUOTE } = ascii;

/** What can follow a gap, as bits. */
export const TAKES_SCALAR = 1;
export const TAKES_NULL = 2;
export const TAKES_ARRAY = 4;
export const TAKES_OBJECT = 8;
/** `{}`, where a fuller one would be entered. */
export const TAKES_EMPTY = 16;

/** In place of a column: the value is left out, or the gap ends the record. */
export const NO_COLUMN = -1;
export const END_OF_RECORD = -2;

/** These bound the memory, and the time that a miss takes. */
const MAX_SIZE = 16_384;
const MAX_ALTERNATIVES = 256;
const MAX_GAP = 512;
export const MAX_PLACE_DEPTH = 32;

/** Where the entries of a tag go: a column, {@link NO_COLUMN}, or undefined if they need more than that. */
export type ColumnOf = (tag: number) => number | undefined;

/** The place of a value, such as `geo.x`. */
export class Place {
  /** The first of the gaps that were seen after it. */
  edge: Edge | undefined = undefined;
  /** Whether its column comes after those of later keys, so that its cell has to wait. */
  isDeferred = false;
  readonly children: Map<Step, Place> = new Map();
}

/** Each number starts as a number, or V8 would check its type at every read. */
export class Edge {
  /** The next gap to try if this one does not match. */
  alternative: Edge | undefined = undefined;
  takes = 0;
  readonly to: Place;
  readonly column: number = 0;
  readonly length: number = 0;
  readonly lines: number = 0;
  /** Of a gap of under eight bytes, two words and the masks of its bytes in them. */
  readonly #low: number = 0;
  readonly #high: number = 0;
  readonly #lowMask: number = 0;
  readonly #highMask: number = 0;
  /** Of a longer one, every eight bytes and the last eight, as doubles. See `Key` in the scanner. */
  readonly #first: number = 0.5;
  readonly #middle: number[] = [];
  readonly #last: number = 0.5;

  constructor({ bytes, view }: ByteBuffer, start: number, end: number, to: Place, column: number) {
    const length = this.length = end - start;
    const mask = (count: number) => count >= 4 ? -1 : count <= 0 ? 0 : (1 << 8 * count) - 1;
    this.to = to;
    this.column = column;
    for (let at = start; at < end; at++) if (bytes[at] === LF) this.lines++;
    if (length < 8) {
      this.#low = view.getInt32(start, true) & (this.#lowMask = mask(length));
      this.#high = view.getInt32(start + 4, true) & (this.#highMask = mask(length - 4));
      return;
    }
    this.#first = view.getFloat64(start, true);
    for (let at = start + 8; at + 8 < end; at += 8) this.#middle.push(view.getFloat64(at, true));
    this.#last = view.getFloat64(end - 8, true);
  }

  /** Whether the gap stands at `at`. The zeros that end a window stop the comparison. */
  isAt(view: DataView, at: number): boolean {
    const { length } = this;
    if (length < 8) {
      return (view.getInt32(at, true) & this.#lowMask) === this.#low &&
        (view.getInt32(at + 4 | 0, true) & this.#highMask) === this.#high;
    }
    if (view.getFloat64(at, true) !== this.#first) return false;
    if (length > 16) {
      const middle = this.#middle;
      for (let i = 0, next = at; i < middle.length; i++) {
        if (view.getFloat64(next = next + 8 | 0, true) !== middle[i]) return false;
      }
    }
    return view.getFloat64(at + length - 8 | 0, true) === this.#last;
  }
}

interface Leaf {
  readonly span: Span;
  readonly place: Place;
  readonly column: number;
  readonly takes: number;
}

export class RecordGraph {
  /** The place before a record, from which its first gap leads. */
  readonly start: Place = new Place();
  readonly #shape: Shape;
  readonly #columnOf: ColumnOf;
  /** Places and edges. */
  #size = 0;

  constructor(shape: Shape, columnOf: ColumnOf) {
    this.#shape = shape;
    this.#columnOf = columnOf;
  }

  /** Adds the gaps of a valid record that has been written, unless something in it is odd. */
  learn(record: Span): void {
    const leaves: Leaf[] = [];
    if (this.#size >= MAX_SIZE || !this.#collect(record, this.#shape, this.start, 0, leaves)) {
      return;
    }
    if (leaves[0].place === this.start) return;
    let least = Infinity;
    for (const { place, column } of leaves.toReversed()) {
      if (column === NO_COLUMN) continue;
      place.isDeferred ||= column > least;
      least = Math.min(least, column);
    }
    let [from, at] = [this.start, record.start];
    for (const { span, place, column, takes } of leaves) {
      const edge = this.#edge(from, record, at, span.start, place, column);
      if (edge) edge.takes |= takes;
      [from, at] = [place, span.end];
    }
    this.#edge(from, record, at, record.end, this.start, END_OF_RECORD);
  }

  /** Lists the values of a record as its shapes see them. False if one needs the general engine. */
  #collect(span: Span, given: Shape, place: Place, depth: number, leaves: Leaf[]): boolean {
    const first = span.source.bytes[span.start];
    const isArray = first === OPEN_BRACKET;
    const shape = isArray ? given.asArray : given;
    const columnOf = (kind: number) => shape.taped ? this.#columnOf(shape.tag | kind) : NO_COLUMN;
    const add = (kind: number, takes: number) => {
      const column = columnOf(kind);
      return column !== undefined && leaves.push({ span, place, column, takes }) > 0;
    };
    if (first === LOWER_N) return add(NULL, TAKES_NULL);
    if (!isArray && first !== OPEN_BRACE) {
      // A field that has a column for one scalar has it for all, and for null.
      const kind = first === QUOTE ? STRING : isDigit(first) || first === MINUS ? NUMBER : BOOLEAN;
      const isEscaped = kind === STRING &&
        endOfPlainText(span.source.view, span.start + 1) < span.end - 1;
      return add(isEscaped ? ESCAPED : kind, TAKES_SCALAR | TAKES_NULL);
    }
    const { children } = shape;
    if (!children) return add(JSON_TEXT, isArray ? TAKES_ARRAY : TAKES_OBJECT);
    const before = leaves.length;
    let isPlain = depth < MAX_PLACE_DEPTH;
    forEachChild(span, (step, child) => {
      if (!isPlain) return;
      if (!place.children.has(step) && ++this.#size < MAX_SIZE) {
        place.children.set(step, new Place());
      }
      const inner = place.children.get(step);
      const below = typeof step === "string" ? children.member(step) : shape.element(step);
      isPlain = inner !== undefined && this.#collect(child, below, inner, depth + 1, leaves);
    });
    if (!isPlain) return false;
    if (leaves.length > before) return columnOf(isArray ? ARRAY : OBJECT) === NO_COLUMN;
    return span.end - span.start === 2 && !isArray && add(EMPTY_OBJECT, TAKES_EMPTY);
  }

  #edge(
    from: Place,
    record: Span,
    start: number,
    end: number,
    to: Place,
    column: number,
  ): Edge | undefined {
    if (end - start > MAX_GAP) return undefined;
    let last: Edge | undefined;
    let count = 0;
    for (let edge = from.edge; edge; last = edge, edge = edge.alternative, count++) {
      const isSame = edge.to === to && edge.length === end - start && edge.column === column;
      if (isSame && edge.isAt(record.source.view, start)) return edge;
    }
    if (count === MAX_ALTERNATIVES) return undefined;
    this.#size++;
    const edge = new Edge(record.source, start, end, to, column);
    return last ? last.alternative = edge : from.edge = edge;
  }
}
