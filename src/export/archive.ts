import { encode } from "../text/bytes.ts";
import type { Container, Sized } from "./containers.ts";
import { type Deflated, deflateNow, joinDigests, LAST_BLOCK, NO_BYTES } from "./deflate.ts";
import type { Format } from "./formats.ts";
import type { ExportedFile } from "./options.ts";

/** Whole rows of one part, compressed. */
export interface Piece<Data = Uint8Array> extends Deflated<Data> {
  /** Pieces with the same number go into the same file. */
  readonly part: number;
  readonly rows: number;
}

/**
 * Lays pieces out as the files of an archive, each under the header. It never reads their data, so
 * a job can plan an archive from the lengths of pieces that are still in a bucket.
 */
export class Archive<Data extends Sized = Uint8Array> {
  readonly files: ExportedFile[] = [];
  /** The length of the archive so far. */
  bytes = 0;
  readonly #format: Format;
  readonly #name: string;
  readonly #head: Deflated;
  readonly #tail: Deflated;
  readonly #container: Container;
  readonly #output: (Data | Uint8Array)[] = [];
  #digest = NO_BYTES;
  #part: number | undefined;

  /** `head` opens every part. */
  constructor(format: Format, name: string, head: Uint8Array, modified: Date) {
    this.#format = format;
    this.#name = name;
    this.#head = deflateNow(head);
    this.#tail = deflateNow(encode(format.tail));
    this.#container = format.container((data) => {
      this.bytes += data.length;
      this.#output.push(data as Data | Uint8Array);
    }, modified);
  }

  add(piece: Piece<Data>): void {
    const isTooLarge = this.#digest.size + piece.size > this.#format.maxPartSize;
    if (piece.part !== this.#part || isTooLarge) this.#openPart();
    this.#part = piece.part;
    this.files.at(-1)!.rows += piece.rows;
    this.#write(piece);
  }

  /** Without any rows there is still one part, so that the archive opens. */
  end(): void {
    if (this.files.length === 0) this.#openPart();
    this.#closeFile(this.#tail);
    for (const [path, text] of Object.entries(this.#format.otherFiles(this.files.length))) {
      this.#container.open(path);
      this.#closeFile(deflateNow(encode(text)));
    }
    this.#container.end();
  }

  /** The next stretches of the archive. */
  take(): (Data | Uint8Array)[] {
    return this.#output.splice(0);
  }

  #openPart(): void {
    if (this.files.length > 0) this.#closeFile(this.#tail);
    const { name, path } = this.#format.part(this.files.length + 1, this.#name);
    this.files.push({ name, rows: 0 });
    this.#container.open(path);
    this.#write(this.#head);
  }

  #closeFile(last: Deflated): void {
    this.#write(last);
    this.#container.write(LAST_BLOCK.slice());
    this.#container.close(this.#digest);
    this.#digest = NO_BYTES;
  }

  #write(deflated: Deflated<Sized>): void {
    if (deflated.size === 0) return;
    const { data } = deflated;
    // The head and the tail go out many times, and a sink may keep or transfer what it gets.
    const isReused = deflated === this.#head || deflated === this.#tail;
    this.#container.write(isReused ? (data as Uint8Array).slice() : data);
    this.#digest = joinDigests(this.#digest, deflated);
  }
}
