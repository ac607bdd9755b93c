/**
 * The text that a tree was read from, so that a save changes no more of it than was edited.
 *
 * The tree holds plain values, which callers may change without telling it. So edits are not
 * tracked: `print` compares each value with the token at its place, and reuses the token only if it
 * reads as that value. A stale source can thus cost a spelling, but never give a wrong value. The
 * few edits that shift values to another place are repeated here, to keep them with their tokens.
 */
import { type Branch, toIndex } from "../value.ts";
import { marginAfter, plainStyle, print, type Style } from "./print.ts";
import { type Container, isObjectNode, type Member, type Node, parseSyntax } from "./syntax.ts";

export class Source {
  /** Split into tokens on first use, which a tree that is only read never comes to. */
  #document: string | Container;
  /** The text of the tree's file, until its layout has been worked out. */
  #file: string | FileLayout | undefined;

  /** `text` is a valid JSON object. Only that of a file has a layout to keep. */
  constructor(text: string = "{}", isFile = false) {
    this.#document = text;
    this.#file = isFile ? text : undefined;
  }

  /** Follows `setTree` with JSON text. */
  replace(text: string): void {
    this.#root();
    this.#document = displaced(parseObject(text));
  }

  /** Follows `load` with JSON text. */
  merge(text: string): void {
    put(this.#root(), parseObject(text).members);
  }

  /** Follows a deletion, after which the later elements of an array move up. */
  delete(names: readonly string[]): void {
    const index = toIndex(names[names.length - 1]);
    if (index === undefined) return;
    const parent = this.#find(names.slice(0, -1));
    if (typeof parent === "object" && parent.isArray) parent.members.splice(index, 1);
  }

  /** Follows `moveBranch`. */
  move(from: readonly string[], to: readonly string[]): void {
    const origin = this.#find(from.slice(0, -1));
    const member = childOf(origin, from[from.length - 1]);
    if (!member || !isObjectNode(origin)) return;
    origin.members.splice(origin.members.indexOf(member), 1);
    let target = this.#root();
    for (const name of to) {
      if (!isObjectNode(childOf(target, name)?.value)) {
        put(target, [{ name, value: { isArray: false, members: [] } }]);
      }
      target = childOf(target, name)!.value as Container;
    }
    put(target, [member]);
  }

  /** The document as JSON with this indentation. */
  toText(document: Branch, indent: string): string {
    return print(document, plainStyle(indent), this.#root());
  }

  /** The document as a whole file. It is laid out anew only if `indent` differs from the file's. */
  toFile(document: Branch, indent: string | undefined): string {
    const root = this.#root();
    const layout = this.#file;
    if (typeof layout !== "object" || (indent ?? layout.indent) !== layout.indent) {
      return `${this.toText(document, indent ?? "")}\n`;
    }
    return layout.start + print(document, layout, root) + layout.end;
  }

  #root(): Container {
    if (typeof this.#document === "string") this.#document = parseObject(this.#document);
    if (typeof this.#file === "string") this.#file = layoutOf(this.#file, this.#document);
    return this.#document;
  }

  #find(names: readonly string[]): Node | undefined {
    return names.reduce<Node | undefined>((node, name) => childOf(node, name)?.value, this.#root());
  }
}

/** A file's style, and what it has around the document, such as a BOM and a last line break. */
interface FileLayout extends Style {
  readonly start: string;
  readonly end: string;
}

function layoutOf(text: string, root: Container): FileLayout {
  return {
    indent: marginAfter(root.spacing?.first ?? "") ?? "",
    newline: text.includes("\r\n") ? "\r\n" : "\n",
    colon: root.members[0]?.colon ?? ":",
    keepsSpacing: true,
    start: text.slice(0, text.indexOf("{")),
    end: text.slice(text.lastIndexOf("}") + 1),
  };
}

function parseObject(text: string): Container {
  return parseSyntax(text.slice(text.indexOf("{"))) as Container;
}

function childOf(node: Node | undefined, name: string): Member | undefined {
  if (typeof node !== "object") return undefined;
  if (node.isArray) return node.members[toIndex(name) ?? -1];
  return node.members.findLast((member) => member.name === name);
}

/** Adds members to an object, or gives their values to those that it has. */
function put(target: Container, members: readonly Member[]): void {
  const byName = new Map(target.members.map((member) => [member.name, member]));
  for (const { name, key, value } of members) {
    if (!byName.has(name)) {
      target.members.push({ name, key, value });
      byName.set(name, target.members[target.members.length - 1]);
    }
    byName.get(name)!.value = displaced(value);
  }
}

/** A node for another place, where its indentation would be wrong. */
function displaced<T extends Node>(node: T): T {
  return typeof node === "string" ? node : { ...node as Container, spacing: undefined } as T;
}
