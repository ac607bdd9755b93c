import type { RowSink } from "../rows/sink.ts";
import { RowstreamError } from "../text/error.ts";
import { Archive, type Piece } from "./archive.ts";
import type { BlockStore, Kept } from "./block_store.ts";
import { FORMATS } from "./formats.ts";
import type { Parts } from "./parts.ts";
import { type ExportSettings, partsOf } from "./settings.ts";

interface Table {
  readonly name: string | undefined;
  readonly parts: Parts;
  readonly waiting: Piece<Kept>[];
}

/**
 * Writes tables whose rows come mixed, in one pass, as a ZIP archive or a workbook. The first goes
 * straight into the archive. The others wait for their turn, compressed.
 */
export class ArchiveWriter {
  readonly archive: Archive;
  rows = 0;
  readonly #settings: ExportSettings;
  readonly #store: BlockStore;
  readonly #tables: Table[] = [];
  /** For each table that the archive has started, its files. */
  readonly files: (readonly { name: string; rows: number }[])[] = [];

  constructor(settings: ExportSettings, store: BlockStore) {
    this.archive = new Archive(FORMATS[settings.format], new Date());
    this.#settings = settings;
    this.#store = store;
  }

  /** The sink for one more table. Without a name, its parts are numbered as those of an export. */
  open(name?: string): RowSink {
    const parts = partsOf(this.#settings);
    this.#tables.push({ name, parts, waiting: [] });
    return parts;
  }

  /** The bytes of the archive. `pauses` are those of the source of all tables. `otherFiles` makes small
   * files to go with them, given the names of each table's files. */
  async *write(
    pauses: AsyncIterable<void>,
    otherFiles?: (files: string[][]) => Record<string, string>,
  ): AsyncGenerator<Uint8Array> {
    const tables = this.#tables;
    for await (const _ of pauses) {
      for (const table of tables) {
        while (table.parts.isFull) yield* await this.#put(table, await table.parts.take());
      }
    }
    for (const table of tables) {
      for (const piece of table.parts.end()) yield* await this.#put(table, await piece);
    }
    for (const table of tables) {
      this.#start(table);
      for (const piece of table.waiting.splice(0)) {
        yield* this.#add({ ...piece, data: await piece.data() });
      }
    }
    const { archive } = this;
    archive.endTable();
    const others = otherFiles?.(this.files.map((files) => files.map(({ name }) => name)));
    for (const [path, text] of Object.entries(others ?? {})) archive.addFile(path, text);
    archive.end();
    yield* archive.take();
  }

  async #put(table: Table, piece: Piece): Promise<Uint8Array[]> {
    const { budget } = this.#store;
    budget.spend?.(piece.size);
    if (piece.part >= (budget.maxParts ?? Infinity)) {
      const found = `The rows make more than ${budget.maxParts} files`;
      throw new RowstreamError("limit", found, {}, (option) => `Raise ${option("rowsPerFile")}`);
    }
    if (table !== this.#tables[0]) {
      table.waiting.push({ ...piece, data: await this.#store.keep(piece.data) });
      return [];
    }
    this.#start(table);
    return this.#add(piece);
  }

  #start(table: Table): void {
    if (this.#tables.indexOf(table) < this.files.length) return;
    const { format, name } = this.#settings;
    const numbered = (part: number) => FORMATS[format].numbered(name, part);
    this.files.push(this.archive.startTable(table.parts.frame, table.name ?? numbered));
  }

  #add(piece: Piece): Uint8Array[] {
    this.rows += piece.rows;
    this.archive.add(piece);
    return this.archive.take();
  }
}
