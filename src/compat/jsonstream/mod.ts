/**
 * The API of the `JSONStream` package, as Node streams.
 *
 * ```ts
 * import JSONStream from "@rowstream/core/compat/jsonstream";
 *
 * const docs = JSONStream.parse("rows.*.doc");
 * docs.end('{"total":2,"rows":[{"doc":"a"},{"doc":"b"}]}');
 * await docs.toArray(); // => ["a", "b"]
 * ```
 *
 * @module
 */
import type { Transform } from "node:stream";
import { type MapFunction, Parse } from "./parse.ts";
import type { Pattern } from "./pattern.ts";
import { Through } from "./through.ts";

export type { Untyped } from "../common.ts";
export type { MapFunction } from "./parse.ts";
export type { Pattern, PatternItem } from "./pattern.ts";

/**
 * JSON text in, the values that match `pattern` out, or without one each document. What stands
 * beside the way to the matches comes as a `header` event before them and a `footer` event after.
 */
export function parse(pattern?: Pattern | null, map?: MapFunction): Transform {
  return new Parse(pattern, map);
}

/** Values in, the text of an array out. With `false` for `open`, a value on each line. */
export function stringify(
  open?: string | false | null,
  separator?: string,
  close?: string,
  indent?: string | number,
): Transform {
  const textOf = (value: unknown) => JSON.stringify(value, undefined, indent) ?? "null";
  return new List(marksOf("[]", open, separator, close), textOf);
}

/** Pairs of key and value in, the text of an object out. */
export function stringifyObject(
  open?: string | false | null,
  separator?: string,
  close?: string,
  indent?: string | number,
): Transform {
  return new List(marksOf("{}", open, separator, close), (pair) => {
    const [key, value] = pair as [unknown, unknown];
    const text: string | undefined = JSON.stringify(value, undefined, indent);
    return text && `${JSON.stringify(String(key))}:${text}`;
  });
}

type Marks = [open: string, separator: string, close: string];

function marksOf(brackets: string, open: unknown, separator = "\n,\n", close = ""): Marks {
  if (open === false) return ["", "\n", ""];
  if (typeof open === "string") return [open, separator, close];
  return [`${brackets[0]}\n`, "\n,\n", `\n${brackets[1]}\n`];
}

class List extends Through {
  readonly #marks: Marks;
  readonly #textOf: (item: unknown) => string | undefined;
  #isEmpty = true;

  constructor(marks: Marks, textOf: (item: unknown) => string | undefined) {
    super();
    this.#marks = marks;
    this.#textOf = textOf;
  }

  protected convert(item: unknown): void {
    const text = this.#textOf(item);
    if (text === undefined) return;
    const lead = this.#marks[this.#isEmpty ? 0 : 1];
    this.#isEmpty = false;
    this.queue(lead + text);
  }

  protected finish(): void {
    if (this.#isEmpty) this.queue(this.#marks[0]);
    this.queue(this.#marks[2]);
  }
}

/** The package as one object, for `import JSONStream from`. */
const JSONStream: {
  parse: typeof parse;
  stringify: typeof stringify;
  stringifyObject: typeof stringifyObject;
} = { parse, stringify, stringifyObject };
export default JSONStream;
