import { isDate, isRegExp } from "../../text/builtins.ts";
import { isBlank } from "../common.ts";
import { needingQuotes, quoteText } from "../../csv/write/quote_text.ts";
import { Column } from "./column.ts";
import { isOn, type Json2CsvOptions, marksOf, trimName } from "./options.ts";
import { findColumns } from "./survey.ts";
import { unwindAll } from "./unwind.ts";

const FORMULA_START = /^[ \t\r]*[=+\-@\t\r]+/;

export function writeCsv(documents: readonly unknown[], options: Json2CsvOptions): string {
  const { field, wrap, eol } = marksOf(options);
  const special = needingQuotes(field, wrap, eol);
  const quoted = (text: string) =>
    special.test(text) || (options.wrapBooleans && (text === "true" || text === "false"))
      ? quoteText(text, wrap)
      : text;
  const { rows, columns } = layOut(documents, options);
  const textOf = cellText(options);
  const hasBareNumbers = !options.parseValue && !options.useLocaleFormat &&
    !/^$|[\w.+-]/.test(field) && !/[\w.+-]/.test(wrap + eol);

  // Joining gives flat strings. Adding cell to cell would leave a tree of them for the collector.
  const cells: string[] = columns.map(() => "");
  const lines = Array.from(rows, (row) => {
    for (let i = 0; i < columns.length; i++) {
      const value = columns[i].read(row);
      cells[i] = typeof value === "number" && hasBareNumbers ? `${value}` : quoted(textOf(value));
    }
    return cells.join(field);
  });
  const header = isOn(options, "prependHeader")
    ? headerOf(columns, options, quoted).join(field) + eol
    : "";
  return (options.excelBOM ? "\ufeff" : "") + header + lines.join(eol);
}

function layOut(
  documents: readonly unknown[],
  options: Json2CsvOptions,
): { rows: readonly unknown[]; columns: Column[] } {
  const { excludeKeys, sortHeader } = options;
  const keys = keysOf(options);
  const excluded = (excludeKeys ?? []).map(matcher);
  const kept = (columns: Column[]) =>
    columns.filter(({ name }) => !excluded.some((matches) => matches(name)));
  const compare = typeof sortHeader === "function" ? sortHeader : byCodeUnits;
  const arranged = (columns: Column[]) =>
    sortHeader ? kept(columns).sort((a, b) => compare(a.name, b.name)) : kept(columns);

  if (options.unwindArrays) {
    const { rows, columns } = unwindAll(documents, (rows) => arranged(findColumns(rows, options)));
    return { rows, columns: keys ? kept(keys.map(({ field }) => new Column(field))) : columns };
  }
  const needsSurvey = !keys || options.checkSchemaDifferences || keys.some((key) => key.isPrefix);
  const found = needsSurvey ? findColumns(documents, options) : [];
  const chosen = keys?.flatMap(({ field, isPrefix }) => {
    if (!isPrefix) return new Column(field);
    const matches = matcher(field);
    return found.filter(({ name }) => matches(name));
  });
  return { rows: documents, columns: arranged(chosen ?? found) };
}

function keysOf({ keys }: Json2CsvOptions) {
  return keys?.map((key): { field: string; title?: string; isPrefix?: boolean } => {
    if (typeof key === "string") return { field: key };
    const field = "field" in key ? key.field : key.key;
    return { field, title: key.title ?? field, isPrefix: "field" in key && key.wildcardMatch };
  });
}

function matcher(pattern: string | RegExp): (name: string) => boolean {
  const regExp = isRegExp(pattern) ? pattern : new RegExp(`^${pattern}`);
  return (name) => name === pattern || name.search(regExp) >= 0;
}

function byCodeUnits(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

function headerOf(
  columns: Column[],
  options: Json2CsvOptions,
  quoted: (text: string) => string,
): string[] {
  const titles = new Map(Object.entries(options.fieldTitleMap ?? {}));
  for (const { field, title } of keysOf(options) ?? []) {
    if (title !== undefined) titles.set(field, title);
  }
  return columns.map(({ name }) => {
    // The original quotes a name first, so that trimming and titles see the quotes.
    const cell = options.trimHeaderFields ? trimName(quoted(name)) : quoted(name);
    const title = titles.get(cell);
    if (title !== undefined) return quoted(title);
    return isOn(options, "escapeHeaderNestedDots") ? cell : cell.replaceAll("\\.", ".");
  });
}

function cellText(options: Json2CsvOptions): (value: unknown) => string {
  const { emptyFieldValue, expandArrayObjects, trimFieldValues, preventCsvInjection } = options;
  const { parseValue, useDateIso8601Format, useLocaleFormat } = options;

  function byDefault(value: unknown): string {
    if (typeof value === "string") return value;
    if (value === undefined || value === null) return `${value}`;
    if (isDate(value)) {
      if (useDateIso8601Format) return value.toISOString();
    } else if (typeof value === "object") return JSON.stringify(value);
    return useLocaleFormat ? value.toLocaleString() : value.toString();
  }

  function cleaned(value: unknown): unknown {
    if (Array.isArray(value)) return value.map(cleaned);
    if (typeof value !== "string") return value;
    const text = trimFieldValues ? value.trim() : value;
    const isFormula = preventCsvInjection && FORMULA_START.test(text) && Number.isNaN(+text);
    return isFormula ? text.replace(FORMULA_START, "") : text;
  }

  return (value) => {
    if (emptyFieldValue !== undefined && isBlank(value)) value = emptyFieldValue;
    else if (expandArrayObjects && Array.isArray(value)) {
      const filled = value.filter((element) => !isBlank(element));
      if (filled.length < 2) value = filled.length === 1 ? filled[0] : emptyFieldValue || "";
    }
    if (trimFieldValues || preventCsvInjection) value = cleaned(value);
    return typeof parseValue === "function" ? `${parseValue(value, byDefault)}` : byDefault(value);
  };
}
