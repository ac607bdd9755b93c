/** The settings that the page offers: a few in plain words, and all others as the library has them. */
import type { InputFormatName } from "../../../../convert/options.ts";
import { describeOptions, groupOptions, type OptionInfo } from "../../../../options/help.ts";
import { CSV_FORMAT } from "../../../../options/schemas.ts";
import { labelOf } from "./words.ts";

/** A menu if it has `menu`, a switch if it has `on`, and otherwise a text field. */
export interface Field {
  readonly name: string;
  readonly label: string;
  readonly help?: string;
  /** Pairs of a setting and its label. The first is the empty setting. */
  readonly menu?: readonly (readonly [text: string, label: string])[];
  /** The settings of a switch. One of them is empty. */
  readonly on?: string;
  readonly off?: string;
  readonly placeholder?: string;
}

export interface FieldGroups {
  readonly reading: readonly Field[];
  readonly writing: readonly Field[];
  readonly others: readonly (readonly [heading: string, fields: readonly Field[]])[];
}

const menu = (
  name: string,
  label: string,
  first: string,
  others: Record<string, string>,
): Field => (
  { name, label, menu: [["", first], ...Object.entries(others)] }
);
const toggle = (name: string, label: string, on: string, off = ""): Field => ({
  name,
  label,
  on,
  off,
});

const AUTOMATIC = "Automatic";
const FROM = menu("from", "Kind of file", AUTOMATIC, {
  json: "JSON",
  ndjson: "NDJSON",
  csv: "CSV",
  xlsx: "Excel",
});
const ENCODING = menu("encoding", "Alphabet", AUTOMATIC, {
  "utf-8": "Unicode (UTF-8)",
  "utf-16le": "Unicode (UTF-16)",
  "windows-1252": "Western European",
  "macintosh": "Western European (old Mac)",
  "windows-1250": "Central European",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  "windows-1254": "Turkish",
  "windows-1255": "Hebrew",
  "windows-1256": "Arabic",
  "shift_jis": "Japanese",
  "gbk": "Chinese, simplified",
  "big5": "Chinese, traditional",
  "euc-kr": "Korean",
});
const SEPARATORS = { semicolon: "Semicolon", tab: "Tab", pipe: "Vertical bar" };
const HEADER = menu("header", "First row", AUTOMATIC, { true: "Headings", false: "Data" });

const FOR_JSON = [
  ENCODING,
  toggle("flatten", "Give nested values their own columns", "", "false"),
  toggle("sort", "Sort the columns by name", "true"),
  toggle("badRows", "Leave out broken lines", "skip"),
];
const FOR_CSV = [
  ENCODING,
  menu("delimiter", "Separator", AUTOMATIC, { comma: "Comma", ...SEPARATORS, space: "Space" }),
  HEADER,
  menu("decimal", "Numbers", AUTOMATIC, { ".": "1,234.56", ",": "1.234,56" }),
  menu("dateOrder", "Dates", AUTOMATIC, {
    dmy: "Day first",
    mdy: "Month first",
    ymd: "Year first",
  }),
  menu("badRows", "Broken rows", "Stop and tell me", { skip: "Leave them out", keep: "Keep them" }),
  toggle("types", "Keep everything as text", "string"),
];
const FILE_COLUMN = toggle("fileColumn", "Add a column with the file's name", "file");
const WRITING = [
  menu("write.delimiter", "CSV separator", "Comma", SEPARATORS),
  menu("write.decimal", "CSV numbers", "1234.56", { ",": "1234,56" }),
  toggle("write.bom", "Mark CSV as Unicode, for Excel", "true"),
  toggle("indent", "Indent JSON", "2"),
];

const PLAIN = [FROM, ...FOR_JSON, ...FOR_CSV, FILE_COLUMN, ...WRITING];

/** A setting in the words of its menu or switch, if it has one. */
export function wordsFor(name: string, text: string): string | undefined {
  for (const { label, menu, on, off } of PLAIN.filter((field) => field.name === name)) {
    const choice = menu?.find(([value]) => value === text);
    if (choice) return `${label}: ${choice[1]}`;
    if (text === on) return label;
    if (text === off) return `Do not ${label[0].toLowerCase()}${label.slice(1)}`;
  }
}

export function fieldLabel(name: string): string {
  return PLAIN.find((field) => field.name === name && field.menu)?.label ?? labelOf(name);
}

/** The tabs choose the tables, and the header is always complete. */
const NOT_OFFERED = ["auto", "table", "tables", "link", "parentColumns", "lateColumns"];

export function fieldsFor(format: InputFormatName, fileCount: number): FieldGroups {
  const isJson = format === "json" || format === "ndjson";
  const own = isJson ? FOR_JSON : format === "xlsx" ? [HEADER] : FOR_CSV;
  const reading = [FROM, ...own, ...fileCount > 1 ? [FILE_COLUMN] : []];
  const toCsv = describeOptions("json2csv");
  const writes = ({ name }: OptionInfo) => name in CSV_FORMAT;
  const all = [
    ...groupOptions(isJson ? toCsv.filter((it) => !writes(it)) : describeOptions("csv2json")),
    [
      "CSV download",
      toCsv.filter(writes).map((it) => ({ ...it, name: `write.${it.name}` })),
    ] as const,
  ];
  // A text field can say more than the menu or switch of the same name, so both are offered.
  const isPlain = (name: string) => [...reading, ...WRITING].some((it) => it.name === name);
  const isOffered = ({ name, menu }: Field) =>
    !NOT_OFFERED.includes(name) && !(menu && isPlain(name));
  const others = all.map(([heading, options]) =>
    [heading, options.map(fieldOf).filter(isOffered)] as const
  );
  return { reading, writing: WRITING, others: others.filter(([, { length }]) => length > 0) };
}

/** A boolean gets a menu too, because leaving it to be guessed is a third state. */
function fieldOf({ name, help, kind, choices, default: byDefault }: OptionInfo): Field {
  const field = { name, label: labelOf(name), help };
  if (kind === "boolean") {
    return { ...menu(name, "", AUTOMATIC, { true: "Yes", false: "No" }), ...field };
  }
  if (kind !== "choice") return { ...field, placeholder: String(byDefault ?? "") };
  return { ...field, menu: [["", AUTOMATIC], ...choices.map((word) => [word, word] as const)] };
}
