import type { Row } from "../rows/row.ts";
import type { RowSink } from "../rows/sink.ts";
import { ByteBuffer, PIECE_SIZE } from "../text/buffer.ts";
import type { Piece } from "./archive.ts";
import { deflate, maxPending } from "./deflate.ts";
import type { Frame, PartWriter } from "./formats.ts";

/** Large enough that starting each block without a history costs about 1% in size. */
const BLOCK_SIZE = 512 * 1024;

/** Where a part ends. */
export interface PartLimits {
  readonly rows: number;
  /** It ends with the first block that takes it past this many bytes. */
  readonly size: number;
}

/**
 * The sink that cuts rows into blocks and has each compressed. A block ends where a row does, and
 * never spans two parts.
 */
export class Parts implements RowSink {
  readonly #writer: PartWriter;
  readonly #limits: PartLimits;
  readonly #level: number;
  readonly #pending: Promise<Piece>[] = [];
  readonly #spareBlocks: ByteBuffer[] = [];
  #block = new ByteBuffer();
  #rowsInBlock = 0;
  #part: number;
  #rowsInPart: number;
  #sizeOfPart = 0;

  /** `rowsBefore` is for a job, in which earlier rows are written elsewhere. */
  constructor(writer: PartWriter, limits: PartLimits, level: number, rowsBefore = 0) {
    this.#writer = writer;
    this.#limits = limits;
    this.#level = level;
    this.#part = Math.floor(rowsBefore / limits.rows);
    this.#rowsInPart = rowsBefore % limits.rows;
  }

  get frame(): Frame {
    return this.#writer;
  }

  get isFull(): boolean {
    return this.#pending.length >= maxPending();
  }

  start(names: readonly string[], withHeader: boolean): void {
    this.#writer.start(names, withHeader);
    this.#writer.startPart(this.#rowsInPart);
  }

  row(row: Row): void {
    this.#writer.row(row);
    this.#rowsInBlock++;
    if (++this.#rowsInPart === this.#limits.rows) {
      this.#seal(false);
      this.#nextPart();
    } else if (this.#writer.isFull) {
      this.#block.write(this.#writer.take()!);
      if (this.#block.length >= BLOCK_SIZE - PIECE_SIZE) this.#seal(true);
      if (this.#sizeOfPart > this.#limits.size) this.#nextPart();
    }
  }

  /** The oldest piece. There is one whenever the sink is full. */
  take(): Promise<Piece> {
    return this.#pending.shift()!;
  }

  /** The pieces that are left. */
  end(): Promise<Piece>[] {
    if (this.#rowsInBlock > 0) this.#seal(false);
    return this.#pending.splice(0);
  }

  #nextPart(): void {
    this.#part++;
    this.#rowsInPart = this.#sizeOfPart = 0;
    this.#writer.startPart(0);
  }

  #seal(hasMoreRows: boolean): void {
    const block = this.#block;
    const widths = this.#writer.takeWidths(hasMoreRows);
    const place = { part: this.#part, rows: this.#rowsInBlock, widths };
    const rest = this.#writer.take();
    if (rest) block.write(rest);
    this.#sizeOfPart += block.length;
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
