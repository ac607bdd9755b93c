import { looksBoolean, looksJson, looksNumber, needsGuard } from "./cell.ts";
import { lacking } from "./error.ts";
import { discoverColumns, pickColumns } from "./flatten.ts";
import { checkOptions, STRINGIFY_CHECKS, type StringifyCsvOptions } from "./options.ts";
import { normalize, toJson } from "./values.ts";

/** Ends that a reader could drop: as nothing, as padding, as single quotes or as a BOM. */
const FRAGILE = /^$|^[\0- \ufeff]|[\0- ]$|^'(.*')?$/s;
/** The shortcut for most text: no boolean or number, plain at both ends, and nothing to quote. */
const PLAIN = /^(?!(true|false|[\d.e+-]+)$)\w[^\t\r\n",;|]*[\w.]$/i;

/**
 * Writes records as CSV text. Objects flatten into columns such as `geo.x`, and arrays are JSON.
 *
 * @example
 * ```ts
 * import { stringifyCsv } from "@rowstream/core/lite";
 *
 * stringifyCsv([{ id: 1, geo: { x: 5 } }, { id: 2, note: "new" }]);
 * // => "id,geo.x,note\n1,5,\n2,,new\n"
 * ```
 *
 * @param records Objects, or arrays that are the rows.
 * @param options The columns and the dialect.
 * @returns The text, with a line end after each row.
 * @throws {RowstreamError} For an option or a value that only `@rowstream/core` takes.
 */
export function stringifyCsv(records: Iterable<object>, options: StringifyCsvOptions = {}): string {
  checkOptions(options, STRINGIFY_CHECKS);
  const rows = listOf(records);
  const areArrays = Array.isArray(rows[0]);
  if (areArrays && options.columns) throw lacking("invalid-option", '"columns" for arrays');
  const { delimiter = ",", header = !areArrays, excel } = options;
  const { formulas = excel ? "strict" : "escape" } = options;
  const eol = excel ? "\r\n" : "\n";

  const columns = options.columns ? pickColumns(rows, options.columns) : discoverColumns(rows);
  if (typeof header === "object") {
    header.forEach((name, i) => columns[i] = { name, values: columns[i]?.values ?? [] });
  }
  // With one column nothing shows which delimiter is meant, so none may look like it.
  const special = columns.length === 1 ? /["\r\n,;\t|]/ : /["\r\n]/;

  // No number and no plain text holds one of the usual delimiters.
  const isUsual = ",;\t|".includes(delimiter);

  function quoted(text: string, always?: boolean): string {
    const isQuoted = always || text.includes(delimiter) || special.test(text);
    return isQuoted ? `"${text.replaceAll('"', '""')}"` : text;
  }

  function guarded(text: string, alwaysQuoted?: boolean): string {
    alwaysQuoted ||= FRAGILE.test(text);
    if (!needsGuard(text, formulas)) return quoted(text, alwaysQuoted);
    // A guard and a last apostrophe would look like single quotes.
    return quoted(`'${text}`, alwaysQuoted || text.endsWith("'"));
  }

  function cell(value: unknown): string {
    if (typeof value === "string") {
      if (isUsual && PLAIN.test(value)) return value;
      // Quotes keep a string from reading back as another type.
      const looksTyped = looksNumber(value) || looksBoolean(value) || looksJson(value);
      return guarded(value, looksTyped && !needsGuard(value, formulas));
    }
    if (value === undefined || value === null) return "";
    if (typeof value === "object") return quoted(toJson(value));
    return isUsual ? `${value}` : quoted(`${value}`);
  }

  function title(text: string, column: number): string {
    // Readers take `sep=` and a fence for announcements, and Excel takes `ID` for the SYLK format.
    const misleads = column === 0 && (/^(sep=|```)/i.test(text) || (excel && /^ID/.test(text)));
    const looksCut = delimiter === "," && (columns.length === 1 ? /[:^~]/ : /[;\t|]|:$/).test(text);
    return guarded(text, misleads || looksCut);
  }

  let csv = excel ? "\ufeff" : "";
  if (header && columns.length + rows.length > 0) {
    csv += columns.map(({ name }, i) => title(name, i)).join(delimiter) + eol;
  }
  for (let row = 0; row < rows.length; row++) {
    for (let i = 0; i < columns.length; i++) {
      if (i > 0) csv += delimiter;
      csv += cell(columns[i].values[row]);
    }
    csv += eol;
  }
  return csv;
}

function listOf(records: Iterable<object>): object[] {
  if (!records?.[Symbol.iterator]) throw lacking("invalid-value", "records that are not iterable");
  const rows = Array.from(records, (record) => normalize(record) ?? {});
  const areArrays = Array.isArray(rows[0]);
  if (rows.some((row) => typeof row !== "object" || Array.isArray(row) !== areArrays)) {
    throw lacking("invalid-value", "records that are not all objects or all arrays");
  }
  return rows;
}
