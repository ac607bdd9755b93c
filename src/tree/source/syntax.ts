/** JSON as it was written: every token and all white space. The text is known to be valid. */
import { setOwn } from "../../path/own.ts";

/** A string, number, `true`, `false` or `null` is its token, such as `19.90`. */
export type Node = string | Container;

/** An array or an object. */
export interface Container {
  readonly isArray: boolean;
  readonly members: Member[];
  /** Absent from a container that has left its place in the text, and is to be indented anew. */
  spacing?: Spacing;
}

/** The white space of a container. */
export interface Spacing {
  /** Before the first member. Absent if the container was empty. */
  readonly first?: string;
  /** Before the second member, which is the model for new ones. */
  readonly second?: string;
  /** Before the closing bracket. */
  readonly end: string;
}

/** A member of an object, or an element of an array, which has no name, key or colon. */
export interface Member {
  /** The white space after the previous comma. */
  readonly before?: string;
  readonly name?: string;
  /** The name as it was written, with its quotes. */
  readonly key?: string;
  /** The colon with the white space around it. */
  readonly colon?: string;
  value: Node;
  /** The white space before the next comma. */
  readonly after?: string;
}

const SPACE = /[ \t\r\n]*/y;
const COLON = /[ \t\r\n]*:[ \t\r\n]*/y;
const BARE_TOKEN = /[^ \t\r\n,\]}]+/y;
const INTEGER = /^-?\d+$/;

/** Splits one valid JSON document into its tokens. */
export function parseSyntax(text: string): Node {
  let at = 0;

  function take(pattern: RegExp): string {
    pattern.lastIndex = at;
    pattern.test(text);
    return text.slice(at, at = pattern.lastIndex);
  }

  /** A regular expression would run out of stack on a string with millions of escapes. */
  function takeString(): string {
    const start = at++;
    while (text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
    return text.slice(start, ++at);
  }

  function takeValue(): Node {
    if (text[at] === '"') return takeString();
    if (text[at] !== "[" && text[at] !== "{") return take(BARE_TOKEN);
    const isArray = text[at++] === "[";
    const members: Member[] = [];
    const first = take(SPACE);
    if (text[at] === (isArray ? "]" : "}")) {
      at++;
      return { isArray, members, spacing: { end: first } };
    }
    for (let before: string | undefined;; before = take(SPACE)) {
      const key = isArray ? undefined : takeString();
      const colon = isArray ? undefined : take(COLON);
      const value = takeValue();
      const space = take(SPACE);
      const isLast = text[at++] !== ",";
      const name = key && stringOf(key);
      members.push({ before, name, key, colon, value, after: isLast ? "" : space });
      if (isLast) {
        return { isArray, members, spacing: { first, second: members[1]?.before, end: space } };
      }
    }
  }

  take(SPACE);
  return takeValue();
}

/** The value that `parse` reads from this text. */
export function valueOf(node: Node): unknown {
  if (typeof node === "string") {
    if (node[0] === '"') return stringOf(node);
    const value = JSON.parse(node);
    return Math.abs(value) > Number.MAX_SAFE_INTEGER && INTEGER.test(node) ? BigInt(node) : value;
  }
  if (node.isArray) return node.members.map(({ value }) => valueOf(value));
  const object = {};
  for (const { name, value } of node.members) setOwn(object, name!, valueOf(value));
  return object;
}

/** Whether a node is an object. */
export function isObjectNode(node: Node | undefined): node is Container {
  return typeof node === "object" && !node.isArray;
}

function stringOf(token: string): string {
  return token.includes("\\") ? JSON.parse(token) : token.slice(1, -1);
}
