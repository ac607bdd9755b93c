/** Streams the file out of a `multipart/form-data` body (RFC 7578). `formData()` would hold it. */
import { concat, decode, encode } from "../text/bytes.ts";
import { show } from "../text/error.ts";
import type { Warnings } from "../text/warnings.ts";
import { KIB } from "./options.ts";
import { Problem } from "./problem.ts";
import type { Bytes } from "./upload.ts";

const MAX_HEADERS_SIZE = 16 * KIB;
const MAX_PARTS = 100;
const CRLF = encode("\r\n");
const BLANK_LINE = encode("\r\n\r\n");
const DASH = 0x2d;

export interface FilePart {
  readonly contentType: string;
  readonly name: string | undefined;
  /** The offset of its first byte in the form. */
  readonly start: number;
  /** It ends only once the rest of the form has proved sound. */
  readonly chunks: Bytes;
}

/** The file is the part that has a file name, or is named `file`. */
export async function openFile(
  body: Bytes,
  boundary: string | undefined,
  warnings: Warnings,
): Promise<FilePart> {
  if (!boundary || boundary.length > 70) throw malformed("Its Content-Type has no usable boundary");
  const form = new Form(body, boundary);

  async function nextFile(): Promise<string | undefined> {
    for (let headers; (headers = await form.nextPart()) !== undefined;) {
      const disposition = headerOf(headers, "Content-Disposition");
      const name = parameterOf(disposition, "name") ?? "";
      if (name === "file" || /;\s*filename\*?=(?!"")/i.test(disposition)) return headers;
      warnings.once("skipped", `Form field ${show(name)} was passed over. Options go in the query`);
      for await (const _ of form.content());
    }
  }
  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield* form.content();
    if (await nextFile() !== undefined) throw malformed("It has two files. Send one per request");
  }

  for await (const _preamble of form.content());
  const headers = await nextFile();
  if (headers === undefined) {
    throw malformed("It has no file. Send one, as curl -F file=@name does");
  }
  return {
    contentType: headerOf(headers, "Content-Type"),
    name: parameterOf(headerOf(headers, "Content-Disposition"), "filename") || undefined,
    start: form.offset,
    chunks: chunks(),
  };
}

/** A parameter of a header such as `Content-Type`, without its quotes. */
export function parameterOf(header: string, name: string): string | undefined {
  for (const [, key, quoted, bare] of header.matchAll(/;\s*([\w*-]+)=(?:"([^"]*)"|([^;\s]*))/g)) {
    if (key.toLowerCase() === name) return quoted ?? bare;
  }
}

function headerOf(headers: string, name: string): string {
  return new RegExp(`^${name}:(.*)`, "im").exec(headers)?.[1] ?? "";
}

class Form {
  readonly #source: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;
  readonly #delimiter: Uint8Array;
  /** It starts with a line end, so that a boundary on the first line looks like the others. */
  #unread = CRLF;
  #parts = 0;
  #received = 0;

  constructor(body: Bytes, boundary: string) {
    this.#source = Symbol.asyncIterator in body
      ? body[Symbol.asyncIterator]()
      : body[Symbol.iterator]();
    this.#delimiter = encode(`\r\n--${boundary}`);
  }

  /** Of the first byte that is unread. */
  get offset(): number {
    return this.#received - this.#unread.length;
  }

  /** The bytes up to the next boundary. */
  content(): AsyncGenerator<Uint8Array> {
    return this.#until(this.#delimiter);
  }

  /** After a boundary, the headers of the part that it opens. Undefined after the last. */
  async nextPart(): Promise<string | undefined> {
    while (this.#unread.length < 2) await this.#fill();
    if (this.#unread[0] === DASH && this.#unread[1] === DASH) {
      // To its end, so that a gzip checksum is checked.
      while (!(await this.#source.next()).done);
      return undefined;
    }
    if (++this.#parts > MAX_PARTS) throw malformed(`It has more than ${MAX_PARTS} parts`);
    let headers: Uint8Array = new Uint8Array(0);
    for await (const piece of this.#until(BLANK_LINE)) {
      headers = concat(headers, piece);
      if (headers.length > MAX_HEADERS_SIZE) {
        throw malformed(`A part has more than ${MAX_HEADERS_SIZE} bytes of headers`);
      }
    }
    return decode(headers);
  }

  async *#until(mark: Uint8Array): AsyncGenerator<Uint8Array> {
    while (true) {
      const bytes = this.#unread;
      const at = startOf(mark, bytes);
      const isWhole = at + mark.length <= bytes.length;
      this.#unread = bytes.subarray(isWhole ? at + mark.length : at);
      if (at > 0) yield bytes.subarray(0, at);
      if (isWhole) return;
      await this.#fill();
    }
  }

  async #fill(): Promise<void> {
    const { done, value } = await this.#source.next();
    if (done) throw malformed("It ends before its closing boundary");
    this.#received += value.length;
    this.#unread = concat(this.#unread, value);
  }
}

/** Where `mark` starts, whole or cut off by the end of `bytes`. The length of `bytes` if nowhere. */
function startOf(mark: Uint8Array, bytes: Uint8Array): number {
  for (let at = bytes.indexOf(mark[0]); at >= 0; at = bytes.indexOf(mark[0], at + 1)) {
    const length = Math.min(mark.length, bytes.length - at);
    let same = 1;
    while (same < length && bytes[at + same] === mark[same]) same++;
    if (same === length) return at;
  }
  return bytes.length;
}

function malformed(why: string): Problem {
  return new Problem(400, "invalid-form", `The form cannot be read. ${why}`);
}
