/** Makes one table of several files, and chooses among the columns of a table by name. */
import { Cell } from "../rows/cell.ts";
import { PickedRow, Row } from "../rows/row.ts";
import type { RowSink } from "../rows/sink.ts";
import { type ChoiceOptions, chooseByName, unusedName } from "../shape/choose.ts";
import { Warnings } from "../text/warnings.ts";
import type { Reading, Run } from "./reading.ts";

export interface Merged {
  readonly reading: Reading;
  readonly name: string;
  /** Adds the name of the file to an error, and to the warnings of a run. */
  within(run: Run, rows: (run: Run) => AsyncIterable<void>): AsyncIterable<void>;
}

/** The rows of all files in turn, under the union of their columns. */
export async function* mergedRows(
  files: readonly Merged[],
  sink: RowSink,
  { fileColumn, limit = Infinity }: { fileColumn?: string; limit?: number },
  run: Run,
): AsyncGenerator<void> {
  const headers = [];
  for (const file of files) headers.push(await headerOf(file));
  const names = [...new Set(headers.flatMap(({ names }) => names))];
  const lead = fileColumn === undefined
    ? []
    : [unusedName(fileColumn, (name) => names.includes(name))];
  sink.start([...lead, ...names], headers.some(({ withHeader }) => withHeader));
  let left = limit;
  for (const [i, file] of files.entries()) {
    if (left === 0) return;
    const own = new Map(headers[i].names.map((name, column) => [name, column]));
    const isSame = lead.length === 0 && names.every((name, column) => own.get(name) === column);
    const picked = new NamedRow(
      names.map((name) => own.get(name) ?? -1),
      own.size,
      lead.map(() => file.name),
    );
    const into: RowSink = {
      get isFull() {
        return sink.isFull;
      },
      start() {},
      row(row) {
        if (left === 0) return;
        left--;
        sink.row(isSame ? row : picked.of(row));
      },
    };
    yield* file.within(run, (run) => file.reading.rows(into, run));
  }
}

/** Reads a file as far as its header. */
async function headerOf(file: Merged): Promise<{ names: readonly string[]; withHeader: boolean }> {
  let header: { names: readonly string[]; withHeader: boolean } | undefined;
  const sink: RowSink = {
    isFull: true,
    start: (names, withHeader) => header = { names, withHeader },
    row() {},
  };
  const quiet = { warnings: new Warnings(), isLast: false };
  for await (const _ of file.within(quiet, (run) => file.reading.rows(sink, run))) {
    if (header) break;
  }
  return header ?? { names: [], withHeader: false };
}

/** A row under the union of the columns, after the name of its file. Surplus cells stay last. */
class NamedRow extends Row {
  record = 0;
  count = 0;
  readonly #columns: readonly number[];
  readonly #width: number;
  readonly #lead: Cell[];
  readonly #missing = new Cell();
  #row!: Row;

  constructor(columns: readonly number[], width: number, lead: readonly string[]) {
    super();
    this.#lead = lead.map((text) => new Cell().setText("string", text));
    this.#columns = columns;
    this.#width = width;
  }

  of(row: Row): this {
    this.#row = row;
    this.record = row.record;
    this.count = this.#lead.length + this.#columns.length + Math.max(row.count - this.#width, 0);
    return this;
  }

  cell(column: number): Cell {
    const at = column - this.#lead.length;
    if (at < 0) return this.#lead[column];
    const own = this.#columns[at] ?? at - this.#columns.length + this.#width;
    return own < 0 ? this.#missing : this.#row.cell(own);
  }
}

/** A sink that applies `columns`, `exclude` and `rename` to a table on its way into `sink`. */
export function choosing(sink: RowSink, options: ChoiceOptions, warnings: Warnings): RowSink {
  if ((options.columns ?? options.exclude ?? options.rename) === undefined) return sink;
  let picked: PickedRow | undefined;
  return {
    get isFull() {
      return sink.isFull;
    },
    start(names, withHeader) {
      const chosen = chooseByName(names, options, warnings);
      if (options.columns ?? options.exclude) {
        picked = new PickedRow(chosen.map(({ column }) => column));
      }
      sink.start(chosen.map(({ name }) => name), withHeader);
    },
    row: (row) => sink.row(picked?.of(row) ?? row),
  };
}
