import { ByteBuffer } from "../../text/buffer.ts";
import { pastLimit } from "../../text/limits.ts";
import type { InputWindow } from "../../text/window.ts";
import type { Package } from "./package.ts";
import { GREATER, PlainText, skipSpace, word } from "./plain_xml.ts";
import { fromEscapes, fromXml, RichText } from "./text.ts";
import { readXml } from "./xml.ts";

const OPEN = word("<si>");
const CLOSE = word("</si");

/** The strings that cells refer to by number, end to end as UTF-8. They are all held in memory. */
export class SharedStrings {
  readonly text: ByteBuffer;
  count = 0;
  /** Where each string starts, and after them where the last ends. */
  starts: Uint32Array = new Uint32Array(1024);
  readonly #plain = new PlainText();

  /** Room for all of it from the start spares copies. Memory that is not written to costs nothing. */
  private constructor(capacity: number) {
    this.text = new ByteBuffer(capacity);
  }

  /** Without a `path`, the workbook has none. */
  static async read(archive: Package, path: string | undefined): Promise<SharedStrings> {
    const size = path === undefined ? undefined : archive.sizeOf(path);
    if (size === undefined) return new SharedStrings(0);
    const limit = archive.limits.sharedStrings;
    if (size > limit) throw pastLimit("sharedStrings", limit);
    const strings = new SharedStrings(size);
    const rich = new RichText();
    await readXml(archive, path!, {
      open: (name) => rich.open(name),
      text: (text) => rich.text(text),
      close: (name) => name === "si" ? strings.#add(rich.take()) : rich.close(name),
    }, { name: "si", parent: "sst", takePlain: (window, at) => strings.#takePlain(window, at) });
    return strings;
  }

  #add(text: string): void {
    this.text.writeText(text);
    this.#endString();
  }

  #endString(): void {
    if (++this.count === this.starts.length) {
      const starts = new Uint32Array(2 * this.count);
      starts.set(this.starts);
      this.starts = starts;
    }
    this.starts[this.count] = this.text.length;
  }

  /** Takes `<si><t>text</t></si>`. */
  #takePlain(window: InputWindow, at: number): number {
    const { bytes, view } = window;
    const plain = this.#plain;
    at = skipSpace(bytes, at);
    at = view.getInt32(at, true) === OPEN ? plain.findInElement(window, at + 4) : -1;
    if (at < 0 || view.getInt32(at, true) !== CLOSE || bytes[at + 4] !== GREATER) return -1;
    if (plain.hasEscapes) this.#add(fromEscapes(fromXml(window.text(plain.start, plain.end))));
    else {
      this.text.writeSpan(window, plain.start, plain.end);
      this.#endString();
    }
    return at + "</si>".length;
  }
}
