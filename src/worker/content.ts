/** Takes the text to convert out of its wrapping: gzip, a form, or both. */
import { isGzip as startsAsGzip } from "../export/gunzip.ts";
import { gunzip } from "../export/native_gunzip.ts";
import { show } from "../text/error.ts";
import type { Warnings } from "../text/warnings.ts";
import { openFile, parameterOf } from "./multipart.ts";
import { MIB } from "./options.ts";
import { Problem } from "./problem.ts";
import { type Bytes, tooLarge } from "./upload.ts";

/** What the headers of a request say of its body. */
export interface Wrapping {
  readonly isGzip: boolean;
  readonly isForm: boolean;
  readonly contentType: string;
}

export interface Content {
  readonly chunks: Bytes;
  /** The encoding that the sender declared. */
  readonly charset: string | undefined;
  /** The name of the file in a form. */
  readonly name: string | undefined;
  /** Where the text starts in the body, unless it is inflated. */
  readonly start: number;
  /** Whether the text came in gzip. That is known from its first chunk on. */
  isInflated(): boolean;
}

/**
 * Types that clients give to JSON and CSV. curl calls everything a URL-encoded form, and Windows
 * calls CSV an Excel sheet.
 */
const TEXT_TYPES = new RegExp(
  "^(|text/.*|.*/octet-stream|application/(.*(json|csv).*|(x-)?gzip|" +
    "x-www-form-urlencoded|vnd\\.ms-excel))$",
);

/** Those that they give to a workbook. */
const WORKBOOK_TYPES = /^application\/(vnd\.openxmlformats.*|vnd\.ms-excel.*|(x-)?zip.*)$/;

/** Real data shrinks some tenfold in gzip, and a bomb a thousandfold. */
export const INFLATION = { free: 32 * MIB, ratio: 200 };

/** Refuses, before a byte is read, a body that cannot be text, or with `takesWorkbooks` XLSX. */
export function wrappingOf(headers: Headers, takesWorkbooks = false): Wrapping {
  const coding = headers.get("Content-Encoding")?.toLowerCase() || "identity";
  if (!["identity", "gzip", "x-gzip"].includes(coding)) {
    const detail = `Content-Encoding ${show(coding)} is not supported. Use gzip, or none`;
    throw new Problem(415, "unsupported-encoding", detail, { "Accept-Encoding": "gzip" });
  }
  const contentType = headers.get("Content-Type") ?? "";
  const type = contentType.split(";")[0].trim().toLowerCase();
  const isForm = type === "multipart/form-data";
  if (!isForm && !TEXT_TYPES.test(type) && !(takesWorkbooks && WORKBOOK_TYPES.test(type))) {
    const known = takesWorkbooks ? "not JSON, CSV or XLSX" : "neither JSON nor CSV";
    const detail = `Content-Type ${show(type)} is ${known}. ` +
      "Send the file itself, or a multipart/form-data form with it";
    throw new Problem(415, "unsupported-type", detail);
  }
  charsetOf(contentType);
  return { isGzip: coding !== "identity", isForm, contentType };
}

export async function openContent(
  body: Bytes,
  { isGzip, isForm, contentType }: Wrapping,
  maxSize: number,
  warnings: Warnings,
): Promise<Content> {
  let sent = 0;
  let isInflated = false;
  async function* counted(): AsyncGenerator<Uint8Array> {
    for await (const chunk of body) {
      sent += chunk.length;
      yield chunk;
    }
  }
  // The ratio is to what was sent, so that gzip in gzip gains nothing.
  async function* inflated(compressed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    let size = 0;
    isInflated = true;
    for await (const chunk of gunzip(compressed)) {
      size += chunk.length;
      if (size > maxSize) throw tooLarge(maxSize);
      if (size > INFLATION.free + INFLATION.ratio * sent) throw bomb();
      yield chunk;
    }
  }
  // A .gz file comes without Content-Encoding. No text starts as it does.
  async function* unpacked(file: Bytes): AsyncGenerator<Uint8Array> {
    const rest = (async function* () {
      yield* file;
    })();
    const { done, value: first } = await rest.next();
    if (done) return;
    const all = prepend([first], rest);
    yield* startsAsGzip(first) ? inflated(all) : all;
  }

  const decoded = isGzip ? inflated(counted()) : counted();
  const file = isForm
    ? await openFile(decoded, parameterOf(contentType, "boundary"), warnings)
    : { contentType, chunks: decoded, name: undefined, start: 0 };
  return {
    chunks: unpacked(file.chunks),
    charset: charsetOf(file.contentType),
    name: file.name,
    start: file.start,
    isInflated: () => isInflated,
  };
}

/** Whether a file starts as a ZIP archive does, and so a workbook. */
export function isZip(start: Uint8Array): boolean {
  return start[0] === 0x50 && start[1] === 0x4b;
}

/** Puts back what was read ahead, and lets go of it on the way. */
export async function* prepend(first: Uint8Array[], rest: Bytes): AsyncGenerator<Uint8Array> {
  while (first.length > 0) yield first.shift()!;
  yield* rest;
}

function charsetOf(contentType: string): string | undefined {
  const label = parameterOf(contentType, "charset");
  try {
    return label ? new TextDecoder(label).encoding : undefined;
  } catch {
    const detail = `Charset ${show(label!)} is unknown. Use a WHATWG label, such as windows-1252`;
    throw new Problem(415, "unsupported-charset", detail);
  }
}

function bomb(): Problem {
  const detail = `The gzip data inflates to more than ${INFLATION.ratio} times its size. ` +
    "Send it uncompressed";
  return new Problem(413, "body-too-large", detail);
}
