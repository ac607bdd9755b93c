import { RowstreamError, show } from "../text/error.ts";
import { pastLimit } from "../text/limits.ts";

/** How deep brackets, parentheses and operators may nest. Parsers and filters recurse that deep. */
export const MAX_NESTING = 100;

/** A cursor in the text of a path, with the errors that point at it. */
export class Reader {
  readonly text: string;
  at = 0;
  #nesting = 0;

  constructor(text: string) {
    this.text = text;
  }

  get done(): boolean {
    return this.at >= this.text.length;
  }

  /** Moves past `token` if it comes next. */
  eat(token: string): boolean {
    const found = this.text.startsWith(token, this.at);
    if (found) this.at += token.length;
    return found;
  }

  /** Moves past what a sticky `pattern` matches here, and returns that text. */
  read(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    if (found) this.at += found.length;
    return found;
  }

  /** Moves past white space. */
  skipBlanks(): this {
    this.read(/[ \t\n\r]*/y);
    return this;
  }

  /** Moves past `token`, which has to come next. */
  expect(token: string, expected = show(token)): void {
    if (!this.eat(token)) this.unexpected(expected);
  }

  /** Runs a parser one level deeper. */
  nested<T>(parse: () => T): T {
    if (++this.#nesting > MAX_NESTING) {
      this.fail(`is nested more than ${MAX_NESTING} levels deep`, "Simplify it");
    }
    const result = parse();
    this.#nesting--;
    return result;
  }

  /** Refuses the next character. */
  unexpected(expected: string): never {
    const [next] = this.text.slice(this.at, this.at + 2);
    this.fail(next ? `has an unexpected ${show(next)}` : "ends too soon", `Expected ${expected}`);
  }

  /** Refuses the path, pointing at the character at `at`. */
  fail(problem: string, advice: string, at = this.at): never {
    const offset = [...this.text.slice(0, at)].length;
    const found = `Path ${show(this.text)} ${problem} (column ${offset + 1})`;
    throw new RowstreamError("invalid-path", found, { offset, column: offset + 1 }, () => advice);
  }
}

/** Refuses a path that is not text, or is longer than `limit`. */
export function checkLength(path: unknown, limit: number): asserts path is string {
  if (typeof path !== "string") {
    const found = `Path is ${path === null ? "null" : `of type ${typeof path}`}`;
    throw new RowstreamError("invalid-path", found, {}, () => 'Pass text, such as "rows.*.id"');
  }
  if (path.length > limit) throw pastLimit("pathLength", limit);
}

/** The number that `text` spells. An integer that a double would round becomes a bigint. */
export function numberOf(text: string): number | bigint {
  return /^-?\d+$/.test(text) && !Number.isSafeInteger(+text) ? BigInt(text) : +text;
}
