/** What `exclude` means, for columns, for the inside of JSON cells, and for functions alike. */
import { forEachChild, type Span } from "../../json/scan/spans.ts";
import { normalize } from "../../json/values/normalize.ts";
import { NumberText } from "../../json/values/numbers.ts";
import { Progress } from "../../path/automaton.ts";
import { isContainer, setOwn, type Step } from "../../path/own.ts";
import type { ByteBuffer } from "../../text/buffer.ts";
import { isPlainObject, typeName } from "../../text/builtins.ts";
import { COMMA, OPEN_BRACE, OPEN_BRACKET } from "../../text/bytes.ts";
import { pastLimit } from "../../text/limits.ts";
import { picksIndex, type Rules } from "./rules.ts";

/** Values are pruned by recursion. */
const MAX_DEPTH = 1000;

/** What a child is that `exclude` names. */
export const EXCLUDED = Symbol("excluded");

/**
 * What is left of the excluded paths at one place in a record. A path need not mention arrays:
 * `items.cost` is the cost in each element of `items`, whatever `arrays` and `unwind` say.
 */
export class Exclusion {
  readonly #rules: Rules;
  readonly #progress: Progress;
  /** The name of a column here, such as `items.0.cost`, and that name without its indexes. */
  readonly #names: readonly (string | undefined)[];

  /** The exclusion of whole records, unless nothing is excluded. */
  static of(rules: Rules): Exclusion | undefined {
    const { states, patterns } = rules.excluded;
    if (states.length + patterns.length === 0) return undefined;
    return new Exclusion(rules, new Progress(states, false), [undefined, undefined]);
  }

  private constructor(rules: Rules, progress: Progress, names: readonly (string | undefined)[]) {
    this.#rules = rules;
    this.#progress = progress;
    this.#names = names;
  }

  /** Whether the elements of an array here can differ in what is excluded. */
  get dependsOnIndex(): boolean {
    return this.#progress.dependsOnIndex;
  }

  /** Whether two exclusions of one field exclude the same. */
  equals(other: Exclusion | undefined): boolean {
    const [mine, theirs] = [this.#progress.live, other && other.#progress.live];
    return mine.length === theirs?.length && mine.every((state) => theirs.includes(state));
  }

  /** Undefined if nothing in the child is excluded. With `isIndexed`, an element has columns. */
  child(step: Step, isIndexed = false): Exclusion | typeof EXCLUDED | undefined {
    const rules = this.#rules;
    const isKey = typeof step === "string";
    // `items[0]` picks in `items` alone, and not in the arrays that are elements of it.
    const passing = isKey ? [] : this.#progress.live.filter(({ segment }) => !picksIndex(segment!));
    const progress = new Progress([...new Set([...this.#progress.child(step), ...passing])], false);
    const names = this.#names.map((name, i) => {
      if (!isKey && !(isIndexed && i === 0)) return name;
      return name === undefined ? String(step) : name + rules.separator + step;
    });
    const known = names.filter((name) => name !== undefined);
    const { patterns } = rules.excluded;
    const here = [
      ...progress.accepted.map(rules.ruleOf),
      ...known.flatMap((name) => rules.named(name)),
    ]
      .filter(({ role }) => role === "exclude");
    for (const rule of here) rules.used.add(rule);
    if (here.length > 0 || known.some((name) => patterns.some((it) => name.search(it) >= 0))) {
      return EXCLUDED;
    }
    const goesOn = progress.live.length + patterns.length > 0 || known.length < names.length ||
      known.some((name) => rules.below(name).some(({ role }) => role === "exclude"));
    return goesOn ? new Exclusion(rules, progress, names) : undefined;
  }
}

/** Copies JSON text without what is excluded. All that stays keeps its text. */
export function pruneText(
  span: Span,
  exclusion: Exclusion | undefined,
  out: ByteBuffer,
  depth = 0,
): void {
  const { source, start, end } = span;
  const first = source.bytes[start];
  if (!exclusion || (first !== OPEN_BRACE && first !== OPEN_BRACKET)) {
    return out.writeSpan(source, start, end);
  }
  if (depth === MAX_DEPTH) throw pastLimit("depth", MAX_DEPTH);
  out.writeByte(first);
  const opened = out.length;
  forEachChild(span, (step, child, keyStart) => {
    const inner = exclusion.child(step);
    if (inner === EXCLUDED) return;
    if (out.length > opened) out.writeByte(COMMA);
    out.writeSpan(source, keyStart, child.start);
    pruneText(child, inner, out, depth + 1);
  });
  out.writeByte(source.bytes[end - 1]);
}

/** A value without what is excluded. It is copied only as far as something in it is. */
export function pruneValue(
  original: unknown,
  exclusion?: Exclusion,
  enclosing = new Map<unknown, object>(),
  seen = new Set<unknown>(),
): unknown {
  // A reference back to an enclosing object has to lead to the copy of that.
  if (enclosing.has(original)) return enclosing.get(original);
  const value = exclusion && isContainer(original) ? normalize(original) : undefined;
  if (!isContainer(value) || value instanceof NumberText) return original;
  if (enclosing.size === MAX_DEPTH) throw pastLimit("depth", MAX_DEPTH);
  const kept = Array.isArray(value) ? [] : {};
  enclosing.set(original, kept);
  seen.add(original);
  let isChanged = false;
  for (const [key, child] of Object.entries(value)) {
    const inner = exclusion!.child(Array.isArray(kept) ? +key : key);
    const step = Array.isArray(kept) ? kept.length : key;
    if (inner === EXCLUDED) isChanged = true;
    else if (inner && seen.has(child)) {
      // Objects that refer to each other have too many paths to follow, so these wait to be read.
      const around = new Map(enclosing);
      const get = () => pruneValue(child, inner, around, seen);
      Object.defineProperty(kept, step, { get, enumerable: true, configurable: true });
      isChanged = true;
    } else {
      const pruned = pruneValue(child, inner, enclosing, seen);
      setOwn(kept, step, pruned);
      isChanged ||= !Object.is(pruned, child);
    }
  }
  enclosing.delete(original);
  return isChanged ? disguise(kept, original as object, Object.keys(value)) : original;
}

/** Gives a pruned copy the type of its original, whose methods a caller's function may use. */
function disguise(kept: object, original: object, keys: PropertyKey[]): object {
  if (Array.isArray(kept)) return typeName(original) === "Set" ? new Set(kept) : kept;
  if (typeName(original) === "Map") return new Map(Object.entries(kept));
  if (isPlainObject(original) && !("toJSON" in original)) return kept;
  // Getters and methods run on the original, as only that has its private fields.
  const get = (_: object, key: PropertyKey) => {
    const member = key === "toJSON" || keys.includes(key) ? undefined : Reflect.get(original, key);
    return typeof member === "function" && key !== "constructor" ? member.bind(original) : member;
  };
  const prototype = Object.create(Object.getPrototypeOf(original));
  return Object.setPrototypeOf(kept, new Proxy(prototype, { get }));
}
