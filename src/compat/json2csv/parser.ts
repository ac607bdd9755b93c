import { isContainer } from "../../path/own.ts";
import type { Untyped } from "../common.ts";
import type { ParserOptions } from "./options.ts";
import { noFields, Table } from "./table.ts";

/** Converts records in memory. Without `fields`, the first call decides the columns. */
export class Parser<Raw = Untyped, T = Raw> {
  readonly #table: Table;

  /** Throws for a field that is neither a path nor a function. */
  constructor(options?: ParserOptions<Raw, T>) {
    this.#table = new Table(options, 7);
  }

  /** The CSV of some records, or of one. */
  parse(data: readonly Raw[] | Raw): string {
    return tableToText(this.#table, data);
  }
}

/** Version 4's shortcut for a parser that is used once. */
export function parse<Raw = Untyped>(
  data: readonly Raw[] | Raw,
  options?: ParserOptions<Raw, Untyped>,
): string {
  return tableToText(new Table(options, 4), data);
}

export function tableToText(table: Table, data: unknown): string {
  const records: unknown[] = Array.isArray(data) ? data : [data];
  const hadFields = table.hasFields;
  if (!hadFields && !isContainer(records[0])) {
    const isEmpty = data === undefined || data === null || records.length === 0;
    throw noFields(isEmpty ? "empty" : "not objects", table.version);
  }
  let rows = records;
  if (table.hasTransforms) {
    rows = [];
    for (const record of records) for (const row of table.rowsOf(record)) rows.push(row);
  }
  if (!hadFields) table.findFields(rows);

  const header = table.hasHeader ? table.header() : "";
  let body: string | undefined;
  for (const row of rows) {
    if (hadFields) table.warnOfLateKeys(row);
    const line = table.line(row);
    if (line !== undefined) body = body === undefined ? line : body + table.eol + line;
  }
  return table.bom + header + (header && body ? table.eol : "") + (body ?? "");
}
