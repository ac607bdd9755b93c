/** Says in plain words what was guessed or left out, and finds the setting that undoes each. */
import type { ConvertOptions } from "../../../../convert/options.ts";
import type { WarningCode } from "../../../../text/warnings.ts";
import type { Notice, Remedy } from "../messages.ts";
import { formatsOf, type Settings } from "./choices.ts";
import { labelOf, listed, plural, sentence } from "./words.ts";

/** A button. It changes a setting, or without `text` leads to the setting's field, or it runs. */
export type Action = { readonly label: string } & (Remedy | { run(): void });

export interface Note {
  readonly kind: "Check" | "Left out" | "Guessed" | "Changed";
  readonly text: string;
  readonly actions: readonly Action[];
}

const ORDER: readonly Note["kind"][] = ["Changed", "Check", "Left out", "Guessed"];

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
  skipLines: [
    "0",
    (count) => count > 0 && `The table starts after ${plural(count, "line")} of titles or notes`,
  ],
  dropLines: ['""', (lines) => lines !== "" && `Totals or notes were left out (lines ${lines})`],
  headerRows: ["1", (count) => count > 1 && `${count} rows of headings were joined into one`],
  unitRows: ["0", (count) => count > 0 && "The units below the headings were left out"],
  header: [
    "true",
    (header) =>
      header !== true && "The file seems to have no headings, so the columns got made-up names",
  ],
  types: ["string", (types) => {
    const names = Object.entries(typeof types === "object" ? types : {})
      .flatMap(([name, type]) => type === "date" ? [name] : []);
    return names.length > 0 &&
      `${listedPaths(names)} ${names.length > 1 ? "were" : "was"} read as dates`;
  }],
};

const LEAVE_OUT = ["skipLines", "dropLines", "unitRows"];
const NAMED = 3;

export function notesOf(
  guesses: ConvertOptions,
  notices: readonly Notice[],
  settings: Settings,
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
  return [...changed, ...notices.map(noteOf), ...guessed];
}

/** The most pressing first. */
export function inOrder(notes: readonly Note[]): Note[] {
  return notes.toSorted((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind));
}

export function isOtherTable({ name }: Remedy): boolean {
  return name === "table" || name === "sheet";
}

/** The advice is kept only where the buttons do not say it. */
export function noteOf({ code, found, advice, remedies }: Notice): Note {
  const actions = remedies.map(actionFor);
  const isSaid = actions.some(({ text }) => text !== undefined) || (code && actions.length > 0);
  const text = [found, ...advice && !isSaid ? [advice] : []].map(sentence).join(" ");
  return { kind: (code && KINDS[code]) ?? "Check", text, actions };
}

function actionFor({ name, text }: Remedy): Remedy & Action {
  text ??= GUESSES[name as keyof ConvertOptions]?.[0];
  const label = text === undefined ? `Change “${labelOf(name)}”…` : effectOf(name, text);
  return { label, name, text };
}

function effectOf(name: string, text: string): string {
  if (name === "encoding") return `Read the text as ${text}`;
  if (name === "table" || name === "sheet") return `Show ${name} ${text}`;
  if (name === "fileColumn") return "Add a column with the name of each row's file";
  if (name === "types" && /^[^,{]+=\w+$/.test(text)) {
    const [, column, type] = /^(.+)=(\w+)$/.exec(text)!;
    return `Read “${column}” as ${type === "string" ? "text" : `${type}s`}`;
  }
  return EFFECTS[`${name}=${text}`] ?? `Set “${labelOf(name)}” to ${text}`;
}

function listedPaths(paths: boolean | readonly unknown[]): string {
  if (typeof paths === "boolean") return "some columns";
  return listed(paths.map(String), NAMED);
}
