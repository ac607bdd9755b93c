/** What each option does, in one line, for `--help`, OpenAPI and the playground. */
import { DEFAULT_LIMITS } from "../text/limits.ts";
import { alternatives, has, type OptionType, type Schema } from "../text/option_check.ts";
import { CSV_TO_JSON, JSON_TO_CSV, QUERY_TEXT } from "./schemas.ts";
import { STREAMING } from "./resolve.ts";

/** The conversions from text to text, which the CLI and the Worker offer. */
export const OPERATIONS = { json2csv: JSON_TO_CSV, csv2json: CSV_TO_JSON, query: QUERY_TEXT };
export type Operation = keyof typeof OPERATIONS;

/** An option that can be given as text. */
export interface OptionInfo {
  /** In camel case. A part of an option has a dot, as in `limits.depth`. */
  readonly name: string;
  readonly help: string;
  /** How to ask for it. A `switch` means true when it has no value, and may take other values. */
  readonly kind: "boolean" | "switch" | "choice" | "number" | "text";
  /** The words that it takes, maybe among other values. */
  readonly choices: readonly string[];
  readonly default?: string | number | boolean;
}

type Help = Record<string, [help: string, byDefault?: string | number | boolean]>;

const SHARED: Help = {
  encoding: ["Encoding of the input, as a WHATWG label. UTF-8, UTF-16 and Windows-1252 are found"],
  input: ["Whether the input is one JSON document or a record per line", "auto"],
  badRows: ["What happens to a broken line of NDJSON", "error"],
  lenient: ["Also read comments, trailing commas, NaN, and a script around the data", false],
  where: ['Keep the records that pass a JSONPath filter: @.level == "error"'],
  rename: ["New names for some columns: old=new,..."],
  keySeparator: ["What joins nested keys in the name of a column", "."],
  arrays: ["How arrays stand in cells, for all or by path: tags=join,...", "json"],
  arraySeparator: ["What stands between joined elements", ";"],
  escape: ["Character before a quote in a quoted cell, if quotes are not doubled"],
  exact: ["Keep every value and key exactly, for a round trip", false],
  limit: ["Stop after this many rows"],
  indent: ["Spaces, or the text, to indent JSON by"],
  "limits.depth": ["Deepest nesting", DEFAULT_LIMITS.depth],
  "limits.recordSize": ["Most bytes in one record", DEFAULT_LIMITS.recordSize],
  "limits.columns": ["Most columns", DEFAULT_LIMITS.columns],
  "limits.unwindRows": ["Most rows from one record", DEFAULT_LIMITS.unwindRows],
  "limits.spoolSize": [
    "Most compressed bytes of a pipe to keep in memory",
    DEFAULT_LIMITS.spoolSize,
  ],
  "limits.tables": ["Most linked tables", DEFAULT_LIMITS.tables],
  "limits.pathLength": ["Most characters in a path", DEFAULT_LIMITS.pathLength],
};

const HELP: Record<Operation, Help> = {
  json2csv: {
    auto: ["Find the records in the document", false],
    table: ["Which of the tables that were found is read", 1],
    fieldNames: ["Names for records that are arrays. Without any, the first array has them", false],
    transpose: ["Read the value column by column: all of it, or these paths", false],
    maps: ["Objects whose keys are data. Each stays one cell of JSON"],
    parseJson: ["Read JSON inside strings: all, or those at these paths", false],
    pairs: ["Make columns of lists of names and values: all, or these", false],
    typedJson: ["Turn DynamoDB's and Firestore's typed values into plain cells", false],
    select: ["Path of the records, such as features or data.items"],
    context: ["Fields outside the records to add as columns: page,orders.*.id=order"],
    keyColumn: ["Name of a column for the key or index of each record"],
    columns: ["Columns in order, by path: id,geo.x=X,* (* is all others)"],
    exclude: ["Paths to leave out"],
    sort: ["Sort the columns by name", false],
    header: ["Write a header, or these names as the header", true],
    flatten: ["Give nested objects their own columns, or down to this depth", true],
    unwind: ["Give a row per element of these arrays, or of all", false],
    unwindMode: ["Sibling arrays give every combination, or lie side by side", "cross"],
    unwindBlank: ["Leave blank what an unwound row would repeat", false],
    formatters: ['Formats by type, as JSON: {"number":{"decimals":2,"locale":"de-DE"}}'],
    extendedJson: ["Turn MongoDB's $oid, $date and the rest into plain cells", false],
    sameKeys: ["Refuse a record whose keys differ from the first one's", false],
    emptyRecords: ["What happens to a row without any value", "keep"],
    lookahead: ["Bytes of records from which a stream learns its columns", STREAMING],
    lateColumns: ["What happens to a key first seen after the look-ahead", "error"],
    delimiter: ["What stands between cells: a character, tab, or any text", ","],
    quote: ["What stands around a quoted cell", '"'],
    eol: ["What ends a line: lf, crlf, or any text", "lf"],
    finalEol: ["End the last line too", true],
    bom: ["Start with a byte order mark", false],
    quoting: ["Which cells get quotes", "needed"],
    quoteEmpty: ['Write null and missing values as ""', false],
    nullText: ["What to write for null and missing values"],
    decimal: ["Decimal mark of numbers", "."],
    trim: ["Drop spaces around strings and names", false],
    formulas: ["Put ' before text that a spreadsheet would run", "escape"],
    excel: ["Write for Excel: BOM, CRLF and the strict formula guard", false],
  },
  csv2json: {
    output: ["An array, a record per line, an object by key, or an array per column", "array"],
    keyColumn: ["The column that has the keys of an object. It is the first otherwise"],
    delimiter: ["What stands between cells: a character, tab, or any text. It is detected"],
    quote: ["What stands around a quoted cell. It is detected"],
    eol: ["What ends a row, if that is not LF, CRLF or CR"],
    comment: ["Pass over lines that start with this"],
    skipLines: ["Lines to pass over at the start. Titles are detected without it"],
    trim: ["Drop spaces around cells", false],
    auto: ["Also guess where the table ends, and what its amounts and dates mean", false],
    table: ["Which of several tables to read, from 1"],
    aligned: ["The columns are aligned with runs of spaces", false],
    sqlText: ["Read the text format of PostgreSQL and MySQL, with \\N, \\n and \\t", false],
    strayQuotes: ["Whether a broken quote is kept as text where its row then fits", "error"],
    headerRows: ["Rows of the header. Their names are joined, as in Sales.North", 1],
    unitRows: ["Rows of units below the header", 0],
    dropLines: ["Lines that are no records, such as totals: 7,12-14,40-"],
    dateOrder: ["Order of day, month and year in columns of dates"],
    excelText: ['Read ="007" as the text 007', false],
    emptyObjects: ["What becomes of a nested object whose cells are all empty", "keep"],
    header: ["Whether the first row is a header, or the names for a file without one", true],
    types: ["Type of all columns, or by name: zip=string,n=number", "auto"],
    nullText: ["Texts that mean null: n/a,NULL"],
    empty: ["What an empty cell becomes. It is null unless its column is given as string"],
    decimal: ["Decimal mark, with the other mark grouping thousands. It is detected"],
    formulas: ["Unless it is keep, the ' that guards a formula is removed", "escape"],
    badRows: ["What happens to a row with too many cells or a broken quote", "error"],
    emptyRecords: ["What happens to a row of bare separators", "drop"],
    columns: ["Columns to keep, in order: id,name=title,* (* is all others)"],
    exclude: ["Columns to leave out"],
    nest: ["Turn names such as car.make into nested objects. With paths, also t[0].x", true],
    lookahead: ["Bytes from which the dialect and the types are learnt", STREAMING],
  },
  query: { output: ["A match per line, or one JSON array", "ndjson"] },
};

/** The options of an operation that text can carry, which is all but functions. */
export function describeOptions(operation: Operation): OptionInfo[] {
  const { limits, ...schema }: Schema = OPERATIONS[operation];
  const parts = Object.entries(has(limits, "fields") ? limits.fields : {})
    .map(([name, type]): [string, OptionType] => [`limits.${name}`, type]);
  return [...Object.entries(schema), ...parts].flatMap(([name, type]) => {
    const types = alternatives(type);
    const takes = types.filter((type) =>
      type !== "function" && !(has(type, "listOf") && type.listOf === "function")
    );
    if (takes.length === 0) return [];
    const [help, byDefault] = HELP[operation][name] ?? SHARED[name];
    const choices = takes.flatMap((type) => has(type, "oneOf") ? type.oneOf : []);
    return [{ name, help, kind: kindOf(takes), choices, default: byDefault }];
  });
}

function kindOf([first, ...others]: OptionType[]): OptionInfo["kind"] {
  if (first === "boolean") return others.length === 0 ? "boolean" : "switch";
  if (others.length > 0) return "text";
  return first === "count" ? "number" : has(first, "oneOf") ? "choice" : "text";
}
