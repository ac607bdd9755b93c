/**
 * The parser of JSPath. In that language an array is never a node: wherever a step reaches one, its
 * elements join the list. So a path starts with a spread, and another follows each name.
 */
import { show } from "../../text/error.ts";
import { named, QUOTED, unquote } from "../dot/parser.ts";
import { subquery } from "../evaluate.ts";
import type { Expression, Segment, Selector, Slice } from "../form.ts";
import { EQUALITY, ORDER, primitive, PRODUCTS, SUMS } from "./operators.ts";
import { allOf, anyOf } from "../logic.ts";
import { numberOf, Reader } from "../reader.ts";
import { predicate, Run } from "../run.ts";

/** The values of a JSPath's `$name`s. */
export type Substitutions = Readonly<Record<string, unknown>>;

/** A compiled JSPath, and whether it ends in `[i]`, for which jspath returns no array. */
export interface JsPath {
  readonly segments: Segment[];
  readonly endsInIndex: boolean;
}

/** An expression in each of the three ways that an operator can read it. */
interface Operand {
  readonly all: Expression<unknown[]>;
  readonly first: Expression<unknown>;
  readonly test: Expression<boolean>;
}

const OPERATOR = /[=!^$*]==|==?[$*^]|[=!^$*<>]=|\|\||&&|\.\.|\.(?!\d)|[-:{}()[\]^+*/%!<>|]/y;
const NAME = /[\p{L}$@_][\p{L}\p{M}\d$@_]*/uy;
const NUMBER = /\d+\.?\d*|\.\d+/y;

const SPREAD: Segment = { kind: "spread" };
const NOT_NULL: Segment = { kind: "where", test: (value) => value !== null, usesRoot: false };
const ANY_MEMBER: Selector = { kind: "key", test: (key) => typeof key === "string" };
const FROM_ROOT: Segment = { kind: "restart", usesRoot: true, from: (_, run) => run.root };
const NOTHING: Slice = { start: 0, end: 0, step: 1 };
/** A comparison of two lists tries every pair, and this many cost as much as visiting a node. */
const PAIRS_PER_STEP = 8;

/** Compiles a JSPath. Its predicates look at most `maxDepth` deep when called on their own. */
export function parseJsPath(text: string, maxDepth: number, values: Substitutions = {}): JsPath {
  return new JsPathParser(text, maxDepth, values).whole();
}

class JsPathParser extends Reader {
  readonly #maxDepth: number;
  readonly #substitutions: Substitutions;
  /** How many paths were read that start at the root, and how many that read any data. */
  #rootPaths = 0;
  #dataPaths = 0;
  #lastIndex: Segment | undefined;

  constructor(text: string, maxDepth: number, substitutions: Substitutions) {
    super(text);
    this.#maxDepth = maxDepth;
    this.#substitutions = substitutions;
  }

  whole(): JsPath {
    const segments = [SPREAD, ...this.#union()];
    if (!this.done) this.unexpected('".", "[", "{" or "|". Quote a name with punctuation: ."a-b"');
    return { segments, endsInIndex: segments.at(-1) === this.#lastIndex };
  }

  /** Moves past the next operator if it is one of `wanted`. The longest reading of it counts. */
  #operator(...wanted: string[]): string | undefined {
    const { at } = this.skipBlanks();
    const found = this.read(OPERATOR);
    if (found && wanted.includes(found)) return found;
    this.at = at;
  }

  /** The next name. `$=` is an operator, although `$` can start a name. */
  #name(): string | undefined {
    return this.text.startsWith("$=", this.skipBlanks().at) ? undefined : this.read(NAME);
  }

  #list<T>(separator: string, item: () => T): T[] {
    const items = [item()];
    while (this.#operator(separator)) items.push(item());
    return items;
  }

  #enclosed<T>(parse: () => T, close: string): T {
    const result = this.nested(parse);
    this.skipBlanks().expect(close);
    return result;
  }

  #union(): Segment[] {
    const branches = this.#list("|", () => this.#path() ?? this.unexpected("a path"));
    return branches.length === 1 ? branches[0] : [{ kind: "union", usesRoot: true, branches }];
  }

  #path(): Segment[] | undefined {
    const segments: Segment[] = [];
    const { at } = this.skipBlanks();
    if (this.text[at] === "$") {
      const name = (this.#name() ?? this.unexpected("a path")).slice(1);
      if (!Object.hasOwn(this.#substitutions, name)) {
        this.fail(`has no value for ${show(`$${name}`)}`, "Pass one in substitutions", at);
      }
      const value = this.#substitutions[name];
      segments.push({ kind: "restart", usesRoot: true, from: () => value });
    } else {
      const start = this.#operator("^", ".", "..", "(");
      if (!start) return undefined;
      this.#dataPaths++;
      if (start !== "^") this.at = at;
      else {
        this.#rootPaths++;
        segments.push(FROM_ROOT);
      }
    }
    for (let part; (part = this.#part());) for (const segment of part) segments.push(segment);
    return segments;
  }

  #part(): Segment[] | undefined {
    const opener = this.#operator(".", "..", "(", "[", "{");
    if (opener === "(") return this.#enclosed(() => this.#union(), ")");
    if (opener === "[") return this.#enclosed(() => this.#position(), "]");
    if (opener === "{") {
      const before = this.#rootPaths;
      const { test } = this.#enclosed(() => this.#logical(), "}");
      return [{ kind: "where", ...predicate(test, this.#rootPaths > before, this.#maxDepth) }];
    }
    return opener ? this.#selector(opener === "..") : undefined;
  }

  #selector(deep: boolean): Segment[] {
    const name = this.#operator("*") ?? this.#name() ?? this.#string();
    if (name === undefined) return deep ? [{ kind: "subtree", usesRoot: false }] : [];
    if (deep) {
      const selector: Selector = name === "*" ? ANY_MEMBER : { kind: "name", name };
      return [{ kind: "descendant", selectors: [selector] }, SPREAD];
    }
    if (name === "*") return [{ kind: "members", usesRoot: false }];
    return [{ kind: "child", selectors: [named(name)] }, SPREAD];
  }

  #string(): string | undefined {
    const quoted = this.read(QUOTED);
    return quoted && unquote(quoted);
  }

  #position(): Segment[] {
    const before = this.#dataPaths;
    const from = this.text[this.skipBlanks().at] === ":" ? undefined : this.#unary();
    const isRange = this.#operator(":");
    const to = !isRange || (from && this.text[this.skipBlanks().at] === "]")
      ? undefined
      : this.#unary();
    const bounds: Expression<Slice> = (list, run) => {
      const [start, end] = [from, to].map((bound) =>
        bound && Number(primitive(bound.first(list, run), run))
      );
      if (isRange) return { start: truncate(start), end: truncate(end), step: 1 };
      return Number.isInteger(start) ? { start, end: start! + 1 || undefined, step: 1 } : NOTHING;
    };
    const take: Segment = this.#dataPaths > before
      ? { kind: "position", usesRoot: true, bounds }
      : { kind: "take", ...bounds([], new Run([], undefined, this.#maxDepth)) };
    // To jspath, a null at an index is no match.
    return isRange ? [take] : [take, this.#lastIndex = { ...NOT_NULL }];
  }

  #logical(): Operand {
    const chain = (separator: string, join: typeof anyOf, item: () => Operand) => {
      const operands = this.#list(separator, item);
      return operands.length === 1 ? operands[0] : single(join(operands.map(({ test }) => test)));
    };
    const equality = () =>
      this.#comparison(EQUALITY, () => this.#comparison(ORDER, () => this.#sum()));
    return chain("||", anyOf, () => chain("&&", allOf, equality));
  }

  /** A comparison holds if it does for any value on its left and any on its right. */
  #comparison(operators: typeof ORDER, operand: () => Operand): Operand {
    const left = operand();
    const operator = this.#operator(...Object.keys(operators));
    if (!operator) return left;
    const compare = operators[operator];
    const right = this.nested(() => this.#comparison(operators, operand));
    return single((value, run) => {
      const lefts = left.all(value, run);
      const rights = right.all(value, run);
      for (const a of lefts) {
        run.spend(rights.length / PAIRS_PER_STEP);
        for (const b of rights) if (compare(a, b, run)) return true;
      }
      return false;
    });
  }

  #sum(): Operand {
    const head = this.#product();
    const terms: [typeof SUMS[string], Operand][] = [];
    for (let sign; (sign = this.#operator("+", "-"));) terms.push([SUMS[sign], this.#product()]);
    if (terms.length === 0) return head;
    return single((value, run) => {
      run.spend(terms.length);
      const start = head.first(value, run);
      return terms.reduce((sum, [add, term]) => add(sum, term.first(value, run), run), start);
    });
  }

  /** Products group to the right, as in jspath: `8 / 4 / 2` is 4. */
  #product(): Operand {
    const left = this.#unary();
    const operator = this.#operator("*", "/", "%");
    if (!operator) return left;
    const apply = PRODUCTS[operator];
    const right = this.nested(() => this.#product());
    return single((value, run) => apply(left.first(value, run), right.first(value, run), run));
  }

  #unary(): Operand {
    const operator = this.#operator("!", "-", "(");
    if (operator === "(") return this.#enclosed(() => this.#logical(), ")");
    if (!operator) return this.#primary();
    const { test, first } = this.nested(() => this.#unary());
    if (operator === "!") return single((value, run) => !test(value, run));
    return single((value, run) => -primitive(first(value, run), run));
  }

  #primary(): Operand {
    const path = this.#path();
    if (path) return pathOperand(path);
    const number = this.read(NUMBER);
    const literal = number ? numberOf(number) : this.#string() ??
      JSON.parse(this.read(/true|false|null/y) ?? this.unexpected("a path or a literal"));
    return single(() => literal);
  }
}

function truncate(bound: number | undefined): number | undefined {
  return bound === undefined ? undefined : Math.trunc(bound) || 0;
}

function single(first: Expression<unknown>): Operand {
  return {
    first,
    all: (value, run) => [first(value, run)],
    test: (value, run) => !!first(value, run),
  };
}

function pathOperand(path: Segment[]): Operand {
  const fixed = path[0]?.kind === "restart";
  const segments = fixed ? path : [SPREAD, ...path];
  const relative: Operand["all"] = (value, run) => subquery(segments, value, run);
  const all: Operand["all"] = fixed ? (_, run) => run.ofRoot(relative) : relative;
  return {
    all,
    first: (value, run) => all(value, run)[0],
    test: (value, run) => all(value, run).length > 0,
  };
}
