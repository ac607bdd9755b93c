import type { Row } from "../rows/row.ts";
import type { RowSink, RowWriter } from "../rows/sink.ts";
import { ByteBuffer, PIECE_SIZE } from "../text/buffer.ts";
import type { Piece } from "./archive.ts";
import { deflate } from "./deflate.ts";

/** Large enough that starting each block without a history costs about 1% in size. */
const BLOCK_SIZE = 512 * 1024;
/** Blocks that may be in compression while rows are made. This bounds the memory of an export. */
const MAX_PENDING = 4;

/**
 * The sink that cuts rows into blocks and has each compressed. A block ends where a row does, and
 * never spans two parts.
 */
export class Parts implements RowSink {
  /** What the writer puts before the first row. */
  head: Uint8Array = new Uint8Array(0);
  readonly #writer: RowWriter;
  readonly #rowsPerFile: number;
  readonly #level: number;
  readonly #pending: Promise<Piece>[] = [];
  readonly #spareBlocks: ByteBuffer[] = [];
  #block = new ByteBuffer();
  #rowsInBlock = 0;
  #part: number;
  #rowsInPart: number;

  /** `rowsBefore` is for a job, in which earlier rows are written elsewhere. */
  constructor(writer: RowWriter, rowsPerFile: number, level: number, rowsBefore = 0) {
    this.#writer = writer;
    this.#rowsPerFile = rowsPerFile;
    this.#level = level;
    this.#part = Math.floor(rowsBefore / rowsPerFile);
    this.#rowsInPart = rowsBefore % rowsPerFile;
  }

  get isFull(): boolean {
    return this.#pending.length >= MAX_PENDING;
  }

  start(names: readonly string[], withHeader: boolean): void {
    this.#writer.start(names, withHeader);
    this.head = this.#writer.take()?.slice() ?? this.head;
  }

  row(row: Row): void {
    this.#writer.row(row);
    this.#rowsInBlock++;
    if (++this.#rowsInPart === this.#rowsPerFile) {
      this.#seal();
      this.#part++;
      this.#rowsInPart = 0;
    } else if (this.#writer.isFull) {
      this.#block.write(this.#writer.take()!);
      if (this.#block.length >= BLOCK_SIZE - PIECE_SIZE) this.#seal();
    }
  }

  /** The oldest piece. There is one whenever the sink is full. */
  take(): Promise<Piece> {
    return this.#pending.shift()!;
  }

  /** The pieces that are left. */
  end(): Promise<Piece>[] {
    if (this.#rowsInBlock > 0) this.#seal();
    return this.#pending.splice(0);
  }

  #seal(): void {
    const block = this.#block;
    const place = { part: this.#part, rows: this.#rowsInBlock };
    const rest = this.#writer.take();
    if (rest) block.write(rest);
    const piece = deflate(block.take(), this.#level).then((deflated) => {
      this.#spareBlocks.push(block);
      return { ...deflated, ...place };
    });
    // Its failure is reported when its turn comes, unless the export has failed by then.
    piece.catch(() => {});
    this.#pending.push(piece);
    this.#block = this.#spareBlocks.pop() ?? new ByteBuffer();
    this.#rowsInBlock = 0;
  }
}
