/** The options that name places in a record, compiled into one list of rules. */
import { isDecidedByKeys, State } from "../../path/automaton.ts";
import { CompiledPath, compilePath, type Path, segmentsOf } from "../../path/compile.ts";
import { singularSelector } from "../../path/evaluate.ts";
import type { Segment } from "../../path/form.ts";
import { isRegExp } from "../../text/builtins.ts";
import { RowstreamError, show } from "../../text/error.ts";
import type { Limits } from "../../text/limits.ts";
import type { ArrayMode, ColumnOptions, TableOptions } from "./options.ts";

/** An entry of `columns`: one place, a pattern for many, or a value that has to be computed. */
export interface ColumnRule {
  readonly role: "column" | "pattern" | "computed";
  readonly name: string;
  readonly options: ColumnOptions;
  /** Set if its path may have to be evaluated on the built record. `joins` joins the matches. */
  readonly query?: { readonly segments: readonly Segment[]; readonly joins: boolean };
}

export type Rule =
  | ColumnRule
  | { readonly role: "exclude" | "unwind" | "map" | ArrayMode; readonly name: string };

export class Rules {
  readonly columns: ColumnRule[] | undefined;
  readonly separator: string;
  /** The states at the root, but for those of `exclude`. */
  readonly start: State[] = [];
  readonly excluded: { states: State[]; patterns: RegExp[] } = { states: [], patterns: [] };
  readonly all: Rule[] = [];
  /** The rules that some place in the records has met. */
  readonly used: Set<Rule> = new Set();
  /** The rules that pick in a joined or unwound array, whose elements have no columns by index. */
  readonly picking: Set<Rule> = new Set();
  /** The states of `unwind` that have to go through an array if they meet one: `orders.items`. */
  readonly passingThrough: Set<State> = new Set();
  /** Rules by their text. That text also matches as the name of a column, whatever its syntax. */
  readonly #byName = new Map<string, Rule[]>();
  /** The same rules, by each part of their text that ends before a separator. */
  readonly #byPrefix = new Map<string, Rule[]>();
  readonly #options: TableOptions;
  readonly #limits: Limits;

  constructor(options: TableOptions, limits: Limits) {
    const { columns, exclude = [], unwind = [], arrays, keySeparator = "." } = options;
    this.separator = keySeparator;
    this.#options = options;
    this.#limits = limits;
    this.columns = columns?.map((column) => this.#addColumn(column));
    for (const path of exclude) {
      if (isRegExp(path)) this.excluded.patterns.push(path);
      else this.excluded.states.push(this.#addPlace("exclude", "exclude", path));
    }
    const unwound = typeof unwind === "string" ? [unwind] : unwind;
    for (const path of typeof unwound === "boolean" ? [] : unwound) {
      this.start.push(this.#addPlace("unwind", "unwind", path));
      for (let state = this.start.at(-1)!; state.next?.segment; state = state.next) {
        const isNamed = singularSelector(state.segment!) !== undefined;
        const goesOn = state.next.segment.kind === "child" && !picksIndex(state.next.segment);
        if (isNamed && goesOn) this.passingThrough.add(state.next);
      }
    }
    for (const path of options.maps ?? []) this.start.push(this.#addPlace("maps", "map", path));
    for (const [path, mode] of Object.entries(typeof arrays === "object" ? arrays : {})) {
      this.start.push(this.#addPlace("arrays", mode, path));
    }
  }

  readonly ruleOf = (state: State): Rule => this.all[state.path];

  named(name: string): readonly Rule[] {
    return this.#byName.get(name) ?? [];
  }

  below(name: string): readonly Rule[] {
    return this.#byPrefix.get(name) ?? [];
  }

  #addColumn(column: Path | ColumnOptions): ColumnRule {
    const options = isPath(column) ? { path: column } : column;
    if (options.path === undefined) {
      if (options.title !== undefined) return { role: "computed", name: options.title, options };
      throw new RowstreamError("invalid-option", "A column needs a path or a title");
    }
    const path = this.#compile(options.path);
    const segments = segmentsOf(path);
    // A title makes one column of all the matches.
    const role = !segments.every(isDecidedByKeys) || (!path.singular && options.title !== undefined)
      ? "computed"
      : path.singular
      ? "column"
      : "pattern";
    const { unwind, arrays } = this.#options;
    const joined = Object.entries(typeof arrays === "object" ? arrays : {})
      .flatMap(([path, mode]) => mode === "join" ? [segmentsOf(this.#compile(path))] : []);
    const joins = arrays === "join" || joined.some((array) => startsWith(segments, array));
    const mayPick = role === "column" && segments.some(picksIndex) &&
      (joins || joined.length > 0 || unwind);
    const query = role === "computed" || mayPick ? { segments, joins } : undefined;
    const rule = { role, name: this.#nameOf(options.path, path), options, query } as const;
    if (role !== "computed") this.start.push(this.#add(rule, segments));
    else if (unwind) this.start.push(State.of(this.all.push(rule) - 1, leadingNames(segments)));
    return rule;
  }

  #addPlace(option: string, role: "exclude" | "unwind" | "map" | ArrayMode, given: Path): State {
    const path = this.#compile(given);
    const segments = segmentsOf(path).filter(({ kind }) => kind !== "spread");
    if (segments.every(isDecidedByKeys)) {
      return this.#add({ role, name: this.#nameOf(given, path) }, segments);
    }
    throw new RowstreamError(
      "invalid-option",
      `Path ${show(String(path))} depends on values or counts from the end`,
      {},
      (spell) => `Use only names, indexes and wildcards in ${spell(option)}`,
    );
  }

  #add(rule: Rule, segments: readonly Segment[]): State {
    const { name } = rule;
    const { separator } = this;
    append(this.#byName, name, rule);
    for (let at = name.indexOf(separator); at >= 0; at = name.indexOf(separator, at + 1)) {
      append(this.#byPrefix, name.slice(0, at), rule);
    }
    return State.of(this.all.push(rule) - 1, segments);
  }

  /** Text that is no path, such as `Qty.` or `Size [cm]`, is the name of one key. */
  #compile(path: Path): CompiledPath {
    const limits = this.#limits;
    try {
      return compilePath(path === "" || path === "$" ? [path] : path, { limits });
    } catch (error) {
      const isName = typeof path === "string" && !/^\$[.[]/.test(path) &&
        error instanceof RowstreamError && error.code === "invalid-path";
      if (!isName) throw error;
      return compilePath([path], { limits });
    }
  }

  /** A dot path is its own name. Other syntaxes get the name that flattening would give. */
  #nameOf(given: Path, path: CompiledPath): string {
    if (typeof given === "string" && !/^\$[.[]/.test(given)) return given;
    const selectors = segmentsOf(path).map(singularSelector);
    if (selectors.includes(undefined)) return String(path);
    return selectors.map((selector) => selector!.kind === "name" ? selector!.name : selector!.index)
      .join(this.separator);
  }
}

/** The segments up to the first that is not the name of a key. */
export function leadingNames(segments: readonly Segment[]): Segment[] {
  const end = segments.findIndex((segment) => singularSelector(segment)?.kind !== "name");
  return segments.slice(0, end < 0 ? undefined : end);
}

/** Whether a segment picks elements of an array by their position, as `[0]` and `.0` do. */
export function picksIndex(segment: Segment): boolean {
  return segment.kind === "child" &&
    segment.selectors.every((it) =>
      it.kind === "slice" || ("index" in it && it.index !== undefined)
    );
}

/** Whether a path goes through the place that `start` names. */
function startsWith(segments: readonly Segment[], start: readonly Segment[]): boolean {
  return start.every((segment, i) =>
    !singularSelector(segment) || JSON.stringify(segment) === JSON.stringify(segments[i])
  );
}

function isPath(column: Path | ColumnOptions): column is Path {
  return typeof column === "string" || Array.isArray(column) || column instanceof CompiledPath;
}

function append<T>(lists: Map<string, T[]>, key: string, item: T): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}
