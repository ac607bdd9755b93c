import { typeName } from "./builtins.ts";
import { concat } from "./bytes.ts";
import { decodeWindows1252, fromCodeUnits, guessEncoding, indexOfUtf8 } from "./code_pages.ts";
import { type Advice, type Position, RowstreamError, show } from "./error.ts";
import { characterLength, endOfAscii, LONE_SURROGATE, measureUtf8 } from "./utf8.ts";
import type { Warnings } from "./warnings.ts";
import type { InputWindow } from "./window.ts";

/** Text as it comes in. */
export type Chunk = Uint8Array | string;

/** Text, or its bytes in any encoding. */
export type TextInput = Chunk | ArrayBuffer;

/** A large chunk goes in by slices, which bounds what one step can put out. */
const SLICE = 64 * 1024;
/** Bytes after the first that is not UTF-8, and bytes before it, that a code page is judged on. */
const EVIDENCE = 4096;
const CONTEXT = 8;
const NOTHING: Uint8Array = new Uint8Array(0);

type Steps = Generator<void, void, void>;

const SIGNATURES: [start: RegExp, encoding: string, bomLength: number][] = [
  [/^\xef\xbb\xbf/, "utf-8", 3],
  [/^\xff\xfe(?!\0\0)/, "utf-16le", 2],
  [/^\xfe\xff/, "utf-16be", 2],
];
const UNMARKED_UTF16 = /^(?:[^\0]\0[^\0][^]|(\0[^\0][^][^\0]))/;
const NOT_TEXT: [start: string, what: string][] = [
  ["\x1f\x8b", "gzip data. Decompress it first"],
  ["PK\x03\x04", "a ZIP archive or an XLSX workbook. Unpack it, or give the workbook to convert"],
  ["\xd0\xcf\x11\xe0", "an XLS workbook. Save the sheet as CSV"],
  ["\xff\xfe\0\0", "UTF-32. Save it as UTF-8"],
  ["\0\0\xfe\xff", "UTF-32. Save it as UTF-8"],
];

/**
 * Turns chunks in any encoding into valid UTF-8 in a window, so that no scanner meets anything
 * else. It yields after each append. Sound text always goes in before the fault or guess that
 * follows it, so that the order of errors and warnings does not depend on the chunks.
 */
export class Decoder {
  readonly #window: InputWindow;
  readonly #warnings: Warnings;
  readonly #locateEnd: () => Position;
  /** Undefined as long as the input is ASCII and nothing has named its encoding. */
  #encoding: string | undefined;
  readonly #guessesAny: boolean;
  #guessed = false;
  #started = false;
  #legacy: TextDecoder | undefined;
  /** Bytes that cannot be decoded until more have come. */
  #held = NOTHING;
  #highSurrogate = "";
  /** The last few bytes of ASCII. The window may have dropped them. */
  #context = NOTHING;

  /** With `guessesAny`, the likeliest code page is taken, where otherwise it is only suggested. */
  constructor(
    window: InputWindow,
    encoding: string | undefined,
    warnings: Warnings,
    locateEnd: () => Position,
    guessesAny = false,
  ) {
    this.#guessesAny = guessesAny;
    this.#window = window;
    this.#encoding = encoding === undefined ? undefined : canonicalEncoding(encoding);
    this.#warnings = warnings;
    this.#locateEnd = locateEnd;
  }

  /** The WHATWG label of what has been read so far. */
  get encoding(): string {
    return this.#encoding ?? "utf-8";
  }

  /** Whether it holds nothing back, and could go on after any whole character. */
  get canSkip(): boolean {
    return this.#held.length === 0 && /^(?:utf-8|windows-1252)$/.test(this.encoding);
  }

  /** Whether the input is known to be UTF-8, and not only ASCII so far. */
  get isUtf8(): boolean {
    return this.#encoding === "utf-8";
  }

  /** Passes over input that another decoder has read, and that ends with the bytes `last`. */
  skip(last: Uint8Array, isUtf8: boolean): void {
    if (isUtf8) this.#encoding ??= "utf-8";
    this.#context = concat(this.#context, last).slice(-CONTEXT);
  }

  *write(chunk: Chunk): Steps {
    if (typeof chunk === "string") {
      if (this.#held.length > 0) yield* this.#bytes(NOTHING, true);
      const start = !this.#started && chunk[0] === "\ufeff" ? 1 : 0;
      this.#window.offset += 3 * start;
      this.#started ||= chunk !== "";
      for (let at = start; at < chunk.length; at += SLICE) {
        yield* this.#text(chunk.slice(at, at + SLICE));
      }
      return;
    }
    const bytes = asBytes(chunk);
    for (let at = 0; at < bytes.length; at += SLICE) {
      yield* this.#bytes(bytes.length > SLICE ? bytes.subarray(at, at + SLICE) : bytes, false);
    }
  }

  /** With `mayBeCut`, an end inside a character is no fault. */
  *end(mayBeCut = false): Steps {
    const isDone = mayBeCut && this.#encoding !== undefined;
    if (!isDone && (this.#held.length > 0 || this.#legacy)) yield* this.#bytes(NOTHING, true);
    if (!isDone && this.#highSurrogate !== "") throw this.#halfAPair();
    this.#window.closed = true;
    yield;
  }

  *#bytes(chunk: Uint8Array, last: boolean): Steps {
    let bytes = concat(this.#held, chunk);
    this.#held = NOTHING;
    if (!this.#started) {
      if (bytes.length < 4 && !last) return this.#hold(bytes);
      bytes = bytes.subarray(this.#readSignature(fromCodeUnits(bytes.subarray(0, 4))));
    }
    if (this.#encoding !== undefined && this.#encoding !== "utf-8") {
      return yield* this.#transcode(bytes, last);
    }
    const taken = this.#appendUtf8(bytes);
    if (taken > 0) yield;
    if (taken < bytes.length) yield* this.#notUtf8(bytes.subarray(taken), last);
  }

  /** Keeps a copy, because the caller may reuse its chunk. */
  #hold(bytes: Uint8Array): void {
    this.#held = new Uint8Array(bytes);
  }

  /** Reads the first four bytes, and returns the length of the BOM. A BOM beats `encoding`. */
  #readSignature(start: string): number {
    this.#started = true;
    const binary = NOT_TEXT.find(([signature]) => start.startsWith(signature));
    if (binary) throw new RowstreamError("invalid-encoding", `Input is ${binary[1]}`);
    const marked = SIGNATURES.find(([signature]) => signature.test(start));
    if (marked) {
      this.#encoding = marked[1];
      this.#window.offset += 3;
      return marked[2];
    }
    const unmarked = this.#encoding === undefined && UNMARKED_UTF16.exec(start);
    if (unmarked) this.#guess(unmarked[1] ? "utf-16be" : "utf-16le");
    return 0;
  }

  /** Appends the part of `bytes` that is UTF-8, and returns its length. */
  #appendUtf8(bytes: Uint8Array): number {
    const window = this.#window;
    const start = window.length;
    window.write(bytes);
    const ascii = endOfAscii(window.view, start, window.length);
    const { end, characters } = measureUtf8(window.bytes, window.view, ascii, window.length);
    window.length = end;
    window.seal(end === ascii, end - ascii - characters);
    if (window.length > ascii) this.#encoding = "utf-8";
    else if (this.#encoding === undefined) this.#keepContext(start, ascii);
    return window.length - start;
  }

  #keepContext(start: number, end: number): void {
    if (this.#context === NOTHING) this.#context = new Uint8Array(CONTEXT).fill(0x20);
    const context = this.#context;
    const { bytes } = this.#window;
    for (let i = 0, from = end - CONTEXT; i < CONTEXT; i++, from++) {
      context[i] = from < start ? context[i + end - start] : bytes[from];
    }
  }

  /** `rest` starts with a character that is cut or malformed. */
  *#notUtf8(rest: Uint8Array, last: boolean): Steps {
    const cut = characterLength(rest, 0, rest.length) > 0;
    const undecided = this.#encoding === undefined;
    if (!last && (cut || (undecided && rest.length < EVIDENCE))) return this.#hold(rest);
    // A reader that leaves the last rows of a large chunk for later takes them now.
    yield;
    const byte = `byte 0x${rest[0].toString(16).toUpperCase()}`;
    if (!undecided) {
      const found = cut ? "Input ends inside a character" : `Input is UTF-8 up to ${byte}`;
      throw this.#error(found, (option) => `Repair the file, or set ${option("encoding")}`);
    }
    const { labels, plain } = guessEncoding(concat(this.#context, rest.subarray(0, EVIDENCE)));
    const [label] = labels;
    const isLikely = labels.length === 1 && !/1252|utf/.test(label);
    if (!plain && !(isLikely && this.#guessesAny)) {
      throw this.#error(
        `Input is not UTF-8: found ${byte}`,
        (option) =>
          label === "windows-1252"
            ? `Name its encoding, for example by setting ${option("encoding", label)}`
            : `Name its encoding: it is likely right to set ${option("encoding", ...labels)}`,
      );
    }
    this.#guess(label);
    yield* this.#transcode(rest, last);
  }

  #guess(encoding: string): void {
    this.#encoding = encoding;
    this.#guessed = true;
    this.#warnings.send(
      "encoding",
      `Input is not UTF-8, and was read as ${encoding}`,
      this.#locateEnd(),
      (option) => `Set ${option("encoding", encoding)} to confirm that, or to another label`,
    );
  }

  *#transcode(bytes: Uint8Array, last: boolean): Steps {
    const encoding = this.#encoding!;
    let text: string;
    let sound = true;
    if (encoding.startsWith("utf-16")) {
      // By hand, because TextDecoder hides a fault behind a character that the text may hold.
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      const units = new Uint16Array(bytes.length >> 1);
      const little = encoding === "utf-16le";
      for (let i = 0; i < units.length; i++) units[i] = view.getUint16(2 * i, little);
      this.#hold(bytes.subarray(2 * units.length));
      text = fromCodeUnits(units);
      sound = !last || this.#held.length === 0;
    } else {
      text = encoding === "windows-1252"
        ? this.#windows1252(bytes, last)
        : (this.#legacy ??= new TextDecoder(encoding)).decode(bytes, { stream: !last });
      const fault = text.indexOf("\ufffd");
      sound = fault < 0;
      if (!sound) text = text.slice(0, fault);
    }
    yield* this.#text(text);
    if (sound) return;
    yield;
    throw this.#error(
      `Input is not valid ${encoding}`,
      (option) => `Repair the file, or set ${option("encoding")} to what it was saved in`,
    );
  }

  /** A guess has to stay right: UTF-8 further on is a fault, not two odd letters. */
  #windows1252(bytes: Uint8Array, last: boolean): string {
    if (!this.#guessed) return decodeWindows1252(bytes);
    const mixed = indexOfUtf8(bytes);
    if (mixed >= 0) return `${decodeWindows1252(bytes.subarray(0, mixed))}\ufffd`;
    const end = !last && bytes[bytes.length - 1] >= 0xc2 ? bytes.length - 1 : bytes.length;
    this.#hold(bytes.subarray(end));
    return decodeWindows1252(bytes.subarray(0, end));
  }

  *#text(chunk: string): Steps {
    let text = this.#highSurrogate + chunk;
    const cut = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
    this.#highSurrogate = cut ? text.slice(-1) : "";
    if (cut) text = text.slice(0, -1);
    const fault = text.isWellFormed() ? -1 : text.search(LONE_SURROGATE);
    this.#window.seal(this.#window.writeText(fault < 0 ? text : text.slice(0, fault)));
    yield;
    if (fault >= 0) throw this.#halfAPair();
  }

  #halfAPair(): RowstreamError {
    return this.#error("Input holds half of a UTF-16 surrogate pair");
  }

  #error(found: string, advice?: Advice): RowstreamError {
    return new RowstreamError("invalid-encoding", found, this.#locateEnd(), advice);
  }
}

function canonicalEncoding(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new RowstreamError(
      "invalid-option",
      `Unknown encoding ${show(label)}`,
      {},
      (option) => `Set ${option("encoding")} to a WHATWG label, such as "windows-1252"`,
    );
  }
}

export function asBytes(chunk: unknown): Uint8Array {
  if (chunk instanceof Uint8Array) return chunk;
  if (typeName(chunk) === "ArrayBuffer") return new Uint8Array(chunk as ArrayBuffer);
  if (ArrayBuffer.isView(chunk)) {
    return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  }
  if (/^(Blob|File)$/.test(typeName(chunk))) {
    const ways =
      "Give it to convert, or pipe file.stream() through a stream such as CsvParseStream";
    throw new RowstreamError("invalid-value", `A File or Blob cannot be read at once. ${ways}`);
  }
  const type = chunk === null ? "null" : Array.isArray(chunk) ? "an array" : typeof chunk;
  throw new RowstreamError(
    "invalid-value",
    `Input must be text, as a string or a Uint8Array, but it is ${type}. ` +
      "Records go to stringifyCsv, CsvStringifyStream or JsonStringifyStream",
  );
}
