/** Follows the rows below a header, and notes which are records and which columns those fill. */
import { TOTAL } from "../../rows/regions/profile.ts";
import type { RowSummary } from "../../rows/regions/summary.ts";
import { type Body, type Role, TableEnd } from "../../rows/regions/table_end.ts";
import { EXCEL_LIMITS } from "../cell_names.ts";
import type { DeclaredTable } from "./declared_tables.ts";
import { type Sample, type TextRow, toTextRow } from "./sample.ts";
import { STORED, type StoredRow } from "./stored_row.ts";

/** Rows that follow each other and are no records. */
export interface Dropped {
  readonly role: Exclude<Role, "record">;
  readonly first: number;
  last: number;
  /** The start of the first of them. */
  readonly text: string;
}

/** Up to this many cells, the finder sees every row, and so can check a total by its sum. */
const JUDGED_CELLS = 50_000;
const MAX_SHAPES = 100_000;
const MAX_LABEL = 64;

export class BodySurvey {
  /** 1 for each column of the sheet in which a record has a cell. */
  readonly filled: Uint8Array = new Uint8Array(EXCEL_LIMITS.columns);
  readonly dropped: Dropped[] = [];
  records = 0;
  lastRecord = 0;
  readonly #sample: Sample;
  readonly #end: TableEnd | undefined;
  readonly #firstName: string | undefined;
  readonly #declared: DeclaredTable | undefined;
  /** The rows that `#end` has not judged yet. */
  readonly #waiting: TextRow[] = [];
  /** The shapes that plain records have had. */
  readonly #shapes = new Set<number>();
  #cells = 0;
  #lastLine = 0;
  #wasRecord = true;

  /** Without a `table`, every row is a record. */
  constructor(sample: Sample, table?: Body, declared?: DeclaredTable) {
    this.#declared = declared;
    this.#sample = sample;
    this.#end = table && new TableEnd(table);
    this.#firstName = table?.names?.cells.find(Boolean);
  }

  /** Takes a row of the sample. */
  addText(row: TextRow, summary: RowSummary): void {
    this.#lastLine = row.line;
    this.#cells += row.cells.size;
    this.#waiting.push(row);
    this.#assign(this.#end?.add(summary) ?? ["record"]);
  }

  /** Takes a row after the sample. One that is like the records before it goes by unread. */
  add(row: StoredRow): void {
    const end = this.#end;
    if (end?.isOver && this.dropped.at(-1)?.role === "beyond") {
      this.dropped.at(-1)!.last = row.number;
      return;
    }
    if (end !== undefined) {
      const shape = shapeOf(row);
      const isInRun = row.number === this.#lastLine + 1 && !end.isHolding;
      const isLike = isInRun && this.#shapes.has(shape) && !hasOddLabel(row, this.#firstName);
      if (this.#cells < JUDGED_CELLS || !isLike) {
        const text = toTextRow(row);
        this.addText(text, this.#sample.summarize(text, this.#lastLine));
        const isPlain = this.lastRecord === row.number;
        if (isPlain && this.#shapes.size < MAX_SHAPES) this.#shapes.add(shape);
        return;
      }
      end.skip();
    }
    for (let i = 0; i < row.count; i++) this.filled[row.columns[i]] = 1;
    this.#count(this.#lastLine = row.number);
  }

  finish(): void {
    this.#assign(this.#end?.finish() ?? []);
  }

  #count(line: number): void {
    this.records++;
    this.lastRecord = line;
    this.#wasRecord = true;
  }

  /** A filter may reach over a total, and over whatever stands apart below its records. */
  #isDeclaredRecord(line: number, role: Role): boolean {
    const range = this.#declared;
    if (range === undefined || line > range.bottom - Number(range.hasTotals)) return false;
    const isInRun = line === Math.max(this.lastRecord, range.top) + 1;
    return !range.isFilter || (isInRun && (role === "note" || role === "beyond"));
  }

  #assign(roles: readonly Role[]): void {
    for (const [i, { line, cells }] of this.#waiting.splice(0, roles.length).entries()) {
      const role = roles[i];
      const last = this.dropped.at(-1);
      if (role === "record" || this.#isDeclaredRecord(line, role)) {
        for (const column of cells.keys()) this.filled[column] = 1;
        this.#count(line);
        continue;
      }
      if (!this.#wasRecord && last?.role === role) last.last = line;
      else this.dropped.push({ role, first: line, last: line, text: startOf(cells) });
      this.#wasRecord = false;
    }
  }
}

/** The first cells of a row, to know it by. */
export function startOf(cells: TextRow["cells"]): string {
  return [...cells.values()].slice(0, 4).map((text) => text.slice(0, 80).trim()).join(", ");
}

/** A hash of which columns have a cell, and of what kind. */
function shapeOf({ columns, count, kinds }: StoredRow): number {
  let hash = 0;
  for (let i = 0; i < count; i++) {
    hash = Math.imul(hash ^ (columns[i] << 3 | kinds[columns[i]]), 0x01000193);
  }
  return hash >> 2;
}

/** Whether the first text of a row has a word for a total in it, or starts the header again. */
function hasOddLabel(row: StoredRow, firstName: string | undefined): boolean {
  for (let i = 0; i < row.count; i++) {
    const kind = row.kinds[row.columns[i]];
    if (kind !== STORED.shared && kind !== STORED.text) continue;
    const label = row.cell(row.columns[i]);
    const text = label.end - label.start <= MAX_LABEL ? label.text().trim() : "";
    return text === firstName || TOTAL.test(text);
  }
  return false;
}
