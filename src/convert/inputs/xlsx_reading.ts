import type { BlockStore } from "../../export/block_store.ts";
import { type Input, randomAccess } from "../../export/input.ts";
import type { RandomAccess } from "../../rows/random_access.ts";
import type { Plan } from "../../shape/plan.ts";
import { RowstreamError } from "../../text/error.ts";
import { filledSheets, sheetCalled, warnOfOtherSheets } from "../../xlsx/read/choose_sheet.ts";
import type { SheetOptions } from "../../xlsx/read/options.ts";
import { sheetRows } from "../../xlsx/read/sheet_rows.ts";
import { type SheetTable, surveySheet } from "../../xlsx/read/survey.ts";
import { warnOfGuesses } from "../../xlsx/read/table_warnings.ts";
import { openWorkbook, type Sheet, type Workbook } from "../../xlsx/read/workbook.ts";
import type { InspectOptions } from "../options.ts";
import type { FoundTable, Reading } from "../reading.ts";

/** `inspect` lists no more tables of one sheet than this, because each takes a pass. */
const MAX_TABLES = 20;

/** A workbook is opened once, however many of its tables are read. */
const opened = new WeakMap<Input, { book: Workbook; file: WatchedFile; filled: Sheet[] }>();

/** Reports progress, and hears the signal. */
class WatchedFile implements RandomAccess {
  readonly size: number;
  activity = "Opening the workbook";
  readonly #file: RandomAccess;
  readonly #name: string | undefined;
  readonly #options: InspectOptions;

  constructor(file: RandomAccess, name: string | undefined, options: InspectOptions) {
    this.size = file.size;
    this.#file = file;
    this.#name = name;
    this.#options = options;
  }

  async *read(start: number, end: number): AsyncGenerator<Uint8Array> {
    const { signal, onProgress } = this.#options;
    const pass = { activity: this.activity, name: this.#name, size: end - start };
    let bytes = 0;
    for await (const chunk of this.#file.read(start, end)) {
      signal?.throwIfAborted();
      yield chunk;
      onProgress?.({ ...pass, bytes: bytes += chunk.length });
    }
  }
}

/** Chooses a sheet, and finds its table. */
export async function readWorkbook(
  input: Input,
  given: Plan<InspectOptions>,
  store: BlockStore,
): Promise<Reading> {
  const plan = given as Plan<SheetOptions>;
  const { options, limits, warnings } = plan;
  if (!opened.has(input)) {
    const file = new WatchedFile(await randomAccess(input, store), input.name, given.options);
    const book = await openWorkbook(file, limits);
    opened.set(input, { book, file, filled: await filledSheets(book) });
  }
  const { book, file, filled } = opened.get(input)!;
  const sheet = options.sheet === undefined
    ? filled[0] ?? book.sheets.find(({ path }) => path)!
    : sheetCalled(book, options.sheet);
  const others = options.sheet === undefined ? filled.filter((other) => other !== sheet) : [];
  warnOfOtherSheets(sheet, others, warnings);
  file.activity = "Finding the table";
  const table = await surveySheet(book, sheet, options);
  warnOfGuesses(table, options, warnings);
  const placeOf = (table: SheetTable) => describe(table, given.options);
  return {
    facts: {},
    table: placeOf(table),
    async tables() {
      const tables = [table, ...await neighboursOf(book, table)].map(placeOf);
      for (const other of filled.filter((other) => other !== sheet)) {
        // A sheet with a fault is listed too. Reading it then tells of the fault.
        const faulty = { sheet: other.name, options: { sheet: other.name } };
        tables.push(...(await tablesOf(book, other))?.map(placeOf) ?? [faulty]);
      }
      return tables;
    },
    rows(sink, run) {
      file.activity = "Converting";
      return sheetRows(book, table, sink, { ...plan, warnings: run.warnings });
    },
  };
}

function describe(table: SheetTable, given: InspectOptions): FoundTable {
  const { sheet, names, top, body, last, options } = table;
  const { auto, keySeparator = "." } = given;
  const { nest = auto ? "paths" : true, emptyObjects = auto ? "null" : "keep" } = given;
  const nests = (Array.isArray(options.header) ? options.header : names)
    ?.some((name) => name.includes(keySeparator) || name.includes("["));
  return {
    sheet: sheet.name,
    lines: [top, Math.max(last, body - 1, top)],
    options: { ...options, ...nests && { nest, emptyObjects } },
  };
}

/** The other tables of the same sheet. */
async function neighboursOf(book: Workbook, table: SheetTable): Promise<SheetTable[]> {
  const found = [];
  for (const { options } of table.others.slice(0, MAX_TABLES)) {
    found.push(await surveySheet(book, table.sheet, options));
  }
  return found;
}

/** Undefined if the sheet has a fault. */
async function tablesOf(book: Workbook, sheet: Sheet): Promise<SheetTable[] | undefined> {
  try {
    const table = await surveySheet(book, sheet, {});
    return [table, ...await neighboursOf(book, table)];
  } catch (error) {
    if (!(error instanceof RowstreamError)) throw error;
  }
}
