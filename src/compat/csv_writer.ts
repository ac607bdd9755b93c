/**
 * The API of the `csv-writer` package.
 *
 * ```ts
 * import { createObjectCsvStringifier } from "@rowstream/core/compat/csv-writer";
 *
 * const csv = createObjectCsvStringifier({ header: [{ id: "lang", title: "LANGUAGE" }] });
 * csv.getHeaderString(); // => "LANGUAGE\n"
 * csv.stringifyRecords([{ lang: "French, English" }]); // => '"French, English"\n'
 * ```
 *
 * @module
 */
import { writeFile } from "node:fs/promises";
import { isObject } from "../path/own.ts";
import { RowstreamError, show } from "../text/error.ts";
import { isBlank, nestedProperty, property } from "./common.ts";
import { needingQuotes, quoteText } from "../csv/write/quote_text.ts";

/** How rows are written. */
export interface FormatParams {
  /** `","` (the default) or `";"`. */
  fieldDelimiter?: string;
  /** `"\n"` (the default) or `"\r\n"`. */
  recordDelimiter?: string;
  /** Whether every cell that is not empty gets quotes. */
  alwaysQuote?: boolean;
}

/** For records that are arrays. */
export interface ArrayCsvStringifierParams extends FormatParams {
  /** The titles of the columns. */
  header?: readonly string[];
}

/** For records that are objects. */
export interface ObjectCsvStringifierParams extends FormatParams {
  /** The keys to write. There is a header line only if they come with titles. */
  header: readonly { id: string; title: string }[] | readonly string[];
  /** What separates nested keys in an `id`. Without it an `id` is one key. */
  headerIdDelimiter?: string;
}

/** Where rows go. */
export interface FileParams {
  /** The file. */
  path: string;
  /** One of Node's encodings. The default is `"utf8"`. */
  encoding?: string;
  /** Whether to add to the file, without a header, and not replace it. */
  append?: boolean;
}

/** Makes CSV text. */
export interface CsvStringifier<T> {
  /** The header line, or null if there are no titles. */
  getHeaderString(): string | null;
  /** A line for each record. */
  stringifyRecords(records: Iterable<T>): string;
}

/** Writes a CSV file. */
export interface CsvWriter<T> {
  /** Adds records. Calls may overlap, and land in the order in which they were made. */
  writeRecords(records: Iterable<T>): Promise<void>;
}

/** Makes CSV text of arrays. */
export function createArrayCsvStringifier(
  params: ArrayCsvStringifierParams,
): CsvStringifier<readonly unknown[]> {
  return stringifier(params, params.header, (record) => record);
}

/** Makes CSV text of objects. */
export function createObjectCsvStringifier(
  params: ObjectCsvStringifierParams,
): CsvStringifier<object> {
  const { header, headerIdDelimiter: separator } = params;
  const titled = isObject(header?.[0]) ? header as { id: string; title: string }[] : undefined;
  const readers = (titled?.map(({ id }) => id) ?? header as string[] ?? [])
    .map((id) => separator ? nestedProperty(id.split(separator)) : property(id));
  const titles = titled?.map(({ title }) => title);
  return stringifier(params, titles, (record) => readers.map((read) => read(record)));
}

/** Writes arrays to a file. */
export function createArrayCsvWriter(
  params: ArrayCsvStringifierParams & FileParams,
): CsvWriter<readonly unknown[]> {
  return fileWriter(createArrayCsvStringifier(params), params);
}

/** Writes objects to a file. */
export function createObjectCsvWriter(
  params: ObjectCsvStringifierParams & FileParams,
): CsvWriter<object> {
  return fileWriter(createObjectCsvStringifier(params), params);
}

function stringifier<T>(
  { fieldDelimiter = ",", recordDelimiter = "\n", alwaysQuote }: FormatParams,
  titles: readonly string[] | undefined,
  valuesOf: (record: T) => readonly unknown[],
): CsvStringifier<T> {
  checkDelimiter("field", fieldDelimiter, [",", ";"]);
  checkDelimiter("record", recordDelimiter, ["\n", "\r\n"]);
  const special = needingQuotes(fieldDelimiter, '"');

  function line(values: readonly unknown[]): string {
    if (!Array.isArray(values)) {
      const hint = "Objects go to createObjectCsvWriter or createObjectCsvStringifier";
      throw new RowstreamError("invalid-value", `A record is not an array. ${hint}`);
    }
    let line = "";
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (i > 0) line += fieldDelimiter;
      if (isBlank(value)) continue;
      const text = typeof value === "string" ? value : String(value);
      const isQuoted = alwaysQuote || (typeof value !== "number" && special.test(text));
      line += isQuoted ? quoteText(text) : text;
    }
    return line + recordDelimiter;
  }

  return {
    getHeaderString: () => titles ? line(titles) : null,
    stringifyRecords(records) {
      let text = "";
      for (const record of records) text += line(valuesOf(record));
      return text || recordDelimiter;
    },
  };
}

function checkDelimiter(kind: string, given: string, allowed: string[]): void {
  if (allowed.includes(given)) return;
  throw new RowstreamError("invalid-option", `Invalid ${kind} delimiter \`${given}\` is specified`);
}

function fileWriter<T>(csv: CsvStringifier<T>, params: FileParams): CsvWriter<T> {
  const { path, encoding = "utf8" } = params;
  let isStarted = Boolean(params.append);
  let queue: Promise<unknown> = Promise.resolve();

  async function write(lines: string): Promise<void> {
    const text = isStarted ? lines : (csv.getHeaderString() ?? "") + lines;
    checkEncodable(text, encoding);
    await writeFile(path, text, { encoding: encoding as "utf8", flag: isStarted ? "a" : "w" });
    isStarted = true;
  }

  return {
    async writeRecords(records) {
      // The text is made at once, so that the caller may reuse the records while it waits its turn.
      const lines = csv.stringifyRecords(records);
      const written = queue.then(() => write(lines));
      queue = written.catch(() => {});
      await written;
    },
  };
}

/** Node keeps only the low byte of a character that a one-byte encoding lacks. */
function checkEncodable(text: string, encoding: string): void {
  const lacking = /^(latin1|binary|ascii)$/i.test(encoding) && /[\u0100-\u{10ffff}]/u.exec(text);
  if (!lacking) return;
  throw new RowstreamError(
    "invalid-encoding",
    `${show(lacking[0])} cannot be written in ${encoding}`,
    {},
    (option) => `Set ${option("encoding", "utf8", "utf16le")}`,
  );
}

/** The package as one object, for `import csvWriter from`. */
const csvWriter: {
  createArrayCsvStringifier: typeof createArrayCsvStringifier;
  createArrayCsvWriter: typeof createArrayCsvWriter;
  createObjectCsvStringifier: typeof createObjectCsvStringifier;
  createObjectCsvWriter: typeof createObjectCsvWriter;
} = {
  createArrayCsvStringifier,
  createArrayCsvWriter,
  createObjectCsvStringifier,
  createObjectCsvWriter,
};
export default csvWriter;
