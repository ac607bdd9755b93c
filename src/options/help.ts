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
  /** The heading that it stands under. */
  readonly group: Group;
}

/** The headings of options, the most used first. */
export type Group = keyof typeof GROUPS;

/** Within a group, too, the most used come first. A part of an option goes with the whole. */
export const GROUPS = {
  "Common": "to select sheet table tables columns exclude rename where limit unwind excel output",
  "Input": "from auto encoding input lenient badRows lookahead fileColumn",
  "Records in JSON": "context keyColumn fieldNames transpose maps parseJson pairs typedJson " +
    "extendedJson sameKeys",
  "Rows and columns": "header sort flatten nest keySeparator arrays arraySeparator unwindMode " +
    "unwindBlank link parentColumns emptyRecords emptyObjects lateColumns",
  "Lines of a table": "skipLines headerRows unitRows dropLines comment",
  "Values":
    "types nullText empty decimal dateOrder excelText formatters formulas trim trimStart exact",
  "CSV dialect": "delimiter quote escape eol aligned sqlText strayQuotes quoting quoteEmpty " +
    "finalEol bom write",
  "Output": "filename format indent rowsPerFile name level isoDates",
  "Limits": "limits",
  "Other": "",
} as const;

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
  "limits.inflatedSize": ["Most bytes of XML in a workbook", DEFAULT_LIMITS.inflatedSize],
  "limits.sharedStrings": ["Most bytes of a workbook's strings", DEFAULT_LIMITS.sharedStrings],
};

const ARCHIVE: Help = {
  format: ["What to write, if the name of the output does not say"],
  rowsPerFile: ["Most rows in one sheet, or one CSV file of an archive", 1_000_000],
  name: ["What the CSV files of an archive are named after"],
  level: ["Compression, from 0 to 9", 2],
  isoDates: ["In XLSX, make date cells of ISO 8601 text"],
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
    trimStart: ["Drop spaces after each delimiter", false],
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

/** What `convert` and `inspect` have of their own, or mean in another way than the two directions. */
const AUTOMATIC: Help = {
  from: ["Format of the input. It is recognised by its content"],
  to: ["Format of the output. Otherwise JSON gives CSV, and a table gives JSON"],
  filename: ["The name to download the output under. Its extension chooses the format"],
  fileColumn: ["Name of a first column for the file that each row comes from"],
  write: ['How CSV is written when the input is CSV too, as JSON: {"delimiter":";"}'],
  auto: ["Guess where the table is, and what its amounts and dates mean", true],
  table: ["Which of the tables that were found is read, from 1"],
  sheet: ["The sheet of a workbook, by name or number"],
  tables: ["With linked, each array of objects becomes a sheet or file of its own"],
  link: ["The arrays that get a linked table. Without it, all do"],
  parentColumns: ["Fields of the parent to repeat in each linked table"],
  keyColumn: ["A column for the key of each record, or the one that has the keys of an object"],
  header: ["Whether there is a header, or the names for one", true],
  badRows: ["What happens to a broken line of NDJSON or row of CSV", "error"],
  emptyRecords: ["What happens to a row without any value. JSON keeps it, and a table drops it"],
  lookahead: ["Bytes from which the dialect and the types of a large table are learnt"],
  delimiter: ["What stands between cells. In the input it is detected, and in the output a comma"],
  quote: ["What stands around a quoted cell. In the input it is detected"],
  eol: ["What ends a line: lf, crlf, or any text"],
  nullText: ["Texts that mean null in a table, or what to write for null: n/a"],
  decimal: ["Decimal mark of numbers. In the input it is detected"],
  trim: ["Drop spaces around cells", false],
};

/** Under `auto` these have no default, because they are guessed. */
const GUESSED = ["fieldNames", "transpose", "parseJson", "pairs", "typedJson", "extendedJson"];
const GUESSED_IN_TABLES = ["strayQuotes", "headerRows", "unitRows", "emptyObjects"];
const NOT_TEXT = ["signal", "spill"];

/** What makes `describeOptions` speak for `convert` and `inspect`, or for an export. */
const LAYERED: Record<"convert" | "export", Help[]> = {
  convert: [
    AUTOMATIC,
    ARCHIVE,
    withoutDefaults(HELP.json2csv, GUESSED),
    withoutDefaults(HELP.csv2json, GUESSED_IN_TABLES),
  ],
  export: [ARCHIVE, HELP.json2csv],
};

/**
 * The options of an operation that text can carry, which is all but functions and objects of the
 * runtime. The schemas of `convert`, `inspect` and exports lie outside the core, and are passed in.
 */
export function describeOptions(operation: Operation): OptionInfo[];
export function describeOptions(operation: keyof typeof LAYERED, schema: Schema): OptionInfo[];
export function describeOptions(
  operation: Operation | keyof typeof LAYERED,
  { limits, ...schema }: Schema = OPERATIONS[operation as Operation],
): OptionInfo[] {
  const layers = operation in LAYERED
    ? LAYERED[operation as keyof typeof LAYERED]
    : [HELP[operation as Operation]];
  const texts: Help = Object.assign({}, SHARED, ...layers.toReversed());
  const parts = Object.entries(has(limits, "fields") ? limits.fields : {})
    .map(([name, type]): [string, OptionType] => [`limits.${name}`, type]);
  return [...Object.entries(schema), ...parts].flatMap(([name, type]) => {
    const takes = alternatives(type).filter((type) =>
      type !== "function" && !(has(type, "listOf") && type.listOf === "function")
    );
    if (takes.length === 0 || NOT_TEXT.includes(name)) return [];
    const [help, byDefault] = texts[name] ?? [""];
    const choices = takes.flatMap((type) => has(type, "oneOf") ? type.oneOf : [])
      .filter((choice) => name !== "from" || choice !== "records");
    return [{ name, help, kind: kindOf(takes), choices, default: byDefault, group: groupOf(name) }];
  });
}

/** The options under their headings, both in the order of {@link GROUPS}. No group is empty. */
export function groupOptions(options: readonly OptionInfo[]): [Group, OptionInfo[]][] {
  return (Object.keys(GROUPS) as Group[]).flatMap((group) => {
    const rank = ({ name }: OptionInfo) => GROUPS[group].split(" ").indexOf(name);
    const own = options.filter((option) => option.group === group);
    return own.length === 0 ? [] : [[group, own.sort((a, b) => rank(a) - rank(b))]];
  });
}

function groupOf(name: string): Group {
  const [whole] = name.split(".");
  const groups = Object.keys(GROUPS) as Group[];
  return groups.find((group) => GROUPS[group].split(" ").includes(whole)) ?? "Other";
}

function withoutDefaults(help: Help, names: readonly string[]): Help {
  return { ...help, ...Object.fromEntries(names.map((name) => [name, [help[name][0]]])) };
}

function kindOf([first, ...others]: OptionType[]): OptionInfo["kind"] {
  if (first === "boolean") return others.length === 0 ? "boolean" : "switch";
  if (others.length > 0) return "text";
  return first === "count" ? "number" : has(first, "oneOf") ? "choice" : "text";
}
