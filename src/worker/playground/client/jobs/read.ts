/** The jobs that look at the input: the rows of one table, and the list of all. */
import { ColumnStats } from "../../../../convert/column_stats.ts";
import { Conversion } from "../../../../convert/conversion.ts";
import { inspect } from "../../../../convert/inspect.ts";
import { JsonReading } from "../../../../convert/inputs/json.ts";
import type { Reading as FileReading } from "../../../../convert/reading.ts";
import { ANY, pathOf, type Route } from "../../../../inspect/route.ts";
import type { Row } from "../../../../rows/row.ts";
import { WarningDigest } from "../../../../text/warning_digest.ts";
import type { Listing, Notice, Reading, Request, Sheet, Value } from "../messages.ts";
import { isOtherTable } from "../model/notes.ts";
import { listed, sizeOf } from "../model/words.ts";
import { NOTES_OF_A_KIND, noticesOf } from "./notices.ts";

/** Of more bytes than this, the first rows are shown before the rest is read. */
const QUICK_SIZE = 2 * 1024 * 1024;
const EARLY_ROWS = 200;

/** Of more bytes than this, the other tables are counted only up to `COUNTED_ROWS`. */
const COUNTED_SIZE = 32 * 1024 * 1024;
const COUNTED_ROWS = 10_000;

/** What the page keeps to scroll through: rows of one table, and characters of all together. */
const KEPT_ROWS = 100_000;
const KEPT_LENGTH = 64 * 1024 * 1024;

export async function read(request: Request, early: (start: Reading) => void): Promise<Reading> {
  const { files, options } = request;
  if (sizeOf(files) > QUICK_SIZE && (options.limit ?? Infinity) > EARLY_ROWS) {
    const start = await readOnce({ files, options: { ...options, limit: EARLY_ROWS } });
    if (start.sheets[0].rowCount >= EARLY_ROWS) early({ ...start, isWhole: false });
  }
  return await readOnce(request);
}

export async function list({ files, options }: Request): Promise<Listing> {
  const limit = sizeOf(files) > COUNTED_SIZE ? COUNTED_ROWS : undefined;
  const { tables } = await inspect(files, { ...options, limit });
  // The options of a further table fit only the first file, and would cut the others at its lines.
  return { tables: files.length > 1 ? tables.slice(0, 1) : tables, limit: limit ?? Infinity };
}

async function readOnce({ files, options }: Request): Promise<Reading> {
  const digest = new WarningDigest(NOTES_OF_A_KIND);
  // A workbook is the output that can hold every table.
  const conversion = await Conversion.open(files, {
    ...options,
    to: "xlsx",
    onWarning: digest.add,
  });
  const sinks: SheetSink[] = [];
  const room = { length: KEPT_LENGTH };
  try {
    await conversion.surveyRows();
    const tables = conversion.tables({ warnings: conversion.plan.warnings, isLast: true });
    for await (const _ of tables.read((name) => sinks[sinks.length] = new SheetSink(name, room)));
  } finally {
    await conversion.close();
  }
  const [{ formatName, reading }] = conversion.files;
  return {
    format: formatName,
    sheets: sinks.map(({ sheet }) => sheet),
    guesses: reading.table.options,
    notices: noticesOf(digest).flatMap((it) => files.length === 1 ? plainly(it, reading) : it),
    isWhole: true,
  };
}

/**
 * The warning of what lies outside the records has paths, where the page has plain names. It also
 * names the other tables, which get a note of their own.
 */
function plainly(notice: Notice, reading: FileReading): Notice[] {
  const isOfPlace = notice.code === "skipped" &&
    notice.remedies.some(({ name }) => name === "table" || name === "select");
  if (!isOfPlace || !(reading instanceof JsonReading)) return [notice];
  const { chosen, tables = [] } = reading.json;
  const isTable = (route: Route) => tables.some(({ place }) => pathOf(place) === pathOf(route));
  const names = chosen!.leftOut.filter((route) => !isTable(route)).map((route) => {
    const step = route.findLast((step) => step !== ANY);
    return typeof step === "number" ? `item ${step + 1}` : String(step);
  });
  const rest: Notice = {
    code: "skipped",
    found: `Outside the table, the file also holds ${listed([...new Set(names)], 6)}`,
    remedies: [{ name: "select", text: "$" }],
  };
  return [...notice.remedies.some(isOtherTable) ? [notice] : [], ...names.length > 0 ? [rest] : []];
}

/** Counts all rows, and keeps the first. */
class SheetSink extends ColumnStats {
  readonly #name: string | undefined;
  readonly #room: { length: number };
  readonly #kept: string[] = [];
  #width = 0;

  constructor(name: string | undefined, room: { length: number }) {
    super();
    this.#name = name;
    this.#room = room;
  }

  get sheet(): Sheet {
    return { name: this.#name, columns: this.columns, rowCount: this.rows, rows: this.#kept };
  }

  override start(names: readonly string[]): void {
    super.start(names);
    this.#width = names.length;
  }

  override row(row: Row): void {
    super.row(row);
    if (this.rows > KEPT_ROWS || (this.#room.length < 0 && this.rows > EARLY_ROWS)) return;
    const values: Value[] = [];
    for (let i = 0; i < this.#width; i++) {
      const cell = row.cell(i);
      values.push(cell.isBlank ? ["null", ""] : [cell.type, cell.text()]);
    }
    const text = JSON.stringify(values);
    this.#room.length -= text.length;
    this.#kept.push(text);
  }
}
