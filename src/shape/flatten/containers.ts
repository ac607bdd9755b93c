/** Writes the cells that are made of several entries: JSON, joined arrays and collected keys. */
import { spanOf, writeCompact } from "../../json/scan/spans.ts";
import { unescape, writeString } from "../../json/scan/strings.ts";
import * as taped from "../../json/scan/tape.ts";
import type { Tape } from "../../json/scan/tape.ts";
import { ByteBuffer } from "../../text/buffer.ts";
import { isDigit } from "../../text/bytes.ts";
import { show } from "../../text/error.ts";
import type { Warnings } from "../../text/warnings.ts";
import { joinEscaped } from "../key_names.ts";
import type { Plan } from "../plan.ts";
import { pruneText } from "./exclusion.ts";
import { type Layout, stepsTo } from "./layout.ts";
import type { TableOptions } from "./options.ts";

const { ARRAY, DATE, END, ENTRY_SIZE, ESCAPED, JSON_TEXT, NEXT, NULL, NUMBER, START, STRING, TAG } =
  taped;

export function isContainerKind(kind: number): boolean {
  return kind >= JSON_TEXT && kind <= ARRAY;
}

/** The entries of the children of an entry. */
export function childrenOf({ entries }: Tape, parent: number): number[] {
  const children = [];
  for (let at = parent + ENTRY_SIZE; at < entries[parent + NEXT]; at = entries[at + NEXT]) {
    children.push(at);
  }
  return children;
}

/** Each method adds one entry to the tape, and returns it. */
export class ContainerWriter {
  readonly #tape: Tape;
  readonly #layout: Layout;
  readonly #separator: string;
  readonly #warnings: Warnings;
  readonly #scratch = new ByteBuffer();

  constructor(tape: Tape, layout: Layout, { options, warnings }: Plan<TableOptions>) {
    this.#tape = tape;
    this.#layout = layout;
    this.#separator = options.arraySeparator ?? ";";
    this.#warnings = warnings;
  }

  json(from: Tape, entry: number): number {
    const start = this.#tape.source.length;
    this.#writeJson(from, entry, this.#tape.source);
    return this.#tape.pushWritten(JSON_TEXT, start);
  }

  /** `name` and `record` are for the warning of an element that holds the separator. */
  joined(from: Tape, elements: readonly number[], name: string, record: number): number {
    const separator = this.#separator;
    const { source: out } = this.#tape;
    const { source, entries } = from;
    const first = out.length;
    const mayWarn = this.#warnings.wouldBeNew("ambiguous", name);
    for (const [i, entry] of elements.entries()) {
      if (i > 0) out.writeText(separator);
      const kind = from.kind(entry);
      const element = out.length;
      if (isContainerKind(kind)) {
        this.#scratch.length = 0;
        this.#writeJson(from, entry, this.#scratch);
        writeCompact(this.#scratch, 0, this.#scratch.length, out);
      } else if (kind === ESCAPED) {
        unescape(source, entries[entry + START], entries[entry + END], out);
      } else if (kind !== NULL) out.writeSpan(source, entries[entry + START], entries[entry + END]);
      if (
        mayWarn && out.text(element).includes(separator) && this.#warnings.isNew("ambiguous", name)
      ) {
        this.#warnings.send(
          "ambiguous",
          `An element of ${show(name)} holds ${show(separator)}, which also joins the elements`,
          { record },
          (option) => `Choose another ${option("arraySeparator")}`,
        );
      }
    }
    return this.#tape.pushWritten(STRING, first);
  }

  /** An object of the entries that came too late for a column, under the names of their fields. */
  collected(from: Tape, late: readonly number[]): number {
    const layout = this.#layout;
    const { source: out } = this.#tape;
    const start = out.length;
    const groups = new Map<string, number[]>();
    const fields = late.map((entry) => layout.fieldOf(from.entries[entry + TAG]));
    const namesakes = new Set(fields).size > new Set(fields.map(({ name }) => name)).size;
    for (const [i, field] of fields.entries()) {
      const name = namesakes
        ? joinEscaped(stepsTo(field), layout.rules.separator, false)
        : field.name;
      groups.set(name, [...field.isInJoin && groups.get(name) || [], late[i]]);
    }
    for (const [name, entries] of groups) {
      const isList = layout.fieldOf(from.entries[entries[0] + TAG]).isInJoin;
      out.writeText(`${out.length > start ? "," : "{"}${JSON.stringify(name)}:`);
      if (isList) this.#writeList(from, entries, out);
      else this.#writeJson(from, entries[0], out);
    }
    out.writeText("}");
    return this.#tape.pushWritten(JSON_TEXT, start);
  }

  /** Writes any entry as JSON, without what is excluded. */
  #writeJson(from: Tape, entry: number, out: ByteBuffer): void {
    const tag = from.entries[entry + TAG];
    const kind = from.kind(entry);
    const span = spanOf(from, entry);
    const { source, start, end } = span;
    if (kind === ARRAY && this.#layout.fieldOf(tag).arrays === "join") {
      this.#writeList(from, childrenOf(from, entry), out);
    } else if (kind === STRING) writeString(source, start + 1, end - 1, out);
    else if (kind === DATE) writeString(source, start, end, out);
    else if (kind === ESCAPED) out.writeText(`"${source.text(start + 1, end - 1)}"`);
    else if (kind === NUMBER && !isDigit(source.bytes[end - 1])) out.writeText("null");
    else pruneText(span, from === this.#tape ? undefined : this.#layout.exclusionOf(tag), out);
  }

  #writeList(from: Tape, entries: readonly number[], out: ByteBuffer): void {
    out.writeText("[");
    for (const [i, entry] of entries.entries()) {
      if (i > 0) out.writeText(",");
      this.#writeJson(from, entry, out);
    }
    out.writeText("]");
  }
}
