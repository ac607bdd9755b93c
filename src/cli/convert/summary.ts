/** The findings of `rowstream inspect`, for people to read. */
import stringWidth from "string-width";
import type { ColumnInfo } from "../../convert/column_stats.ts";
import type { Inspection, TableInfo } from "../../convert/inspect.ts";
import type { InspectOptions } from "../../convert/options.ts";
import { asFlag, count, printable } from "../messages.ts";
import { asFlags, describeFormat, describePlace } from "./choice.ts";

const MOST_COLUMNS = 100;
/** A wider name is shown whole, and out of line. */
const WIDEST_NAME = 40;
const LONGEST_EXAMPLE = 40;
const NAMES_WIDTH = 70;

export function summaryOf(
  path: string,
  found: Inspection,
  { limit }: InspectOptions,
  pins: string,
): string {
  const [first, ...others] = found.tables;
  const size = ({ rows, columns }: Pick<TableInfo, "rows" | "columns">) =>
    `${rows === limit ? "at least " : ""}${count(rows, "row")}, ${count(columns.length, "column")}`;
  const heading = (table: TableInfo) =>
    [describePlace(table), size(table)].filter(Boolean).join(": ");
  const sections = [
    [`${path === "-" ? "Standard input" : path}: ${describeFormat(found.format, found)}`],
    [capital(heading(first)), ...columnLines(first.columns)],
    first.children.length === 0 ? [] : [
      "Nested in its records (--tables linked gives each a sheet or a file):",
      ...first.children.flatMap((child) => [
        `  ${child.path}: ${size(child)}`,
        `    ${namesOf(child.columns)}`,
      ]),
    ],
    others.length === 0 ? [] : [
      "Other tables:",
      ...others.flatMap((table) => [
        `  ${capital(heading(table))}`,
        ...table.columns.length > 0 ? [`    ${namesOf(table.columns)}`] : [],
        `    Read it with: ${flagsFor(table, found)}`,
      ]),
    ],
    ["To read the first table with nothing guessed:", `  ${pins}`],
  ];
  return sections.filter((lines) => lines.length > 0)
    .map((lines) => lines.map((line) => `${printable(line)}\n`).join("")).join("\n");
}

/** The fewest flags that lead to a table. The rest is guessed as it was here. */
function flagsFor(table: TableInfo, { tables }: Inspection): string {
  const { sheet, lines, options } = table;
  const isAlone = sheet !== undefined && tables.filter((it) => it.sheet === sheet).length === 1;
  if (isAlone) return asFlag("sheet", sheet);
  if (lines === undefined) return asFlags({ select: "$", ...options }).join(" ");
  return asFlags({ auto: false, ...options }).join(" ");
}

function columnLines(columns: readonly ColumnInfo[]): string[] {
  if (columns.length === 0) return [];
  const rows = [
    ["Column", "Type", "Filled", "Example"],
    ...columns.slice(0, MOST_COLUMNS).map(({ name, type, fullness, example = "" }) => [
      printable(name),
      type,
      percent(fullness),
      cut(printable(example), LONGEST_EXAMPLE),
    ]),
  ];
  const width = Math.min(Math.max(...rows.map(([name]) => stringWidth(name))), WIDEST_NAME);
  const lines = rows.map(([name, type, filled, example]) => {
    const padding = " ".repeat(Math.max(width - stringWidth(name), 0));
    return `  ${name}${padding}  ${type.padEnd(7)}  ${filled.padStart(6)}  ${example}`.trimEnd();
  });
  const rest = columns.length - MOST_COLUMNS;
  return rest > 0 ? [...lines, `  and ${count(rest, "more column")}, which --json lists`] : lines;
}

/** Only an empty column has 0%, and only a full one 100%. */
function percent(share: number): string {
  return share > 0 && share < 0.01 ? "<1%" : `${Math.floor(100 * share + 1e-9)}%`;
}

function namesOf(columns: readonly ColumnInfo[]): string {
  return cut(columns.map(({ name }) => name).join(", "), NAMES_WIDTH);
}

function cut(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1).toWellFormed()}…` : text;
}

function capital(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}
