/** What the user chose for one input, and the options of `convert` that it comes to. */
import type { ConvertOptions, OutputFormatName } from "../../../../convert/options.ts";
import type { ColumnType } from "../../../../csv/read/options.ts";
import { LINKS } from "../../../../export/settings.ts";
import { optionsFromText } from "../../../../options/from_text.ts";
import { CSV_FORMAT, CSV_TO_JSON, JSON_TO_CSV } from "../../../../options/schemas.ts";
import type { Schema } from "../../../../text/option_check.ts";

/** Options by name, as they are typed. One that is not there is guessed, or has its default. */
export type Settings = Readonly<Record<string, string>>;

/** What becomes of a column of lists, unless it stays as it is. */
export type ListMode = "rows" | "join" | "sheet";

export interface Choices {
  /** The options that pin a table. Without them the table is the one that is found first. */
  readonly table?: ConvertOptions;
  readonly settings: Settings;
  readonly lists: ReadonlyMap<string, ListMode>;
  /** What the columns of a CSV file or a sheet are read as. */
  readonly types: ReadonlyMap<string, ColumnType>;
  /** Columns that the linked sheets repeat. */
  readonly repeated: readonly string[];
}

export const NO_CHOICES: Choices = {
  settings: {},
  lists: new Map(),
  types: new Map(),
  repeated: [],
};

/** An empty field means the default, so the empty string is typed as two quotes. */
const EMPTY_TEXT = '""';

const { badRows, nullText, quote } = CSV_TO_JSON;
export const SETTINGS: Schema = {
  ...CSV_TO_JSON,
  ...JSON_TO_CSV,
  ...LINKS,
  badRows,
  nullText,
  quote,
  from: "mark",
  sheet: "text",
  fileColumn: "text",
  filename: "mark",
  write: { fields: CSV_FORMAT },
};

/** The settings that still hold when the user turns to another table of the same file. */
const OF_THE_FILE = /^(?:from|encoding|badRows|lenient|fileColumn|indent|write\..*|limits\..*)$/;

/** The settings that linked sheets rule out. The later choice wins. */
const NOT_WITH_SHEETS = ["unwind", "fileColumn"];

export function toSettingText(value: string | number | boolean): string {
  return value === "" ? EMPTY_TEXT : value === "\t" ? "tab" : String(value);
}

/** An empty text takes the setting away. */
export function withSetting(choices: Choices, name: string, text: string): Choices {
  const { [name]: _, ...others } = choices.settings;
  if (text === "") return { ...choices, settings: others };
  const lists = NOT_WITH_SHEETS.includes(name) ? without(choices.lists, "sheet") : choices.lists;
  return { ...choices, lists, settings: { ...others, [name]: text } };
}

export function withList(choices: Choices, path: string, mode: ListMode | undefined): Choices {
  // What was chosen for the lists inside this one had a meaning only under its last mode.
  const lists = new Map([...choices.lists].filter(([other]) => !isWithin(other, path)));
  if (mode) lists.set(path, mode);
  const repeated = choices.repeated.filter((name) => !isWithin(name, path));
  // Linked sheets repeat no row, so they do not go with a row for each item.
  if (mode !== "sheet") {
    return { ...choices, repeated, lists: mode === "rows" ? without(lists, "sheet") : lists };
  }
  const settings = Object.entries(choices.settings).filter(([it]) => !NOT_WITH_SHEETS.includes(it));
  return {
    ...choices,
    repeated,
    lists: without(lists, "rows"),
    settings: Object.fromEntries(settings),
  };
}

/** Without a type, the columns are guessed again. */
export function withType(choices: Choices, columns: readonly string[], type?: ColumnType): Choices {
  const types = new Map(choices.types);
  for (const name of columns) {
    if (type) types.set(name, type);
    else types.delete(name);
  }
  return { ...choices, types };
}

function without(lists: Choices["lists"], unwanted: ListMode): Choices["lists"] {
  return new Map([...lists].filter(([, mode]) => mode !== unwanted));
}

/** The choices for a table, with those settings of `latest` that are about the whole file. */
export function withFileSettings(choices: Choices, latest: Choices): Choices {
  const settings = [
    ...Object.entries(choices.settings).filter(([name]) => !OF_THE_FILE.test(name)),
    ...Object.entries(latest.settings).filter(([name]) => OF_THE_FILE.test(name)),
  ];
  return { ...choices, settings: Object.fromEntries(settings) };
}

export function isWithin(name: string, path: string): boolean {
  return name === path || name.startsWith(`${path}.`);
}

export function pathsWith({ lists }: Choices, wanted: ListMode): string[] {
  return [...lists].flatMap(([path, mode]) => mode === wanted ? [path] : []);
}

/**
 * The options for reading the table, or with `to` for writing it.
 *
 * @throws {RowstreamError} For a setting that its option does not take.
 */
export function optionsOf(choices: Choices, to?: OutputFormatName): ConvertOptions {
  const entries = Object.entries(choices.settings)
    .filter(([name]) => formatsOf(name)?.includes(to!) ?? true)
    .map(([name, text]) => [name, text === EMPTY_TEXT ? "" : text] as const);
  // A pattern that never ends costs its own author a click on Cancel.
  const typed: ConvertOptions = optionsFromText(SETTINGS, entries, true);
  const [unwind, joined, link] = (["rows", "join", "sheet"] as const)
    .map((mode) => pathsWith(choices, mode));
  const others = typed.types ?? choices.table?.types;
  const isLinked = link.length > 0 && (to === undefined || to === "xlsx" || to === "zip");
  return {
    ...choices.table && { ...choices.table, auto: false },
    ...unwind.length > 0 && { unwind },
    ...joined.length > 0 && { arrays: Object.fromEntries(joined.map((path) => [path, "join"])) },
    ...isLinked && { tables: "linked", link },
    ...isLinked && choices.repeated.length > 0 && { parentColumns: choices.repeated },
    ...typed,
    ...choices.types.size > 0 && {
      types: {
        ...typeof others === "object" ? others : others && { "*": others },
        ...Object.fromEntries(choices.types),
      },
    },
  };
}

/** The formats that a setting is for, if it is about the download and not the table. */
export function formatsOf(name: string): readonly OutputFormatName[] | undefined {
  if (name.startsWith("write.")) return ["csv", "zip"];
  if (name === "indent" || name === "output") return ["json"];
  return name === "nest" ? ["json", "ndjson"] : undefined;
}
