import { RowstreamError, show } from "../text/error.ts";
import { describe } from "./value.ts";

/** A place in a tree: names joined by a separator, or the names themselves, which need no escapes. */
export type Key = string | readonly (string | number)[];

/** Empty segments are ignored, as in a file path, so the empty name needs a spelling of its own. */
const EMPTY_NAME = '""';

/** Writes any list of names as one string and reads it back. A backslash escapes what follows. */
export class Notation {
  readonly #separator: string;

  constructor(separator: string) {
    if (separator === "" || /[\\*"]/.test(separator)) {
      throw new RowstreamError(
        "invalid-option",
        `${show(separator)} cannot separate keys`,
        {},
        (option) => `Set ${option("separator")} to text without backslashes, stars or quotes`,
      );
    }
    this.#separator = separator;
  }

  /** The names in a key. */
  parse(key: Key): string[] {
    if (typeof key === "string") {
      return this.segments(key).map((segment) => segment.replace(/\\(.)/gs, "$1"));
    }
    if (Array.isArray(key) && key.every((name) => ["string", "number"].includes(typeof name))) {
      return key.map(String);
    }
    const found = `Expected a string or an array of names but found ${describe(key)}`;
    throw new RowstreamError("invalid-path", found);
  }

  /** The parts between separators, with their escapes still in them. */
  segments(key: string): string[] {
    const segments = [];
    let start = 0;
    for (let at = 0; at < key.length;) {
      if (key.startsWith(this.#separator, at)) {
        segments.push(key.slice(start, at));
        start = at += this.#separator.length;
      } else at += key[at] === "\\" ? 2 : 1;
    }
    segments.push(key.slice(start));
    return segments.filter(Boolean).map((segment) => segment === EMPTY_NAME ? "" : segment);
  }

  /** The key that {@link parse} reads as these names. */
  format(names: readonly string[]): string {
    return names.map((name) => this.#escape(name)).join(this.#separator);
  }

  /** The key of a child. */
  join(parent: string, name: string): string {
    return parent === "" ? this.#escape(name) : parent + this.#separator + this.#escape(name);
  }

  #escape(name: string): string {
    if (name === "") return EMPTY_NAME;
    if (name === EMPTY_NAME) return `\\${name}`;
    // Escaping whole separators would not do: "a:" joined by "::" to "b" reads as "a" and ":b".
    const [first] = this.#separator;
    return name.replaceAll("\\", "\\\\").replaceAll(first, () => `\\${first}`);
  }
}

/** The notation of branch paths. */
export const BRANCH_PATHS: Notation = new Notation("/");
