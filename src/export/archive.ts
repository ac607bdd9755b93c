import { encode } from "../text/bytes.ts";
import type { SheetEntry } from "../xlsx/write/workbook.ts";
import { type Container, MAX_PLAIN_SIZE, type Sized } from "./containers.ts";
import { type Deflated, deflateNow, joinDigests, LAST_BLOCK, NO_BYTES } from "./deflate.ts";
import type { Format, Frame } from "./formats.ts";
import type { ExportedFile } from "./options.ts";

/** Whole rows of one part, compressed. */
export interface Piece<Data = Uint8Array> extends Deflated<Data> {
  /** Pieces with the same number go into the same file. */
  readonly part: number;
  readonly rows: number;
  /** How wide its columns are, if it is the first that was written of a sheet. */
  readonly widths?: readonly number[];
}

interface Table {
  readonly frame: Frame;
  readonly nameOf: (part: number) => string;
  readonly files: ExportedFile[];
  /** The number that the pieces of its open file have. */
  part?: number;
}

/**
 * Lays out tables, one after the other, as the CSV files of a ZIP archive or the sheets of a
 * workbook. A long table has several parts, each under the header. It never reads the data of a
 * piece, so a job can plan an archive from the lengths of pieces that are still in a bucket.
 *
 * ```ts ignore
 * const archive = new Archive(FORMATS[settings.format], new Date());
 * for (const { name, inputs, source } of tables) {
 *   const parts = partsOf(settings);
 *   const files = archive.startTable(parts.frame, name);
 *   await makePieces(inputs, source(parts), parts, async (piece) => {
 *     archive.add(piece);
 *     for (const bytes of archive.take()) await send(bytes);
 *   });
 * }
 * archive.endTable(); // Each `files` is complete now.
 * archive.addFile("datapackage.json", text);
 * archive.end();
 * for (const bytes of archive.take()) await send(bytes);
 * ```
 */
export class Archive<Data extends Sized = Uint8Array> {
  /** The parts of all tables so far. */
  readonly files: ExportedFile[] = [];
  /** The length of the archive so far. */
  bytes = 0;
  readonly #format: Format;
  readonly #container: Container;
  readonly #output: (Data | Uint8Array)[] = [];
  readonly #sheets: SheetEntry[] = [];
  /** In lower case, because neither Excel nor Windows tells names apart by case. */
  readonly #names = new Set<string>();
  #digest = NO_BYTES;
  #table: Table | undefined;

  constructor(format: Format, modified: Date) {
    this.#format = format;
    this.#container = format.container((data) => {
      this.bytes += data.length;
      this.#output.push(data as Data | Uint8Array);
    }, modified);
  }

  /**
   * Ends the table before, and starts one. `name` is any text, without an extension, or gives that
   * for each part from 1. It is made valid and unique: `orders.csv`, then `orders-2.csv`.
   *
   * @returns The table's files or sheets, a list that grows until the table ends.
   */
  startTable(frame: Frame, name: string | ((part: number) => string)): readonly ExportedFile[] {
    this.endTable();
    this.#table = { frame, nameOf: typeof name === "string" ? () => name : name, files: [] };
    return this.#table.files;
  }

  /** Adds the next piece of a part that stays below 4 GB. */
  add(piece: Piece<Data>): void {
    if (piece.part !== this.#table!.part) this.#openPart([piece]);
    this.files.at(-1)!.rows += piece.rows;
    this.#write(piece);
  }

  /** Adds all the pieces of one part, which may then have any size. */
  addPart(pieces: readonly Piece<Data>[]): void {
    this.#openPart(pieces);
    for (const piece of pieces) this.add(piece);
  }

  /** Ends the open table, if any. Without rows it still gets a part, so that the archive opens. */
  endTable(): void {
    if (this.#table === undefined) return;
    if (this.#table.files.length === 0) this.#openPart([]);
    this.#closePart();
    this.#table = undefined;
  }

  /** Ends the open table, and adds a small file that is no table. */
  addFile(path: string, text: string): void {
    this.endTable();
    this.#container.open(path, false);
    this.#closeFile(encode(text));
  }

  end(): void {
    this.endTable();
    const files = this.#format.otherFiles(this.#sheets);
    for (const [path, text] of Object.entries(files)) this.addFile(path, text);
    this.#container.end();
  }

  /** The next stretches of the archive. */
  take(): (Data | Uint8Array)[] {
    return this.#output.splice(0);
  }

  /** `pieces` are those of the part that are known. */
  #openPart(pieces: readonly Piece<Data>[]): void {
    const table = this.#table!;
    if (table.files.length > 0) this.#closePart();
    const file = { name: this.#uniqueName(table.nameOf(table.files.length + 1)), rows: 0 };
    table.files.push(file);
    table.part = pieces[0]?.part;
    this.files.push(file);

    const widths: number[] = [];
    let size = 0;
    for (const piece of pieces) {
      piece.widths?.forEach((width, i) => widths[i] = Math.max(widths[i] ?? 0, width));
      size += piece.size;
    }
    this.#container.open(this.#format.path(file.name, this.files.length), size > MAX_PLAIN_SIZE);
    this.#write(deflateNow(table.frame.head(widths)));
  }

  #uniqueName(wanted: string): string {
    let name = this.#format.partName(wanted, "");
    for (let n = 2; this.#names.has(name.toLowerCase()); n++) {
      name = this.#format.partName(wanted, `-${n}`);
    }
    this.#names.add(name.toLowerCase());
    return name;
  }

  #closePart(): void {
    const { frame } = this.#table!;
    const { name, rows } = this.files.at(-1)!;
    this.#sheets.push({ name, filter: frame.filter(rows) });
    this.#closeFile(frame.tail(rows));
  }

  #closeFile(last: Uint8Array): void {
    if (last.length > 0) this.#write(deflateNow(last));
    this.#container.write(LAST_BLOCK.slice());
    this.#container.close(this.#digest);
    this.#digest = NO_BYTES;
  }

  #write(deflated: Deflated<Sized>): void {
    if (deflated.size === 0) return;
    this.#container.write(deflated.data);
    this.#digest = joinDigests(this.#digest, deflated);
  }
}
