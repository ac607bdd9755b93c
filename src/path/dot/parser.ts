/** Dot paths and segment arrays: the two syntaxes that only list the steps. */
import { isRegExp } from "../../text/builtins.ts";
import { RowstreamError } from "../../text/error.ts";
import type { Segment, Selector, SingularSelector, Step } from "../form.ts";
import { isObject } from "../own.ts";
import { Reader } from "../reader.ts";

/**
 * One item of a path that is written as an array: a member name, an array index, `true` for every
 * child, a test of the name or index, or `{ recurse: true }` to seek the next item at any depth.
 */
export type PathSegment =
  | string
  | number
  | true
  | RegExp
  | ((key: string | number) => unknown)
  | { readonly recurse: true };

const WILDCARD: Selector = { kind: "wildcard" };
/** A "[" that cannot open a selector is part of the name, as in `Price [USD]` and `tags[]`. */
const NAME = /(?:\\[.[\]*$\\]|\[(?![-\d*"':?]|$)|[^.[])+/y;
/** A string in which a backslash protects the next character. */
export const QUOTED = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/sy;
const INTEGER = /-?\d{1,15}/y;
const OR_ESCAPE = "or a backslash before punctuation that is part of a name";

/** The array index that `name` spells, if it spells one. */
export function indexOf(name: string): number | undefined {
  return /^(0|[1-9]\d{0,14})$/.test(name) ? +name : undefined;
}

/** Selects the member `name`, and the element that it numbers if it is an index. */
export function named(name: string): SingularSelector {
  const index = indexOf(name);
  return index === undefined ? { kind: "name", name } : { kind: "name", name, index };
}

/** The text that a {@link QUOTED} string stands for. */
export function unquote(quoted: string): string {
  return quoted.slice(1, -1).replace(/\\(.)/gs, "$1");
}

/** Compiles `rows.*.doc`, `docs..value`, `a[0]["x.y"]` and the like. */
export function parseDotPath(text: string): Segment[] {
  const reader = new Reader(text);
  const segments: Segment[] = [];
  do {
    const kind = reader.eat("..") ? "descendant" : "child";
    const mayBeName = kind === "descendant" || reader.at === 0 || reader.eat(".");
    const name = mayBeName ? reader.read(NAME) : undefined;
    let selector: Selector;
    if (name === undefined) {
      reader.expect("[", mayBeName ? `a name, ${OR_ESCAPE}` : `"." or "[", ${OR_ESCAPE}`);
      selector = bracketed(reader);
      reader.expect("]", `"]", ${OR_ESCAPE}`);
    } else selector = name === "*" ? WILDCARD : named(name.replace(/\\([.[\]*$\\])/g, "$1"));
    segments.push({ kind, selectors: [selector] });
  } while (!reader.done);
  return segments;
}

function bracketed(reader: Reader): Selector {
  if (reader.eat("*")) return WILDCARD;
  const quoted = reader.read(QUOTED);
  if (quoted) return { kind: "name", name: unquote(quoted) };
  const index = reader.read(INTEGER) ??
    reader.unexpected(
      'an index, "*" or a quoted name. Slices and filters need a path that starts with "$"',
    );
  return { kind: "index", index: +index || 0 };
}

/** Compiles `["rows", true, /^doc/]` and the like. */
export function parseSegmentArray(items: readonly PathSegment[]): Segment[] {
  const segments: Segment[] = [];
  let kind: "child" | "descendant" = "child";
  for (const [offset, item] of items.entries()) {
    if (isObject(item) && "recurse" in item && item.recurse === true && offset < items.length - 1) {
      kind = "descendant";
      continue;
    }
    segments.push({ kind, selectors: [selectorOf(item, offset)] });
    kind = "child";
  }
  return segments;
}

function selectorOf(item: PathSegment, offset: number): Selector {
  if (item === true) return WILDCARD;
  if (typeof item === "string") return named(item);
  if (Number.isSafeInteger(item)) return { kind: "index", index: item as number };
  if (typeof item === "function") return { kind: "key", test: (key: Step) => !!item(key) };
  // Unlike test(), search() keeps no position between calls when the RegExp is global.
  if (isRegExp(item)) return { kind: "key", test: (key) => `${key}`.search(item) >= 0 };
  throw new RowstreamError(
    "invalid-path",
    `Item ${offset + 1} of the path selects nothing`,
    { offset, column: offset + 1 },
    () => "Use a string, an integer, true, a RegExp, a function, or { recurse: true } before one",
  );
}
