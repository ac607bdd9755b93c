import { ByteBuffer, PIECE_SIZE } from "../../text/buffer.ts";
import { encode } from "../../text/bytes.ts";
import { RowstreamError, show } from "../../text/error.ts";
import type { Limits } from "../../text/limits.ts";

/** How a list of JSON values is laid out. */
export interface JsonOutputOptions {
  /**
   * One array with a record on each line, or NDJSON.
   * @default {"array"}
   */
  output?: "array" | "ndjson";
  /**
   * Lays the array out as `JSON.stringify` does with this many spaces, or with this text.
   * @default {0}
   */
  indent?: number | string;
}

/** What stands around and between the values. */
export interface Framing {
  readonly open: string;
  readonly separator: string;
  readonly close: string;
  /** The whole text if there are no values. */
  readonly empty: string;
  /** What follows each value at once, so that a reader of lines need not wait for the next. */
  readonly after: string;
}

export function indentOf({ indent = "" }: Pick<JsonOutputOptions, "indent">): string {
  if (typeof indent === "number") return " ".repeat(Math.min(indent, 10));
  if (/^[ \t]{0,10}$/.test(indent)) return indent;
  const found = `JSON cannot be indented by ${show(indent)}`;
  const advice = (option: (name: string) => string) =>
    `Set ${option("indent")} to a number, or to at most 10 spaces or tabs`;
  throw new RowstreamError("invalid-option", found, {}, advice);
}

export function framingOf(output: "array" | "ndjson" | "object", indent: string): Framing {
  if (output === "ndjson") return { open: "", separator: "", close: "", empty: "", after: "\n" };
  const [open, close] = output === "array" ? "[]" : "{}";
  return {
    open: `${open}\n${indent}`,
    separator: `,\n${indent}`,
    close: `\n${close}\n`,
    empty: `${open}${close}\n`,
    after: "",
  };
}

/** Frames the values that its user writes to `out`, each between `begin` and `finish`. */
export class ListWriter {
  readonly out: ByteBuffer;
  readonly framing: Framing;
  readonly #separator: Uint8Array;
  readonly #after: Uint8Array;
  #isOpen = false;
  /** The end of the last whole value. One that is refused leaves a part of itself after it. */
  #length = 0;

  constructor(framing: Framing, { recordSize }: Required<Limits>) {
    this.out = new ByteBuffer(0, recordSize);
    this.framing = framing;
    this.#separator = encode(framing.separator);
    this.#after = encode(framing.after);
  }

  get isFull(): boolean {
    return this.#length >= PIECE_SIZE;
  }

  /** Whether a value has begun. */
  get isOpen(): boolean {
    return this.#isOpen;
  }

  begin(): void {
    if (this.#isOpen) this.out.write(this.#separator);
    else this.out.writeText(this.framing.open);
    this.#isOpen = true;
  }

  finish(): void {
    if (this.#after.length > 0) this.out.write(this.#after);
    this.commit();
  }

  /** Takes note of whole values that were written together with their framing. */
  commit(): void {
    this.#length = this.out.length;
  }

  close(): void {
    this.out.writeText(this.#isOpen ? this.framing.close : this.framing.empty);
    this.#length = this.out.length;
  }

  /** The text since the last call, if there is any. It is valid until the next write. */
  take(): Uint8Array | undefined {
    if (this.#length === 0) return undefined;
    this.out.length = this.#length;
    this.#length = 0;
    return this.out.take();
  }
}
