/** Numbers and names as the page words them. */
import type { ColumnKind } from "../../../../convert/column_stats.ts";
import type { TablePlace } from "../../../../convert/reading.ts";
import type { ColumnType } from "../../../../csv/read/options.ts";

export const KINDS: Record<ColumnKind, string> = {
  string: "Text",
  number: "Number",
  boolean: "Yes or no",
  date: "Date",
  array: "List",
  object: "Group",
  mixed: "Mixed",
  empty: "Empty",
};

/** As in "Read it as …". */
export const TYPE_NAMES: Record<ColumnType, string> = {
  auto: "it looks",
  string: "text",
  number: "numbers",
  date: "dates",
  boolean: "yes or no",
  json: "JSON",
};

export function formatCount(count: number): string {
  return count.toLocaleString("en");
}

export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function allOf(count: number): string {
  return count === 2 ? "both" : `all ${count}`;
}

export function sizeOf(files: readonly Blob[]): number {
  return files.reduce((sum, { size }) => sum + size, 0);
}

export function formatSize(bytes: number): string {
  if (bytes < 1000) return plural(bytes, "byte");
  const power = Math.min(Math.floor(Math.log10(bytes) / 3), 3);
  return `${(bytes / 1000 ** power).toFixed(1)} ${" kMG"[power]}B`;
}

/** Only all is 100%, and only none is 0%. */
export function formatShare(share: number): string {
  const percent = share % 1 === 0 ? share * 100 : Math.min(Math.max(share * 100, 1), 99);
  return `${Math.round(percent)}%`;
}

/** The label of an option: `badRows` is "Bad rows". */
export function labelOf(name: string): string {
  const words = name.replace(".", ": ").replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return (words[0].toUpperCase() + words.slice(1))
    .replace(/\b(?:bom|eol|json|sql)\b/i, (acronym) => acronym.toUpperCase());
}

/** Names in quotes, the first `most` of them. */
export function listed(names: readonly string[], most: number): string {
  const parts = names.slice(0, most).map((name) => `“${name}”`);
  if (names.length > most) parts.push(`${names.length - most} more`);
  return new Intl.ListFormat("en-GB").format(parts);
}

/** The keys of a path, without its syntax and its indexes. */
function keysOf(path: string): string[] {
  const steps = path.replace(/^\$(?=$|[.[])/, "").match(/"(?:\\.|[^"])*"|'[^']*'|[^.[\]]+/g) ?? [];
  return steps.filter((step) => !/^(?:\*|\d{1,3})$/.test(step))
    .map((step) => step.replace(/^["']|["']$/g, ""));
}

/** In JSON, that is the last key of its path, or all of them if another table has the same. */
export function nameOfTable(table: TablePlace, all: readonly TablePlace[]): string {
  const { path, lines, sheet } = table;
  const keys = keysOf(path ?? "");
  const isShared = all.some((it) => it !== table && keysOf(it.path ?? "").at(-1) === keys.at(-1));
  const own = sheet ?? (keys.slice(isShared ? 0 : -1).join(" › ") ||
    lines && all.length > 1 && `Lines ${lines.map(formatCount).join("–")}`);
  return own || (table === all[0] ? "Main table" : `Table ${all.indexOf(table) + 1}`);
}

/** The name of a file without its extensions: `a.json.gz` is "a". */
export function stemOf(name: string): string {
  return name.replace(/(?<=.)\.\w+(?:\.gz)?$/i, "").replace(/(?<=.)\.(?:nd)?json$/i, "");
}

export function sentence(text: string): string {
  return /[.?!]$/.test(text) ? text : `${text}.`;
}
