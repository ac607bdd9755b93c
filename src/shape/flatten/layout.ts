import { type ChildShapes, Shape, SKIPPED } from "../../json/scan/shape.ts";
import { KIND_BITS } from "../../json/scan/tape.ts";
import { Progress, type State } from "../../path/automaton.ts";
import type { Step } from "../../path/form.ts";
import { RowstreamError } from "../../text/error.ts";
import { type Limits, pastLimit } from "../../text/limits.ts";
import type { Plan } from "../plan.ts";
import { EXCLUDED, Exclusion } from "./exclusion.ts";
import type { ArrayMode, TableOptions } from "./options.ts";
import { type ColumnRule, picksIndex, type Rule, Rules } from "./rules.ts";

/** The column of records that are not objects. */
const SCALAR_NAME = "value";
/** Fields are visited by recursion. Deeper than this, a value stays one cell of JSON. */
const MAX_FIELD_DEPTH = 1000;
/** The objects on the way to the columns take memory too. */
const FIELDS_PER_COLUMN = 4;
/** The step to all the elements of a joined array, which share one field. */
const JOINED = -1;
/** Likewise for the elements of an array or map that is a linked table. */
export const LINKED = -2;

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
  readonly arrays: ArrayMode | "unwind" | "link";
  /** Whether an object here is a linked table, with a row for each key. */
  readonly isLinkedMap: boolean;
  /** Whether it lies in a joined array, so that a record has many values for it. */
  readonly isInJoin: boolean;
  /** Whether the members of an object here have fields of their own. */
  readonly isOpen: boolean;
  /** The rules that end here or go on below. */
  readonly rules: readonly Rule[];
  readonly children: Map<Step, Field>;
  /** Mostly one. Elements of an unwound array have several if they differ in what is excluded. */
  readonly shapes: { exclusion: Exclusion | undefined; shape: Shape; asElement?: Shape }[];
}

/** The tree of fields. It grows as keys are met, and gives each the shape that the options imply. */
export class Layout {
  readonly rules: Rules;
  readonly root: Field;
  /** The shape in which records are taped. */
  readonly shape: Shape;
  /** By the id of a shape: its field, and what is excluded inside its values. */
  readonly #fields: Field[] = [];
  readonly #exclusions: (Exclusion | undefined)[] = [];
  readonly #options: TableOptions;
  readonly #limits: Required<Limits>;
  readonly #isLinked: ((steps: Step[]) => boolean) | undefined;
  #fieldCount = 0;
  #leaves = 1;
  #namesSize = 0;
  #isByPosition: boolean | undefined;

  /** With `isLinked`, the arrays that `unwind` names become linked tables, if it says so. */
  constructor({ options, limits }: Plan<TableOptions>, isLinked?: (steps: Step[]) => boolean) {
    this.#isLinked = isLinked;
    this.#options = options;
    this.#limits = limits;
    this.rules = new Rules(options, limits);
    this.root = this.#create(undefined, "", SCALAR_NAME, this.rules.start)!;
    this.shape = this.#shapesOf(this.root, Exclusion.of(this.rules)).shape;
  }

  /** Whether the columns depend on the records. */
  get discoversColumns(): boolean {
    return this.rules.columns?.some(({ role }) => role === "pattern") ?? true;
  }

  /** Whether a function, a format or a path has to see the values of the records. */
  get needsValues(): boolean {
    return Object.keys(this.#options.formatters ?? {}).some((type) => type !== "header") ||
      Boolean(
        this.rules.columns?.some(({ query, options }) => query || options.value || options.format),
      );
  }

  /** One more than the largest tag. */
  get tagCount(): number {
    return this.#fields.length << KIND_BITS;
  }

  fieldOf(tag: number): Field {
    return this.#fields[tag >> KIND_BITS];
  }

  /** What is excluded inside a value that has this tag. */
  exclusionOf(tag: number): Exclusion | undefined {
    return this.#exclusions[tag >> KIND_BITS];
  }

  /** The field at `step` below `parent`, or undefined if no column can come of it. */
  child(parent: Field, step: Step): Field | undefined {
    const isShared = step === JOINED || step === LINKED;
    const key = isShared ? step : String(step);
    const known = parent.children.get(key);
    if (known) return known;
    const { progress, depth } = parent;
    const own = step === JOINED ? "*" : String(step);
    const name = step === LINKED
      ? parent.name
      : depth === 0
      ? own
      : parent.name + this.rules.separator + own;
    const states = !isShared ? progress.child(step) : [
      ...progress.anyElement(),
      ...progress.live.filter(({ segment }) => step === LINKED || segment!.kind === "descendant"),
    ];
    const field = this.#create(parent, step, name, states);
    // Keys that are left out are not kept, so that there may be any number of them.
    if (field === undefined) return undefined;
    const { columns, recordSize } = this.#limits;
    if (parent.children.size > 0) this.#leaves++;
    if (
      this.#leaves > columns || ++this.#fieldCount > FIELDS_PER_COLUMN * columns + MAX_FIELD_DEPTH
    ) {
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
  #rulesAt(name: string, progress: Progress): { here: Rule[]; below: Rule[] } {
    const { rules } = this;
    return {
      here: [...new Set([...progress.accepted.map(rules.ruleOf), ...rules.named(name)])],
      below: [...progress.live.map(rules.ruleOf), ...rules.below(name)],
    };
  }

  #create(parent: Field | undefined, step: Step, name: string, states: State[]): Field | undefined {
    const { rules } = this;
    const isElement = step === JOINED;
    const isInJoin = isElement || parent?.isInJoin === true;
    let progress = new Progress([...new Set(states)], false);
    let { here, below } = this.#rulesAt(name, progress);
    if (parent === undefined) here = here.filter(isColumn);
    else if (parent.depth === 0 && typeof step === "number") here.push(...this.#byPosition(step));
    for (const rule of here) if (parent !== undefined) rules.used.add(rule);

    // The elements of a linked map have its name, but are no maps for that.
    const isMap = (step === LINKED ? progress.accepted.map(rules.ruleOf) : here).some(({ role }) =>
      role === "map"
    );
    let arrays: Field["arrays"] = parent === undefined
      ? "index"
      : this.#arrayMode(here, progress, name);
    if (arrays === "unwind" && this.#isLinked && !isInJoin) {
      const { arrays: usual } = this.#options;
      arrays = this.#isLinked([...stepsTo(parent!), step])
        ? "link"
        : typeof usual === "string"
        ? usual
        : "json";
    }
    if (isInJoin && (arrays === "unwind" || isElement)) {
      arrays = progress.live.length > 0 ? "join" : "json";
    } else if (arrays === "unwind") {
      progress = new Progress([...new Set([...states, ...progress.anyElement()])], false);
      ({ here, below } = this.#rulesAt(name, progress));
    }
    for (const state of arrays === "join" || arrays === "unwind" ? progress.live : []) {
      if (picksIndex(state.segment!)) rules.picking.add(rules.ruleOf(state));
    }
    const columns = here.filter((rule): rule is ColumnRule => rule.role === "column");
    const own = here.filter((rule): rule is ColumnRule => rule.role === "pattern");
    const inherited = isElement ? [] : parent?.patterns ?? [];
    const patterns = columns.length > 0 && parent ? [] : [...inherited, ...own];
    const isDiscovered = (rules.columns === undefined && !isInJoin) || patterns.length > 0;
    const leadsToUnwind = below.some(({ role }) => role === "unwind");
    const isOnTheWay = below.some((rule) =>
      isColumn(rule) || (rule.role === "computed" && (arrays === "unwind" || leadsToUnwind))
    );
    const isWanted = isElement || isDiscovered || isOnTheWay || columns.length > 0;
    if (parent && !isWanted) return undefined;
    if (arrays === "json" || arrays === "index") {
      const isIndexed = (arrays === "index" && isDiscovered) || this.#namesElements(progress, name);
      arrays = isIndexed || parent === undefined ? "index" : "json";
    }

    const { flatten = true } = this.#options;
    const depth = parent === undefined ? 0 : parent.depth + 1;
    // An array is a row without a header, so the keys of an object in it have to stay in its cell.
    const flattens = !isMap &&
      (flatten === true || depth <= +flatten) &&
      (depth > 1 || typeof step === "string");
    const isOpen = depth === 0 ||
      (isDiscovered ? flattens || leadsToUnwind || below.some(isColumn) : isOnTheWay);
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
      isLinkedMap: isMap && arrays === "link",
      isInJoin,
      isOpen: (isOpen || (isMap && arrays === "link")) && depth < MAX_FIELD_DEPTH,
      rules: [...here, ...below],
      children: new Map(),
      shapes: [],
    };
    this.#fields.push(field);
    this.#exclusions.push(undefined);
    return field;
  }

  #shapesOf(field: Field, exclusion: Exclusion | undefined): Field["shapes"][number] {
    const known = field.shapes.find((it) => it.exclusion?.equals(exclusion) ?? !exclusion);
    if (known) return known;
    const id = exclusion ? this.#fields.push(field) - 1 : field.id;
    this.#exclusions[id] = exclusion;
    const { arrays, isOpen } = field;
    const isWhole = field.step === JOINED || (field.columns.length > 0 && field.depth > 0);
    const member = (step: Step) => this.#childShape(field, exclusion, step);
    const element = (index: number) => {
      const shape = member(index);
      if (arrays !== "index" && !exclusion?.dependsOnIndex) array.everyElement = shape;
      return shape;
    };
    const children = (needsText: boolean): ChildShapes => ({ member, element, needsText });
    const array = new Shape(
      id,
      true,
      arrays === "json" ? undefined : children(isWhole && arrays === "index"),
    );
    const shape = new Shape(id, true, isOpen ? children(isWhole) : undefined);
    shape.asArray = array;
    field.shapes.push({ exclusion, shape });
    return field.shapes.at(-1)!;
  }

  #childShape(parent: Field, outer: Exclusion | undefined, step: Step): Shape {
    const mode = typeof step === "string" && !parent.isLinkedMap ? "index" : parent.arrays;
    const exclusion = outer?.child(step, mode === "index");
    if (exclusion === EXCLUDED) return SKIPPED;
    const field = mode === "unwind"
      ? parent
      : this.child(parent, mode === "join" ? JOINED : mode === "link" ? LINKED : step);
    if (field === undefined) return SKIPPED;
    const shapes = this.#shapesOf(field, exclusion);
    const { shape } = shapes;
    // A path unwinds one level of an array of arrays, and `unwind: true` unwinds them all.
    if (mode !== "unwind" || this.#options.unwind === true) return shape;
    return shapes.asElement ??= shape.withArray(new Shape(shape.tag >> KIND_BITS, true));
  }

  #arrayMode(here: Rule[], { live }: Progress, name: string): ArrayMode | "unwind" {
    const { arrays, unwind } = this.#options;
    const { rules } = this;
    const roles = here.map(({ role }) => role);
    if (roles.includes("unwind")) return "unwind";
    const named = roles.find((role) => role === "json" || role === "index" || role === "join");
    // Unwinding `orders.items` has to go through `orders`, unless it names one of them.
    const isOnTheWay = live.some((state) => rules.passingThrough.has(state)) ||
      rules.below(name).some((rule) => rule.role === "unwind" && !this.#namesIndex(rule, name));
    if (named === undefined && (unwind === true || isOnTheWay)) return "unwind";
    return named ?? (typeof arrays === "string" ? arrays : "json");
  }

  /** Whether a column reaches into the elements of an array here, as `tags[0]` or `tags.*` does. */
  #namesElements(progress: Progress, name: string): boolean {
    const { rules } = this;
    const columns = new Progress(progress.live.filter((it) => isColumn(rules.ruleOf(it))), true);
    return columns.dependsOnIndex || columns.anyElement().length > 0 ||
      columns.live.some(({ segment }) => segment!.kind === "descendant") ||
      rules.below(name).some((rule) => isColumn(rule) && this.#namesIndex(rule, name));
  }

  /** Whether the text of a rule goes on with a number after `name`. */
  #namesIndex(rule: Rule, name: string): boolean {
    return /^\d/.test(rule.name.slice(name.length + this.rules.separator.length));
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
