/**
 * Streams one XML file of a workbook through saxen, which resolves nothing and fetches nothing.
 *
 * Nearly all of a large workbook is one element over and over: `<row>` or `<si>`, here an item. The
 * parser gets the text up to the end of one item at a time. Directly after an item nothing is half
 * parsed, so a fast path may take the following items from the bytes, until one is odd.
 */
// @ts-types="./saxen.d.ts"
import { Parser } from "saxen";
import { PIECE_SIZE } from "../../text/buffer.ts";
import { COLON, encode, isDigit, isLetter, startsWith } from "../../text/bytes.ts";
import { Decoder } from "../../text/decoder.ts";
import { RowstreamError, show } from "../../text/error.ts";
import { type Limits, pastLimit } from "../../text/limits.ts";
import { Warnings } from "../../text/warnings.ts";
import { InputWindow } from "../../text/window.ts";
import { damaged } from "./faults.ts";
import type { Package } from "./package.ts";
import { LESS, SLASH } from "./plain_xml.ts";
import { fromXml } from "./text.ts";

/** Gives an attribute of the element that was just opened. */
export type Attributes = (name: string) => string | undefined;

/** Names come without their prefix, so the strict and the transitional format read the same. */
export interface XmlHandler {
  open(name: string, attribute: Attributes, parent: string): void;
  text?(text: string): void;
  close?(name: string): void;
}

/** The element that a file is a long list of. */
export interface Items {
  readonly name: string;
  readonly parent: string;
  /** Takes one whole item at `at`, and returns its end. It returns -1 at anything odd or cut off. */
  takePlain(window: InputWindow, at: number): number;
}

const localName = (name: string) => name.slice(name.indexOf(":") + 1);

export class XmlReader {
  readonly #path: string;
  readonly #limits: Required<Limits>;
  readonly #items: Items | undefined;
  /** The end of an item's closing tag, such as `row>`. */
  readonly #closer: Uint8Array;
  readonly #window = new InputWindow();
  readonly #decoder = new Decoder(this.#window, "utf-8", new Warnings(), () => ({}));
  readonly #parser = new Parser();
  readonly #open: string[] = [];
  /** The first byte of the window that was not taken, and the first that was not searched. */
  #at = 0;
  #searched = 0;
  /** Bytes that the parser got since it last reported anything. It scans them anew each time. */
  #stalled = 0;
  /** Bytes that the parser got of the open item. */
  #itemSize = 0;
  #itemDepth = Infinity;
  #isAfterItem = false;

  constructor(path: string, limits: Required<Limits>, handler: XmlHandler, items?: Items) {
    this.#path = path;
    this.#limits = limits;
    this.#items = items;
    this.#closer = encode(`${items?.name}>`);
    this.#listen(handler);
  }

  /** Takes the next bytes. Call `step` until it is false each time that this yields. */
  *write(chunk: Uint8Array): Generator<void> {
    yield* this.#decode(this.#decoder.write(chunk));
  }

  *end(): Generator<void> {
    yield* this.#decode(this.#decoder.end());
    this.#parser.end();
  }

  /** Reads on, mostly by one item. False if that needs more input. */
  step(): boolean {
    const window = this.#window;
    const plainEnd = this.#isAfterItem ? this.#items!.takePlain(window, this.#at) : -1;
    if (plainEnd >= 0) {
      this.#at = plainEnd;
      return true;
    }
    const waiting = window.length - this.#at;
    // Waiting for as much again keeps the time linear in a long comment or CDATA section.
    const least = this.#at + this.#stalled;
    const itemEnd = this.#items ? this.#endOfItem(least) : -1;
    if (itemEnd >= 0) return this.#parse(itemEnd, true);
    if (window.closed) return waiting > 0 && this.#parse(window.length, false);
    this.#checkSize(waiting);
    // saxen takes a ">" in an attribute for the end of a tag that is cut off, so none is.
    const lastTag = waiting > PIECE_SIZE ? this.#lastTag() : -1;
    return lastTag > least && this.#parse(lastTag, false);
  }

  *#decode(appends: Iterator<void>): Generator<void> {
    for (;;) {
      try {
        if (appends.next().done) return;
      } catch (error) {
        throw error instanceof RowstreamError ? this.#fault("is not valid text") : error;
      }
      yield;
      if (this.#at === 0) continue;
      this.#window.discard(this.#at);
      this.#searched = Math.max(this.#searched - this.#at, 0);
      this.#at = 0;
    }
  }

  /** The start of the last tag, if it is in what was appended last. */
  #lastTag(): number {
    const { bytes, length } = this.#window;
    const start = Math.max(length - PIECE_SIZE, 0);
    const found = bytes.subarray(start, length).lastIndexOf(LESS);
    return found < 0 ? -1 : start + found;
  }

  /** The end of the first `</row>` or `</x:row>` from `from` on, or -1. */
  #endOfItem(from: number): number {
    const { bytes, length } = this.#window;
    const closer = this.#closer;
    let at = Math.max(from, this.#searched);
    for (; at + closer.length <= length; at++) {
      if (bytes[at] !== closer[0] || !startsWith(bytes, at, closer)) continue;
      let slash = at - 1;
      if (bytes[slash] === COLON) {
        do slash--; while (isLetter(bytes[slash]) || isDigit(bytes[slash]));
      }
      if (bytes[slash] === SLASH && bytes[slash - 1] === LESS) return at + closer.length;
    }
    this.#searched = Math.min(at, length);
    return -1;
  }

  #parse(end: number, endsWithItem: boolean): true {
    const size = end - this.#at;
    const wasStalled = this.#stalled > 0;
    this.#checkSize(size);
    this.#itemSize += size;
    this.#stalled += size;
    this.#isAfterItem = false;
    this.#parser.write(this.#window.text(this.#at, end));
    // After a stall the text can have several closing tags, and the last may be in a comment.
    this.#isAfterItem &&= endsWithItem && !wasStalled;
    if (this.#itemDepth === Infinity) this.#itemSize = 0;
    this.#at = end;
    return true;
  }

  #checkSize(more: number): void {
    const { recordSize } = this.#limits;
    const held = Math.max(this.#itemSize, this.#stalled) + more;
    // Text between items comes in pieces of up to twice PIECE_SIZE, whatever the limit is.
    if (held > recordSize + 2 * PIECE_SIZE) throw pastLimit("recordSize", recordSize);
  }

  #listen(handler: XmlHandler): void {
    const open = this.#open;
    const items = this.#items;
    let parse: () => Record<string, string>;
    const attribute: Attributes = (name) => {
      const all = parse();
      // `r:id` is the one attribute with a prefix that is read, and the prefix is the writer's choice.
      const key = name[0] === ":" ? Object.keys(all).find((key) => key.endsWith(name)) : name;
      const value = key === undefined ? undefined : all[key];
      return value && fromXml(value);
    };
    const reported = () => {
      this.#stalled = 0;
      this.#isAfterItem = false;
    };
    this.#parser.on("openTag", (tag, attributes) => {
      const [name, parent] = [localName(tag), open.at(-1) ?? ""];
      reported();
      if (name === items?.name && parent === items.parent) this.#itemDepth = open.length;
      if (open.push(name) > this.#limits.depth) throw pastLimit("depth", this.#limits.depth);
      parse = attributes;
      handler.open(name, attribute, parent);
    }).on("closeTag", (_tag, _decode, wasEmpty) => {
      reported();
      const name = open.pop()!;
      handler.close?.(name);
      if (open.length !== this.#itemDepth) return;
      this.#itemDepth = Infinity;
      this.#isAfterItem = !wasEmpty;
    }).on("text", (text) => {
      handler.text?.(fromXml(text));
    }).on("cdata", (text) => {
      reported();
      handler.text?.(text.replace(/\r\n?/g, "\n"));
    }).on("attention", () => {
      throw this.#fault("has a DOCTYPE, which a workbook may not have. No entity is ever resolved");
    }).on("comment", reported);
    for (const event of ["error", "warn"] as const) {
      this.#parser.on(event, ({ message }) => {
        throw this.#fault(`is not valid XML (${show(message).slice(1, -1)})`);
      });
    }
  }

  #fault(cause: string): RowstreamError {
    return damaged(`${show(this.#path)} ${cause}`);
  }
}

/** Reads a whole file into a handler. */
export async function readXml(
  archive: Package,
  path: string,
  handler: XmlHandler,
  items?: Items,
): Promise<void> {
  const reader = new XmlReader(path, archive.limits, handler, items);
  const drain = (appends: Iterable<void>) => {
    for (const _ of appends) while (reader.step());
  };
  for await (const chunk of archive.read(path)) drain(reader.write(chunk));
  drain(reader.end());
}
