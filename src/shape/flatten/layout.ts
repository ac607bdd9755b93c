import { type Plan, Shape, SKIPPED } from "../../json/scan/shape.ts";
import { KIND_BITS } from "../../json/scan/tape.ts";
import { Progress, type State } from "../../path/automaton.ts";
import type { Step } from "../../path/form.ts";
import { RowstreamError } from "../../text/error.ts";
import { type Limits, pastLimit } from "../../text/limits.ts";
import type { ArrayMode, TableOptions } from "./options.ts";
import { type ColumnRule, type Rule, Rules } from "./rules.ts";

/** The column of records that are not objects. */
const SCALAR_NAME = "value";
/** Fields are visited by recursion. Deeper than this, a value stays one cell of JSON. */
const MAX_FIELD_DEPTH = 1000;
/** The objects on the way to the columns take memory too. */
const FIELDS_PER_COLUMN = 4;
/** The shape of joined elements. Its id, 0, belongs to no field. */
const JOINED = /* @__PURE__ */ new Shape(0, true);

/** One place in the records, such as `geo.x`. The elements of an unwound array share its place. */
export interface Field {
  readonly id: number;
  readonly parent: Field | undefined;
  readonly step: Step;
  readonly depth: number;
  /** The keys down to it, joined. */
  readonly name: string;
  readonly progress: Progress;
  /** The entries of `columns` that name exactly this place. */
  readonly columns: readonly ColumnRule[];
  /** The patterns that it lies under. */
  readonly patterns: readonly ColumnRule[];
  /** Whether its values get a column without being named. */
  readonly isDiscovered: boolean;
  readonly arrays: ArrayMode | "unwind";
  /** Whether something that may lie inside its value is excluded. */
  readonly holdsExcluded: boolean;
  readonly children: Map<string, Field>;
  shape: Shape;
}

/** The tree of fields. It grows as keys are met, and gives each the shape that the options imply. */
export class Layout {
  readonly rules: Rules;
  readonly root: Field;
  readonly separator: string;
  /** The rules that some field has met. */
  readonly used: Set<Rule> = new Set();
  readonly #fields: Field[] = [];
  readonly #options: TableOptions;
  readonly #limits: Required<Limits>;
  readonly #flattenDepth: number;
  #leaves = 1;
  #namesSize = 0;
  #isByPosition: boolean | undefined;

  constructor(options: TableOptions, limits: Required<Limits>) {
    const { flatten = true } = options;
    this.#options = options;
    this.#limits = limits;
    this.#flattenDepth = typeof flatten === "number" ? flatten : flatten ? Infinity : 0;
    this.separator = options.keySeparator ?? ".";
    this.rules = new Rules(options, this.separator, limits);
    this.#fields.length = 1;
    this.root = this.#create(undefined, "", SCALAR_NAME, this.rules.start)!;
  }

  /** Whether the columns depend on the records. */
  get discoversColumns(): boolean {
    return this.rules.columns?.some(({ role }) => role === "pattern") ?? true;
  }

  /** One more than the largest tag. */
  get tagCount(): number {
    return this.#fields.length << KIND_BITS;
  }

  /** The field of a tag, or undefined for a joined element. */
  fieldOf(tag: number): Field | undefined {
    return this.#fields[tag >> KIND_BITS];
  }

  /** The field at `step` below `parent`, or undefined if no column can come of it. */
  child(parent: Field, step: Step): Field | undefined {
    const key = String(step);
    const known = parent.children.get(key);
    if (known) return known;
    const name = parent.depth === 0 ? key : parent.name + this.separator + key;
    const field = this.#create(parent, step, name, parent.progress.child(step));
    // Keys that are left out are not kept, so that there may be any number of them.
    if (field === undefined) return undefined;
    const { columns, recordSize } = this.#limits;
    if (parent.children.size > 0) this.#leaves++;
    if (this.#leaves > columns || field.id > FIELDS_PER_COLUMN * columns + MAX_FIELD_DEPTH) {
      throw pastLimit("columns", columns);
    }
    if ((this.#namesSize += name.length) > recordSize) {
      const found = `The names of the columns have more than ${recordSize} characters in all`;
      throw new RowstreamError("limit", found, {}, (as) => `Raise ${as("limits.recordSize")}`);
    }
    parent.children.set(key, field);
    return field;
  }

  /** The rules that end at a place, and those that go on below it. */
  rulesAt(name: string, progress: Progress): { here: Rule[]; below: Rule[] } {
    const { rules } = this;
    const ruleOf = ({ path }: State) => rules.all[path];
    return {
      here: [...new Set([...progress.accepted.map(ruleOf), ...rules.named(name)])],
      below: [...progress.live.map(ruleOf), ...rules.below(name)],
    };
  }

  #create(parent: Field | undefined, step: Step, name: string, states: State[]): Field | undefined {
    const { rules } = this;
    let progress = new Progress([...new Set(states)], false);
    let { here, below } = this.rulesAt(name, progress);
    if (parent === undefined) here = here.filter(isColumn);
    else if (parent.depth === 0 && typeof step === "number") here.push(...this.#byPosition(step));
    for (const rule of here) if (parent !== undefined) this.used.add(rule);
    if (
      parent && (here.some(({ role }) => role === "exclude") || rules.matchesExcludePattern(name))
    ) {
      return undefined;
    }

    let arrays = parent === undefined ? "index" : this.#arrayMode(here, name);
    if (arrays === "unwind") {
      progress = new Progress([...new Set([...states, ...progress.anyElement()])], false);
      ({ here, below } = this.rulesAt(name, progress));
    }
    const columns = here.filter((rule): rule is ColumnRule => rule.role === "column");
    const own = here.filter((rule): rule is ColumnRule => rule.role === "pattern");
    const patterns = columns.length > 0 && parent ? [] : [...parent?.patterns ?? [], ...own];
    const isDiscovered = rules.columns === undefined || patterns.length > 0;
    const isOnTheWay = below.some(isColumn);
    if (parent && !isDiscovered && !isOnTheWay && columns.length === 0) return undefined;
    if (arrays === "json" || arrays === "index") {
      const isIndexed = (arrays === "index" && isDiscovered) || this.#namesElements(progress, name);
      arrays = isIndexed || parent === undefined ? "index" : "json";
    }

    const depth = parent === undefined ? 0 : parent.depth + 1;
    const field: Field = {
      id: this.#fields.length,
      parent,
      step,
      depth,
      name,
      progress,
      columns,
      patterns,
      isDiscovered,
      arrays: depth < MAX_FIELD_DEPTH ? arrays : "json",
      holdsExcluded: rules.hasExcludePatterns || below.some(({ role }) => role === "exclude"),
      children: new Map(),
      shape: SKIPPED,
    };
    // An array is a row without a header, so the keys of an object in it have to stay in its cell.
    const flattens = depth <= this.#flattenDepth && (depth > 1 || typeof step === "string");
    const isOpen = depth === 0 || isOnTheWay || (isDiscovered && flattens) ||
      below.some(({ role }) => role === "unwind" && isDiscovered);
    this.#fields.push(field);
    field.shape = this.#shapeOf(field, isOpen && depth < MAX_FIELD_DEPTH);
    return field;
  }

  #shapeOf(field: Field, isOpen: boolean): Shape {
    const { id, arrays } = field;
    const childShape = (step: Step) => this.child(field, step)?.shape ?? SKIPPED;
    const plan: Plan = { member: childShape, element: childShape };
    const shape = new Shape(id, true, isOpen ? plan : undefined);
    const whole = isOpen ? new Shape(id, true) : shape;
    shape.asArray = arrays === "json" ? whole : new Shape(id, true, plan);
    if (arrays === "join") shape.asArray.everyElement = JOINED;
    if (arrays !== "unwind") return shape;
    // A path unwinds one level of an array of arrays, and `unwind: true` unwinds them all.
    const inner = this.#options.unwind === true ? shape : shape.withArray(new Shape(id, true));
    shape.asArray.everyElement = inner;
    return shape;
  }

  #arrayMode(here: Rule[], name: string): ArrayMode | "unwind" {
    const { arrays, unwind } = this.#options;
    const roles = here.map(({ role }) => role);
    if (roles.includes("unwind")) return "unwind";
    const named = roles.find((role) => role === "json" || role === "index" || role === "join");
    // Unwinding `orders.items` has to go through `orders`, unless it names one of them.
    const isOnTheWay = this.rules.below(name).some((rule) =>
      rule.role === "unwind" && !/^\d/.test(rule.name.slice(name.length + this.separator.length))
    );
    if (named === undefined && (unwind === true || isOnTheWay)) return "unwind";
    return named ?? (typeof arrays === "string" ? arrays : "json");
  }

  /** Whether a column reaches into the elements of an array here, as `tags[0]` or `tags.*` does. */
  #namesElements(progress: Progress, name: string): boolean {
    const { all } = this.rules;
    const columns = new Progress(progress.live.filter(({ path }) => isColumn(all[path])), true);
    const next = name.length + this.separator.length;
    return columns.dependsOnIndex || columns.anyElement().length > 0 ||
      columns.live.some(({ segment }) => segment!.kind === "descendant") ||
      this.rules.below(name).some((rule) => isColumn(rule) && /^\d/.test(rule.name.slice(next)));
  }

  /** Where records are arrays and `columns` has only names, those name the positions. */
  #byPosition(index: number): ColumnRule[] {
    const column = this.rules.columns?.[index];
    this.#isByPosition ??= !this.#namesElements(this.root.progress, "");
    return column?.role === "column" && this.#isByPosition ? [column] : [];
  }
}

function isColumn({ role }: Rule): boolean {
  return role === "column" || role === "pattern";
}

/** The steps from the record down to a field. */
export function stepsTo(field: Field): Step[] {
  const steps: Step[] = [];
  for (let at = field; at.parent; at = at.parent) steps.push(at.step);
  return steps.reverse();
}
