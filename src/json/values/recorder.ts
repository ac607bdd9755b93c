import { isDate } from "../../text/builtins.ts";
import { writeDecimal } from "../../text/decimal.ts";
import { RowstreamError } from "../../text/error.ts";
import { type Limits, pastLimit } from "../../text/limits.ts";
import { isMissing, normalize, tooDeep } from "./normalize.ts";
import { NumberText } from "./numbers.ts";
import type { Shape } from "../scan/shape.ts";
import { stringifyJson } from "../write/stringify.ts";
import * as taped from "../scan/tape.ts";
import { Tape } from "../scan/tape.ts";

const {
  ARRAY,
  BOOLEAN,
  DATE,
  EMPTY_ARRAY,
  EMPTY_OBJECT,
  END,
  ENTRY_SIZE,
  ESCAPED,
  JSON_TEXT,
  NEXT,
  NULL,
  NUMBER,
  OBJECT,
  STRING,
  TAG,
} = taped;

const { hasOwnProperty } = Object.prototype;

/** Writes JavaScript values to a tape, as the scanner would write their JSON text. */
export class Recorder {
  readonly tape: Tape = new Tape();
  readonly #limits: Required<Limits>;
  readonly #exact: boolean;
  /** The containers that the current value is in. */
  readonly #ancestors: unknown[] = [];
  #records = 0;

  /** With `exact`, undefined is a missing key and not an empty cell, and NaN is refused. */
  constructor(limits: Required<Limits>, exact: boolean, keepValues: boolean) {
    this.#limits = limits;
    this.#exact = exact;
    if (keepValues) this.tape.values = [];
  }

  /** Counts records that were taped elsewhere. */
  skip(count: number): void {
    this.#records += count;
  }

  /** Adds a record, and returns its entry. */
  record(value: unknown, shape: Shape, record: number = ++this.#records): number {
    const { tape } = this;
    const entry = tape.length;
    const start = tape.source.length;
    this.#records = record;
    this.#add(value ?? null, shape, 0);
    const { recordSize } = this.#limits;
    if (tape.source.length - start > recordSize) {
      throw pastLimit("recordSize", recordSize, { record });
    }
    tape.complete = tape.length;
    return entry;
  }

  #add(original: unknown, shape: Shape, depth: number): void {
    if (!shape.taped) return;
    const { tape } = this;
    const { source } = tape;
    const start = source.length;
    if (tape.values) tape.values[tape.length / ENTRY_SIZE] = original;
    const value = typeof original === "object" && original !== null ? plain(original) : original;
    let kind = NUMBER;
    if (typeof value === "string") {
      kind = value !== original && isDate(original) ? DATE : STRING;
      if (!source.writeText(value) && !value.isWellFormed()) {
        kind = ESCAPED;
        source.length = start;
        source.writeText(JSON.stringify(value).slice(1, -1));
      }
    } else if (typeof value === "number") this.#writeNumber(value);
    else if (typeof value === "object" && value !== null && !(value instanceof NumberText)) {
      this.#ancestors[depth] = original;
      return this.#addContainer(value, Array.isArray(value) ? shape.asArray : shape, depth);
    } else if (value === null || isMissing(value)) {
      if (value !== null && this.#exact) return;
      kind = NULL;
      source.writeText("null");
    } else {
      if (typeof value === "boolean") kind = BOOLEAN;
      source.writeText(String(value));
    }
    tape.pushWritten(shape.tag | kind, start);
  }

  #writeNumber(value: number): void {
    const { source } = this.tape;
    if (this.#exact && !Number.isFinite(value)) {
      const found = `${value} is not JSON, so it cannot be written exactly`;
      throw new RowstreamError("invalid-value", found, { record: this.#records });
    }
    if (this.#exact && Object.is(value, -0)) source.writeText("-0");
    else writeDecimal(value, source);
  }

  #addContainer(value: object, shape: Shape, depth: number): void {
    const { tape } = this;
    const start = tape.source.length;
    const maxDepth = this.#limits.depth;
    if (depth === maxDepth) {
      throw tooDeep(this.#ancestors.slice(0, depth + 1), maxDepth, { record: this.#records });
    }
    const needsText = shape.children === undefined || shape.children.needsText;
    if (needsText) {
      tape.source.writeText(stringifyJson(value, maxDepth, "", { record: this.#records }));
    }
    if (shape.children === undefined) return void tape.pushWritten(shape.tag | JSON_TEXT, start);
    const entry = tape.pushWritten(shape.tag, start);
    let kind: number;
    if (Array.isArray(value)) {
      kind = value.length > 0 ? ARRAY : EMPTY_ARRAY;
      for (let i = 0; i < value.length; i++) this.#add(value[i], shape.element(i), depth + 1);
    } else {
      kind = EMPTY_OBJECT;
      let key = shape.head;
      for (const name in value) {
        if (!hasOwnProperty.call(value, name)) continue;
        key = key.next.name === name && key.next !== shape.head
          ? key.next
          : shape.keyNamed(name, key);
        const child = (value as Record<string, unknown>)[name];
        if (child !== undefined || !this.#exact) kind = OBJECT;
        this.#add(child, key.shape, depth + 1);
      }
    }
    tape.entries[entry + TAG] |= kind;
    tape.entries[entry + NEXT] = tape.length;
    if (needsText) return;
    if (kind === EMPTY_OBJECT) tape.source.writeText("{}");
    else if (kind === EMPTY_ARRAY) tape.source.writeText("[]");
    tape.entries[entry + END] = tape.source.length;
  }
}

/** An invalid date has no ISO form, and `toJSON` would turn it into a silent null. */
function plain(value: object): unknown {
  return normalize(value) ?? (isDate(value) ? String(value) : null);
}
