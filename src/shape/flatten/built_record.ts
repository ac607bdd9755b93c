import { Outline, spanOf } from "../../json/scan/spans.ts";
import { TAG, type Tape } from "../../json/scan/tape.ts";
import { JSON_NUMBER, NumberText } from "../../json/values/numbers.ts";
import type { ValueReader } from "../../json/values/value_reader.ts";
import { selectMatches, singularSelector } from "../../path/evaluate.ts";
import type { Match, Segment, Step } from "../../path/form.ts";
import { getOwn, isObject, setOwn } from "../../path/own.ts";
import { ByteBuffer } from "../../text/buffer.ts";
import { isDate, isPlainObject } from "../../text/builtins.ts";
import { isContainerKind } from "./containers.ts";
import { pruneText, pruneValue } from "./exclusion.ts";
import type { Field, Layout } from "./layout.ts";
import { leadingNames, picksIndex } from "./rules.ts";
import type { Cursor } from "./unwinder.ts";

/** A taped record as the value that functions and paths see: without what is excluded. */
export class BuiltRecord {
  value: unknown;
  readonly #root: Field;
  /** Its JSON text, if it came as text. */
  readonly #text: Outline | undefined;

  constructor(tape: Tape, entry: number, layout: Layout, values: ValueReader) {
    const exclusion = layout.exclusionOf(tape.entries[entry + TAG]);
    this.#root = layout.root;
    if (tape.values || !isContainerKind(tape.kind(entry))) {
      this.value = pruneValue(values.readEntry(tape, entry), exclusion);
      return;
    }
    let span = spanOf(tape, entry);
    if (exclusion) {
      const source = new ByteBuffer();
      pruneText(span, exclusion, source);
      span = { source, start: 0, end: source.length };
    }
    this.#text = new Outline(span);
    this.value = values.read(span);
  }

  /** Makes the value safe from what the caller does to its record from now on. */
  detach(): void {
    this.value = snapshot(this.value, new Map());
  }

  /** The matches of a path. A name after an unwound array is looked up in the row's element. */
  query(segments: readonly Segment[], cursors: readonly Cursor[], maxDepth: number): Match[] {
    const steps: Step[] = [];
    let node = this.value;
    let field: Field | undefined = this.#root;
    let followed = 0;
    for (const segment of leadingNames(segments)) {
      if (Array.isArray(node) && picksIndex(segment)) break;
      followed++;
      const { name } = singularSelector(segment) as { name: string };
      while (Array.isArray(node)) {
        const cursor = cursors.find((cursor) => cursor.field === field);
        if (!cursor || cursor.element < 0) return [];
        node = node[cursor.index];
        steps.push(cursor.index);
        cursors = cursor.inner;
      }
      node = isObject(node) ? getOwn(node, name) : undefined;
      field = field?.children.get(name);
      steps.push(name);
    }
    return selectMatches(segments.slice(followed), node, this.value, maxDepth)
      .map(({ value, path }) => ({ value, path: [...steps, ...path] }));
  }

  /** The value of a match, but a number with the digits that it had in the text: 1.50, not 1.5. */
  verbatim({ value, path }: Match): unknown {
    const found = typeof value === "number" ? this.#text?.find(path) : undefined;
    const text = found?.source.text(found.start, found.end) ?? "";
    return JSON_NUMBER.test(text) && Number(text) === value ? new NumberText(text) : value;
  }
}

/** A deep copy of plain objects, arrays and dates. Other objects may have private state, and stay. */
function snapshot(value: unknown, copies: Map<unknown, object>): unknown {
  if (isDate(value)) return new Date(value);
  const isPlain = isPlainObject(value);
  if (!isPlain && !Array.isArray(value)) return value;
  if (copies.has(value)) return copies.get(value);
  const copy = isPlain ? {} : [];
  copies.set(value, copy);
  for (const [key, child] of Object.entries(value)) setOwn(copy, key, snapshot(child, copies));
  return copy;
}
