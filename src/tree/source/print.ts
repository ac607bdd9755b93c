/** Writes a JSON value, with the text of its source wherever that still says the same. */
import { isObject } from "../../path/own.ts";
import { matchElements, matchMembers } from "./match.ts";
import { type Node, type Spacing, valueOf } from "./syntax.ts";

/** How to lay out what has no white space of its own. */
export interface Style {
  /** One level of indentation. Without any, the text is one line. */
  readonly indent: string;
  readonly newline: string;
  /** The colon with the white space around it. */
  readonly colon: string;
  /** Whether the source's white space stays. Its tokens always do. */
  readonly keepsSpacing: boolean;
}

/** The style of `JSON.stringify`. */
export function plainStyle(indent: string): Style {
  return { indent, newline: "\n", colon: indent ? ": " : ":", keepsSpacing: false };
}

const ONE_LINE = /* @__PURE__ */ plainStyle("");

/** Writes a value that holds nothing but JSON values. */
export function print(root: unknown, style: Style = ONE_LINE, source?: Node): string {
  const afterComma = style.colon.endsWith(" ") ? " " : "";

  /** `margin` is the indentation of the value's line, and is absent if it shares that line. */
  function write(value: unknown, node: Node | undefined, keep: boolean, margin?: string): string {
    const isArray = Array.isArray(value);
    if (!isArray && !isObject(value)) {
      return typeof node === "string" && Object.is(valueOf(node), value) ? node : scalarText(value);
    }
    const old = typeof node === "object" && node.isArray === isArray ? node : undefined;
    const matches = isArray
      ? matchElements(value, old?.members ?? [], print)
      : matchMembers(value, old?.members ?? []);
    const [open, close] = isArray ? "[]" : "{}";
    const own = keep ? old?.spacing : undefined;
    const isKept = own?.first !== undefined;
    if (matches.length === 0) return open + (isKept ? "" : own?.end ?? "") + close;

    const { first, second, end } = isKept ? own : newSpacing(margin);
    const usual = lastLine(second ?? (first!.includes("\n") ? first! : afterComma));
    let text = open;
    for (const [index, { name, value: child, member }] of matches.entries()) {
      const spaced = isKept ? member : undefined;
      const before = index === 0 ? first! : spaced?.before ?? usual;
      text += before;
      if (!isArray) text += (member?.key ?? JSON.stringify(name)) + (spaced?.colon ?? style.colon);
      text += write(child, member?.value, isKept, marginAfter(before));
      if (index < matches.length - 1) text += `${spaced?.after ?? ""},`;
    }
    return text + end + close;
  }

  function newSpacing(margin: string | undefined): Spacing {
    if (margin === undefined) return { first: "", end: "" };
    return { first: style.newline + margin + style.indent, end: style.newline + margin };
  }

  /** Drops blank lines. */
  function lastLine(space: string): string {
    const margin = marginAfter(space);
    return margin === undefined ? space : style.newline + margin;
  }

  return write(root, source, style.keepsSpacing, style.indent ? "" : undefined);
}

/** The indentation that white space ends in, if it starts a new line. */
export function marginAfter(space: string): string | undefined {
  const lineBreak = space.lastIndexOf("\n");
  return lineBreak < 0 ? undefined : space.slice(lineBreak + 1);
}

/** A large number gets an exponent, because plain digits would be read back as a `bigint`. */
export function scalarText(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "number") return String(value);
  if (Object.is(value, -0)) return "-0";
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
}
