/** The parser of JSONPath. Its methods follow the rules of RFC 9535, appendix A. */
import { show } from "../../text/error.ts";
import { singularSelector } from "../evaluate.ts";
import type { Expression, Segment, Selector, Step } from "../form.ts";
import { COMPARISONS, FUNCTIONS, type Operand, queryOperand } from "./operands.ts";
import { allOf, anyOf } from "../logic.ts";
import { numberOf, Reader } from "../reader.ts";
import { predicate } from "../run.ts";

const NAME = /[A-Za-z_\x80-\ud7ff\ue000-\u{10ffff}][\w\x80-\ud7ff\ue000-\u{10ffff}]*/uy;
const INTEGER = /0|-?[1-9]\d*/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[-+]?\d+)?/iy;
const UNESCAPED = /[ !#-&(-[\]-\ud7ff\ue000-\u{10ffff}]+/uy;
const ESCAPE = /\\[bfnrt/\\]/y;
/** One character outside the surrogates, or a pair of them. */
const UNICODE_ESCAPE =
  /\\u(?:(?![dD][89a-fA-F])[\da-fA-F]{4}|[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2})/y;

const TYPES: Record<keyof Operand, string> = {
  value: "a literal, a query of names and indexes only, length(), count() or value()",
  nodes: "a query",
  test: "a comparison, a query, match() or search()",
};

/** Compiles a JSONPath query. Its filters look at most `maxDepth` deep when called on their own. */
export function parseJsonPath(text: string, maxDepth: number): Segment[] {
  return new JsonPathParser(text, maxDepth).query();
}

/**
 * Writes the steps of a match as a normalized path of RFC 9535, such as `$['books'][0]`. That is a
 * query for exactly that node.
 *
 * @param steps The names and indexes, such as the `path` of a match.
 * @returns The path as text.
 *
 * @example
 * ```ts
 * import { normalizedPath } from "@rowstream/core/path";
 *
 * normalizedPath(["books", 0]); // => "$['books'][0]"
 * ```
 */
export function normalizedPath(steps: readonly Step[]): string {
  // JSON escapes the same characters in the same way, but for the two kinds of quote.
  const quote = (name: string) =>
    JSON.stringify(name).slice(1, -1).replace(/\\.|'/g, (found) => QUOTES[found] ?? found);
  return `$${
    steps.map((step) => `[${typeof step === "number" ? step : `'${quote(step)}'`}]`).join("")
  }`;
}

const QUOTES: Record<string, string> = { "'": "\\'", '\\"': '"' };

function leadingKeys(segments: readonly Segment[]): string[] {
  const keys = [];
  for (const selector of segments.map(singularSelector)) {
    if (selector?.kind !== "name") break;
    keys.push(selector.name);
  }
  return keys;
}

class JsonPathParser extends Reader {
  readonly #maxDepth: number;
  /** How many queries of the root were read. A filter uses the root if this grew within it. */
  #rootQueries = 0;
  /** The leading names of each query of the candidate, in the filter that is being read. */
  #reads: string[][] = [];

  constructor(text: string, maxDepth: number) {
    super(text);
    this.#maxDepth = maxDepth;
  }

  query(): Segment[] {
    this.expect("$");
    const segments = this.#segments();
    if (!this.done) this.unexpected('"." or "[". Write a name with punctuation as ["first-name"]');
    return segments;
  }

  #segments(): Segment[] {
    const segments: Segment[] = [];
    while (this.read(/[ \t\n\r]*(?=[.[])/y) !== undefined) {
      const kind = this.eat("..") ? "descendant" : "child";
      const selectors = this.eat("[") ? this.#bracketed() : [this.#shorthand(kind === "child")];
      segments.push({ kind, selectors });
    }
    return segments;
  }

  #shorthand(dotted: boolean): Selector {
    if (dotted) this.expect(".");
    if (this.eat("*")) return { kind: "wildcard" };
    return { kind: "name", name: this.read(NAME) ?? this.unexpected('a name or "*"') };
  }

  #bracketed(): Selector[] {
    const selectors = this.#list(",", () => this.#selector());
    this.expect("]", '"," or "]"');
    return selectors;
  }

  /** One or more items with `separator` between them, and any blanks around them. */
  #list<T>(separator: string, item: () => T): T[] {
    const items: T[] = [];
    do {
      this.skipBlanks();
      items.push(item());
    } while (this.skipBlanks().eat(separator));
    return items;
  }

  #selector(): Selector {
    if (this.eat("*")) return { kind: "wildcard" };
    if (this.eat("?")) {
      const before = this.#rootQueries;
      const outer = this.#reads;
      const own: string[][] = this.#reads = [];
      const test = this.#logical();
      this.#reads = outer;
      const reads = own.every(({ length }) => length > 0) ? own : undefined;
      return {
        kind: "filter",
        ...predicate(test, this.#rootQueries > before, this.#maxDepth),
        reads,
      };
    }
    const name = this.#string();
    if (name !== undefined) return { kind: "name", name };
    const start = this.#integer();
    if (!this.skipBlanks().eat(":")) {
      const index = start ?? this.unexpected('a quoted name, an index, a slice, "*" or "?"');
      return { kind: "index", index };
    }
    const end = this.#integer();
    const step = this.skipBlanks().eat(":") ? this.#integer() : undefined;
    return { kind: "slice", start, end, step: step ?? 1 };
  }

  #integer(): number | undefined {
    const { at } = this.skipBlanks();
    const digits = this.read(INTEGER);
    if (digits === undefined) return undefined;
    if (!Number.isSafeInteger(+digits)) this.fail("has too large an index", "Stay below 2^53", at);
    return +digits;
  }

  #string(): string | undefined {
    const quote = this.read(/["']/y);
    if (!quote) return undefined;
    let text = "";
    while (!this.eat(quote)) {
      const escape = this.read(ESCAPE) ?? this.read(UNICODE_ESCAPE);
      if (escape) text += JSON.parse(`"${escape}"`);
      else if (this.eat(`\\${quote}`)) text += quote;
      else {
        text += this.read(UNESCAPED) ?? this.read(/["']/y) ??
          this.unexpected("a closing quote, or an escape as in JSON");
      }
    }
    return text;
  }

  #logical(): Expression<boolean> {
    return this.nested(() =>
      anyOf(this.#list("||", () => allOf(this.#list("&&", () => this.#basic()))))
    );
  }

  #basic(): Expression<boolean> {
    const negated = this.eat("!");
    const { at } = this.skipBlanks();
    let test: Expression<boolean>;
    if (this.eat("(")) {
      test = this.#logical();
      this.expect(")");
    } else {
      const operand = this.#operand();
      const operator = negated ? undefined : this.skipBlanks().read(/[=!]=|[<>]=?/y);
      if (operator) return this.#comparison(this.#as("value", operand, at), operator);
      test = this.#as("test", operand, at);
    }
    return negated ? (value, run) => !test(value, run) : test;
  }

  #comparison(left: Expression<unknown>, operator: string): Expression<boolean> {
    const compare = COMPARISONS[operator];
    const right = this.#typed("value");
    return (value, run) => compare(left(value, run), right(value, run), run);
  }

  #typed<T extends keyof Operand>(type: T): NonNullable<Operand[T]> {
    const { at } = this.skipBlanks();
    return this.#as(type, this.#operand(), at);
  }

  #as<T extends keyof Operand>(type: T, operand: Operand, at: number): NonNullable<Operand[T]> {
    return operand[type] ??
      this.fail("has an expression of the wrong type", `Expected ${TYPES[type]}`, at);
  }

  #operand(): Operand {
    const origin = this.read(/[@$]/y);
    if (origin === "$") this.#rootQueries++;
    if (origin) {
      const segments = this.#segments();
      if (origin === "@") this.#reads.push(leadingKeys(segments));
      return queryOperand(segments, origin === "$");
    }
    const name = this.read(/[a-z][a-z\d_]*(?=\()/y);
    if (name) return this.nested(() => this.#call(name));
    const number = this.read(NUMBER);
    const literal = number ? numberOf(number) : this.#string() ??
      JSON.parse(
        this.read(/true|false|null/y) ?? this.unexpected('"@", "$", a literal or a function'),
      );
    return { value: () => literal };
  }

  #call(name: string): Operand {
    if (!Object.hasOwn(FUNCTIONS, name)) {
      const advice = `Use one of ${Object.keys(FUNCTIONS).join(", ")}`;
      this.fail(`calls the unknown function ${show(name)}`, advice, this.at - name.length);
    }
    let count = 0;
    const result = FUNCTIONS[name]((type) => {
      this.skipBlanks().expect(count++ === 0 ? "(" : ",");
      return this.#typed(type);
    });
    this.skipBlanks().expect(")");
    return result;
  }
}
