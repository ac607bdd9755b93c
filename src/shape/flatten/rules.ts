/** The options that name places in a record, compiled into one list of rules. */
import { isDecidedByKeys, State } from "../../path/automaton.ts";
import { CompiledPath, compilePath, type Path, segmentsOf } from "../../path/compile.ts";
import { singularSelector } from "../../path/evaluate.ts";
import type { Segment } from "../../path/form.ts";
import { RowstreamError, show } from "../../text/error.ts";
import type { Limits } from "../../text/limits.ts";
import type { ArrayMode, ColumnOptions, TableOptions } from "./options.ts";

/** An entry of `columns`: one place, a pattern for many, or a value that has to be computed. */
export interface ColumnRule {
  readonly role: "column" | "pattern" | "computed";
  readonly name: string;
  readonly options: ColumnOptions;
  readonly path: CompiledPath | undefined;
}

export type Rule =
  | ColumnRule
  | { readonly role: "exclude" | "unwind" | ArrayMode; readonly name: string };

export class Rules {
  readonly columns: ColumnRule[] | undefined;
  /** The states at the root. The `path` of a state is an index of `all`. */
  readonly start: State[] = [];
  readonly all: Rule[] = [];
  /** Rules by their text. That text also matches as the name of a column, whatever its syntax. */
  readonly #byName = new Map<string, Rule[]>();
  /** The same rules, by each part of their text that ends before a separator. */
  readonly #byPrefix = new Map<string, Rule[]>();
  readonly #excluded: RegExp[] = [];
  readonly #separator: string;
  readonly #limits: Limits;

  constructor(options: TableOptions, separator: string, limits: Limits) {
    this.#separator = separator;
    this.#limits = limits;
    this.columns = options.columns?.map((column) => this.#addColumn(column));
    for (const path of options.exclude ?? []) {
      if (path instanceof RegExp) this.#excluded.push(path);
      else this.#addPlace("exclude", "exclude", path);
    }
    const { unwind = false, arrays } = options;
    for (
      const path of typeof unwind === "string"
        ? [unwind]
        : typeof unwind === "boolean"
        ? []
        : unwind
    ) {
      this.#addPlace("unwind", "unwind", path);
    }
    for (const [path, mode] of Object.entries(typeof arrays === "object" ? arrays : {})) {
      this.#addPlace("arrays", mode, path);
    }
  }

  named(name: string): readonly Rule[] {
    return this.#byName.get(name) ?? [];
  }

  below(name: string): readonly Rule[] {
    return this.#byPrefix.get(name) ?? [];
  }

  get hasExcludePatterns(): boolean {
    return this.#excluded.length > 0;
  }

  matchesExcludePattern(name: string): boolean {
    return this.#excluded.some((pattern) => name.search(pattern) >= 0);
  }

  #addColumn(column: Path | ColumnOptions): ColumnRule {
    const options = isPath(column) ? { path: column } : column;
    if (options.path === undefined) {
      const rule = {
        role: "computed",
        name: options.title ?? "",
        options,
        path: undefined,
      } as const;
      if (options.title !== undefined) return rule;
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
    const rule = { role, name: this.#nameOf(options.path, path), options, path } as const;
    if (role !== "computed") this.#add(rule, segments);
    return rule;
  }

  #addPlace(option: string, role: "exclude" | "unwind" | ArrayMode, given: Path): void {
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

  #add(rule: Rule, segments: readonly Segment[]): void {
    this.start.push(State.of(this.all.push(rule) - 1, segments));
    const { name } = rule;
    append(this.#byName, name, rule);
    const separator = this.#separator;
    for (let at = name.indexOf(separator); at >= 0; at = name.indexOf(separator, at + 1)) {
      append(this.#byPrefix, name.slice(0, at), rule);
    }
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
      .join(this.#separator);
  }
}

function isPath(column: Path | ColumnOptions): column is Path {
  return typeof column === "string" || Array.isArray(column) || column instanceof CompiledPath;
}

function append<T>(lists: Map<string, T[]>, key: string, item: T): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}
