/** Says in plain words what was guessed or left out, and finds the setting that undoes each. */
import type { ConvertOptions } from "../../../../convert/options.ts";
import type { ColumnType } from "../../../../csv/read/options.ts";
import type { WarningCode } from "../../../../text/warnings.ts";
import type { Notice, Remedy } from "../messages.ts";
import { type Choices, formatsOf } from "./choices.ts";
import { fieldLabel, wordsFor } from "./fields.ts";
import { labelOf, listed, sentence, TYPE_NAMES } from "./words.ts";

/**
 * A button. It changes a setting, or without `text` leads to the setting's field. Or it gives some
 * columns a type, or without `type` takes that back. Or it does something of its own.
 */
export type Action =
  & { readonly label: string }
  & (Remedy | { readonly columns: readonly string[]; readonly type?: ColumnType } | {
    run(): void;
  });

export interface Note {
  readonly kind: "Check" | "Left out" | "Guessed" | "Changed" | "Tidied";
  readonly text: string;
  readonly actions: readonly Action[];
}

const ORDER: readonly Note["kind"][] = ["Changed", "Check", "Left out", "Guessed", "Tidied"];

/** Repairs that cost no value and leave nothing to choose. */
const TIDYING =
  /^(?:A blank line|A separator at the end|Spaces around|Column \d+ (?:has no|repeats the) name)/;

const KINDS: Partial<Record<WarningCode, Note["kind"]>> = {
  skipped: "Left out",
  encoding: "Guessed",
  dialect: "Guessed",
  header: "Guessed",
};

/** What a setting does, by `name=text`. */
const EFFECTS: Record<string, string> = {
  "select=$": "Show the whole file as one row",
  "badRows=skip": "Leave out broken rows",
  "badRows=keep": "Keep broken rows",
  "strayQuotes=keep": "Keep stray quotes as text",
  "strayQuotes=error": "Refuse stray quotes",
  "lenient=true": "Read it all the same",
  "input=ndjson": "Make each list one row",
  "header=false": "Treat the first row as data",
  "header=true": "Use the first row as headings",
  "headerRows=1": "Use one row as headings",
  "unitRows=0": "Keep the units as a row",
  "skipLines=0": "Keep the lines above the table",
  'dropLines=""': "Keep totals and notes as rows",
  "emptyRecords=keep": "Keep empty rows",
  "lookahead=Infinity": "Decide by all rows",
  "sqlText=false": "Read it as plain CSV",
  "aligned=false": "Keep the spaces",
  "trim=false": "Keep the spaces",
  "types=string": "Keep everything as text",
  "decimal=,": "Read 1,5 as one and a half",
  "decimal=.": "Read 1.5 as one and a half",
  "dateOrder=dmy": "Read the day first",
  "dateOrder=mdy": "Read the month first",
  "dateOrder=ymd": "Read the year first",
  "excelText=false": 'Keep ="…" as it is',
  "context=[]": "Leave out the added columns",
  "fieldNames=false": "Number the columns",
  "transpose=false": "Keep each list in one cell",
  "maps=[]": "Give each entry a column",
  "pairs=false": "Keep names and values as a list",
  "parseJson=false": "Keep that text as it is",
  "typedJson=false": "Keep the type labels",
  "extendedJson=false": "Keep the type labels",
  "write.formulas=keep": "Write formulas as they are",
};

type Guess<Value> = [undo: string, say: (value: Value) => string | false];

/** For each option that can be guessed: the value that undoes it, and the words for it. */
const GUESSES: { [Name in keyof ConvertOptions]?: Guess<NonNullable<ConvertOptions[Name]>> } = {
  context: ["[]", (fields) => {
    const titles = fields.map((it) => typeof it === "object" && "title" in it ? it.title : it);
    return `${listedPaths(titles)} stood outside the rows, and was added to each`;
  }],
  fieldNames: [
    "false",
    () => "The rows have no names for their values, so the file's list of headings was used",
  ],
  transpose: ["false", () => "The file has one list for each column. They were put side by side"],
  maps: [
    "[]",
    (paths) =>
      `The entries of ${listedPaths(paths)} differ from row to row, so they share one cell`,
  ],
  pairs: ["false", (paths) => `The names and values in ${listedPaths(paths)} became columns`],
  parseJson: [
    "false",
    (paths) => `The text in ${listedPaths(paths)} holds more data, which was unpacked`,
  ],
  typedJson: ["false", () => "A database's type labels were taken off the values"],
  extendedJson: ["false", () => "MongoDB's IDs, dates and numbers became plain values"],
  dropLines: [
    '""',
    (lines) => lines !== "" && `Totals, notes or other tables were left out (lines ${lines})`,
  ],
  headerRows: ["1", (count) => count > 1 && `${count} rows of headings were joined into one`],
  unitRows: ["0", (count) => count > 0 && "The units below the headings were left out"],
  header: [
    "true",
    (header) =>
      header !== true && "The file seems to have no headings, so the columns got made-up names",
  ],
};

const LEAVE_OUT = ["dropLines", "unitRows"];
const NAMED = 3;

export function notesOf(
  guesses: ConvertOptions,
  notices: readonly Notice[],
  { settings, types }: Choices,
): Note[] {
  // A warning about a guess says more than the guess alone.
  const warned = new Set(notices.flatMap(({ remedies }) => remedies.map(({ name }) => name)));
  const guessed = Object.entries(guesses).flatMap(([name, value]): Note[] => {
    const guess = GUESSES[name as keyof ConvertOptions] as Guess<unknown> | undefined;
    const text = !(name in settings) && !warned.has(name) && value && guess?.[1](value);
    const kind = LEAVE_OUT.includes(name) ? "Left out" : "Guessed";
    return text ? [{ kind, text: sentence(text), actions: [actionFor({ name })] }] : [];
  });
  const changed = Object.entries(settings).filter(([name]) => !formatsOf(name))
    .map(([name, text]): Note => ({
      kind: "Changed",
      text: sentence(effectOf(name, text)),
      actions: [{ label: "Undo", name, text: "" }],
    }));
  const typed = [...Map.groupBy(types.keys(), (name) => types.get(name)!)]
    .map(([type, columns]): Note => ({
      kind: "Changed",
      text: `Read ${listed(columns, NAMED)} as ${TYPE_NAMES[type]}.`,
      actions: [{ label: "Undo", columns }],
    }));
  const dates = Object.entries(typeof guesses.types === "object" ? guesses.types : {})
    .flatMap(([name, type]) => type === "date" && !types.has(name) ? [name] : []);
  const dated: Note[] = dates.length === 0 || "types" in settings ? [] : [{
    kind: "Guessed",
    text: `The dates in ${listed(dates, NAMED)} are shown as year-month-day.`,
    actions: [{ label: "Keep them as text", columns: dates, type: "string" }],
  }];
  return [...changed, ...typed, ...notices.map(noteOf), ...guessed, ...dated];
}

/** The most pressing first. */
export function inOrder(notes: readonly Note[]): Note[] {
  return notes.toSorted((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind));
}

export function isOtherTable({ name }: Remedy): boolean {
  return name === "table" || name === "sheet";
}

/** The advice is kept only where the buttons do not say it. */
export function noteOf(notice: Notice): Note {
  const { code, found, advice, remedies } = notice;
  const isSaid = remedies.some((it) => actionFor(it).text !== undefined) ||
    (code && remedies.length > 0);
  const text = [found, ...advice && !isSaid ? [advice] : []].map(sentence).join(" ");
  const actions = remedies.flatMap((remedy) => actionsFor(remedy, notice));
  const kind = TIDYING.test(found) ? "Tidied" : (code && KINDS[code]) ?? "Check";
  return { kind, text, actions };
}

/** A remedy that would only silence a warning gives way to one that changes something. */
function actionsFor(remedy: Remedy, { code, found, column }: Notice): Action[] {
  const { name, text } = remedy;
  if (code === "encoding") return [{ label: "The letters look wrong…", name }];
  if (code && name === "delimiter") return [{ label: "Choose another separator…", name }];
  if (name !== "types" || text !== "string") return [actionFor(remedy)];
  const isText = /^Column “.*” stays text/.test(found);
  if (column === undefined) return isText ? [] : [actionFor(remedy)];
  const columns = [column];
  if (!isText) return [{ label: "Keep this column as text", columns, type: "string" }];
  return /among numbers/.test(found)
    ? [{ label: "Read its numbers", columns, type: "number" }]
    : [];
}

function actionFor({ name, text }: Remedy): Remedy & Action {
  text ??= GUESSES[name as keyof ConvertOptions]?.[0];
  if (text === undefined) return { label: `Change “${fieldLabel(name)}”…`, name };
  return { label: effectOf(name, text), name, text };
}

function effectOf(name: string, text: string): string {
  if (name === "table" || name === "sheet") return `Show ${name} ${text}`;
  if (name === "nullText") return `Read “${text}” as empty`;
  if (name === "skipLines" && text !== "0") return `Start the table after line ${text}`;
  return EFFECTS[`${name}=${text}`] ?? wordsFor(name, text) ?? `Set “${labelOf(name)}” to ${text}`;
}

function listedPaths(paths: boolean | readonly unknown[]): string {
  if (typeof paths === "boolean") return "some columns";
  return listed(paths.map(String), NAMED);
}
