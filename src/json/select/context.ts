import { compilePath, type Path, segmentsOf } from "../../path/compile.ts";
import { singularSelector } from "../../path/evaluate.ts";
import type { Segment, Step } from "../../path/form.ts";
import type { ByteBuffer } from "../../text/buffer.ts";
import { CLOSE_BRACE, COMMA, encode, LF, OPEN_BRACE, startsWith } from "../../text/bytes.ts";
import { RowstreamError, show } from "../../text/error.ts";
import type { Limits } from "../../text/limits.ts";
import type { Warnings } from "../../text/warnings.ts";
import type { Found } from "./selection.ts";
import type { Outline } from "../scan/spans.ts";
import { endOfWhitespace } from "../scan/tokens.ts";

/** A field outside the records: a path from the root, or that with a title for its column. */
export type ContextField = Path | { path: Path; title?: string };

/** The value of a context field within one enclosing object. */
interface Binding {
  /** The location of that object. */
  readonly scope: readonly Step[];
  value?: Outline;
  /** Whether the value has come or can come no more. */
  settled: boolean;
  /** Whether rows went out without it. */
  missed: boolean;
}

interface Field {
  readonly title: string;
  readonly segments: readonly Segment[];
  /** How many steps of a location name the enclosing object, the document included. */
  readonly depth: number;
  binding?: Binding;
  used: boolean;
}

/**
 * Splices fields of enclosing objects, and keys of maps, into the text of each record. A record
 * waits for a field that comes after it, up to a number of bytes.
 */
export class Context {
  readonly #fields: Field[];
  /** Where in a location each key is found. A negative number counts from the end. */
  readonly #keyDepths: number[];
  readonly #names: [title: string, quoted: Uint8Array][];
  readonly #valueKey: string;
  readonly #maxWaiting: number;
  readonly #waiting = new Set<{ row: Found; bindings: Binding[] }>();
  #waitingBytes = 0;

  constructor(
    select: readonly Segment[],
    fields: readonly ContextField[],
    keyTitles: readonly string[],
    maxWaiting: number,
    limits: Limits,
  ) {
    this.#fields = fields.map((field) => toField(field, limits));
    this.#keyDepths = keyDepths(select, keyTitles.length);
    // The last is the key of a record that is not an object. It gives way to the caller's titles.
    const titles: string[] = [];
    for (let title of [...this.#fields.map(({ title }) => title), ...keyTitles, "value"]) {
      while (titles.includes(title)) title = `_${title}`;
      titles.push(title);
    }
    this.#valueKey = `,"${titles.pop()}":`;
    this.#names = titles.map((title) => [title, encode(JSON.stringify(title))]);
    this.#maxWaiting = maxWaiting;
  }

  get paths(): (readonly Segment[])[] {
    return this.#fields.map(({ segments }) => segments);
  }

  /** Takes a record (path 0) or a field, and writes each record that is ready as a line of JSON. */
  add(found: Found, out: ByteBuffer): void {
    const bindings = this.#fields.map((field) => enter(field, found.location));
    if (found.path > 0) {
      const binding = bindings[found.path - 1];
      if (binding.missed) throw cameLate(this.#fields[found.path - 1].title);
      binding.value = found.text.copy();
      binding.settled = true;
    } else if (this.#waiting.size === 0 && bindings.every(({ settled }) => settled)) {
      return this.#write(found, bindings, out);
    } else {
      this.#waiting.add({ row: { ...found, text: found.text.copy() }, bindings });
      this.#waitingBytes += found.text.end - found.text.start;
    }
    this.#release(out, this.#waitingBytes > this.#maxWaiting);
  }

  end(out: ByteBuffer, warnings: Warnings): void {
    this.#release(out, true);
    for (const { title } of this.#fields.filter(({ used }) => !used)) {
      warnings.send("no-match", `Context field ${show(title)} was not found around any record`);
    }
  }

  #release(out: ByteBuffer, all: boolean): void {
    for (const waiting of this.#waiting) {
      const { row, bindings } = waiting;
      if (!all && !bindings.every(({ settled }) => settled)) return;
      for (const binding of bindings) binding.missed ||= !binding.settled;
      for (const binding of bindings) binding.settled = true;
      this.#waiting.delete(waiting);
      this.#waitingBytes -= row.text.end - row.text.start;
      this.#write(row, bindings, out);
    }
  }

  #write({ text, location }: Found, bindings: Binding[], out: ByteBuffer): void {
    for (const [i, [title, quoted]] of this.#names.entries()) {
      if (mentions(text, quoted) && text.children.has(title)) throw collides(title);
      out.writeByte(i === 0 ? OPEN_BRACE : COMMA);
      out.write(quoted);
      out.writeText(":");
      const value = bindings[i]?.value;
      if (value) {
        this.#fields[i].used = true;
        out.writeSpan(value.source, value.start, value.end);
      } else if (i < bindings.length) out.writeText("null");
      else out.writeText(JSON.stringify(location.at(this.#keyDepths[i - bindings.length]) ?? null));
    }
    const { source, start, end } = text;
    if (source.bytes[start] !== OPEN_BRACE) {
      out.writeText(this.#valueKey);
      out.writeSpan(source, start, end);
    } else if (endOfWhitespace(source.bytes, start + 1) < end - 1) {
      out.writeByte(COMMA);
      out.writeSpan(source, start + 1, end - 1);
    }
    out.writeByte(CLOSE_BRACE);
    out.writeByte(LF);
  }
}

function toField(field: ContextField, limits: Limits): Field {
  const { path, title } = typeof field === "object" && "path" in field
    ? field
    : { path: field, title: undefined };
  const compiled = compilePath(path, { limits });
  const segments = segmentsOf(compiled);
  if (segments.length === 0 || segments.some(({ kind }) => kind !== "child")) {
    const found = `Context path ${
      show(String(compiled))
    } must name each level, as "orders.*.id" does`;
    throw new RowstreamError("invalid-option", found);
  }
  const selectors = segments.map(singularSelector);
  const names = selectors.flatMap((selector) => selector?.kind === "name" ? [selector.name] : []);
  const depth = selectors.lastIndexOf(undefined) + 2;
  return { title: title ?? (names.join(".") || String(compiled)), segments, depth, used: false };
}

/** The last `count` steps that vary from record to record. */
function keyDepths(select: readonly Segment[], count: number): number[] {
  const isFixedDepth = select.every(({ kind }) => kind === "child");
  const varying = select.flatMap((segment, i) => singularSelector(segment) ? [] : [i + 1]);
  if (isFixedDepth && varying.length >= count) return varying.slice(varying.length - count);
  return Array.from({ length: count }, (_, i) => i - count);
}

/** The binding for `location`. Reaching another scope settles the one before. */
function enter(field: Field, location: readonly Step[]): Binding {
  const { binding, depth } = field;
  const scope = location.slice(0, depth);
  if (
    binding?.scope.length === scope.length && binding.scope.every((step, i) => step === scope[i])
  ) {
    return binding;
  }
  if (binding) binding.settled = true;
  return field.binding = { scope, settled: false, missed: false };
}

function mentions({ source: { bytes }, start, end }: Outline, quoted: Uint8Array): boolean {
  for (let at = start; at < end; at++) {
    if (bytes[at + 1] === quoted[1] && startsWith(bytes, at, quoted)) return true;
  }
  return false;
}

function cameLate(title: string): RowstreamError {
  return new RowstreamError(
    "late-context",
    `Context field ${show(title)} comes after more records than could wait for it`,
    {},
    (option) => `Raise ${option("lookahead")}, or put the field before the records`,
  );
}

function collides(title: string): RowstreamError {
  return new RowstreamError(
    "conflict",
    `A record has its own key ${show(title)}, which a context column would hide`,
    {},
    (option) => `Choose another title in ${option("context")} or ${option("keyColumn")}`,
  );
}
