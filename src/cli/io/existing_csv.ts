/** Finds out how a CSV file begins and ends, so that rows can be added to it. */
import { csvParseCore } from "../../streams/csv_parse.ts";
import { sniffCsv } from "../../streams/csv_sniff.ts";
import type { ParseCsvOptions } from "../../options/types.ts";
import { PARSE_CSV } from "../../options/schemas.ts";
import { resolveOptions, STREAMING } from "../../options/resolve.ts";
import type { CsvFormatOptions } from "../../csv/write/options.ts";
import { ByteBuffer } from "../../text/buffer.ts";
import { decode } from "../../text/bytes.ts";
import { RowstreamError } from "../../text/error.ts";
import { statsOf } from "../../node/output_file.ts";
import { attempt } from "../../node/file_error.ts";
import { Input } from "./input.ts";

/** More than any line end. */
const TAIL = 256;
const UTF_16_BOM = /^(255,254|254,255)$/;

export interface ExistingCsv {
  readonly path: string;
  /** Missing if the file holds nothing but a BOM or blank lines. */
  readonly firstRow?: readonly string[];
  readonly format: CsvFormatOptions;
  readonly endsLine: boolean;
  readonly isGzip: boolean;
}

/** Gives nothing if there is no file yet, or an empty one. What `given` says is not detected. */
export async function inspectCsv(
  path: string,
  given: CsvFormatOptions,
): Promise<ExistingCsv | undefined> {
  const stats = attempt(`write ${path}`, () => statsOf(path));
  if (!stats?.isFile() || stats.size === 0) return undefined;
  const input = new Input(path);
  try {
    const { head, tail, isWhole } = await readEnds(input);
    if (UTF_16_BOM.test(head.subarray(0, 2).join())) throw notUtf8();
    const { delimiter, quote, escape, eol } = given;
    const ownEol = eol === undefined || /^[\r\n]+$/.test(eol) ? undefined : eol;
    const known = { delimiter, quote, escape, eol: ownEol, encoding: "utf-8" };
    const dialect = sniffCsv(head, known);
    const firstRow = firstRowOf(head, isWhole, { ...known, ...dialect, formulas: given.formulas });
    const format = {
      delimiter: dialect.delimiter,
      quote: dialect.quote || undefined,
      escape: dialect.escape,
      eol: /\r\n?|\n/.exec(decode(head))?.[0],
    };
    const endsLine = !firstRow || (ownEol ? tail.endsWith(ownEol) : /[\r\n]$/.test(tail));
    return { path, firstRow, format, endsLine, isGzip: input.size === undefined };
  } catch (error) {
    if (!(error instanceof RowstreamError)) throw error;
    const { code, message } = error.code === "invalid-encoding" && input.size ? notUtf8() : error;
    throw new RowstreamError(code, `Cannot append to ${path}: ${message}`);
  } finally {
    input.close();
  }
}

function notUtf8(): RowstreamError {
  return new RowstreamError("invalid-encoding", "It is not UTF-8. Save it as that first");
}

/** A gzipped file has to be read through to reach its end. */
async function readEnds(input: Input) {
  const { size } = input;
  const head = new ByteBuffer();
  let tail = "";
  for await (const chunk of input.chunks()) {
    if (head.length < STREAMING) head.write(chunk);
    else if (size !== undefined) break;
    tail = tail.slice(-TAIL) + decode(chunk.subarray(-TAIL));
  }
  if (size !== undefined) tail = decode(input.peek(Math.max(size - TAIL, 0), TAIL));
  return { isWhole: head.length < STREAMING, head: head.take(), tail };
}

function firstRowOf(
  head: Uint8Array,
  isWhole: boolean,
  dialect: ParseCsvOptions,
): string[] | undefined {
  const options = { ...dialect, header: false, types: "string", badRows: "keep" } as const;
  const core = csvParseCore(resolveOptions(options, PARSE_CSV), 1);
  for (const [row] of core.write(head)) return row as string[];
  if (!isWhole) throw new RowstreamError("limit", `Its header is longer than ${STREAMING} bytes`);
  for (const [row] of core.end()) return row as string[];
}
