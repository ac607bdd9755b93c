import { BlockStore, type Budget } from "../export/block_store.ts";
import { hasOnlyMemory } from "../export/host.ts";
import { fileSpill, type OpenSpill, type Spill } from "../export/spill.ts";
import { BLOCK_SIZE, type Spool } from "../export/spool.ts";
import { BucketSpill, OBJECT_SIZE, type SpillBucket } from "./bucket_spill.ts";
import { busy, Claim, type Memory } from "./memory.ts";
import { MIB } from "./options.ts";
import { Problem } from "./problem.ts";
import { READ_SIZE, type Upload } from "./upload.ts";

/** Up to these shares of the memory, blocks stay uncompressed, and stay out of a spill. */
const ROOMY_SHARE = 1 / 8;
const UNSPILLED_SHARE = 1 / 4;
/** What is left of a body of unknown length is taken to be this much. */
const GUESSED_REST = 4 * MIB;

/** Where blocks go when memory is short. */
export type SpillPlace = SpillBucket | "file" | undefined;

/** The place that this runtime has, if any. A Worker's own files are in its memory. */
export function findSpill(bindings?: { SPILL?: SpillBucket }): SpillPlace {
  return bindings?.SPILL ?? (hasOnlyMemory() ? undefined : "file");
}

/** The refusal of more than one request may keep in memory, where there is no spill. */
export class NoRoom extends Problem {
  constructor(most: number) {
    const detail = `The conversion has to keep more than ${most} bytes even when compressed, ` +
      "and this server has no spill for them, such as an R2 bucket bound as SPILL. " +
      "Split the file, or convert it with the rowstream command";
    super(413, "body-too-large", detail);
  }
}

/** What one request keeps: its body, and the blocks of its conversion. It claims them as they come. */
export class Holding implements Budget {
  readonly claim: Claim;
  /** An archive keeps a record of each of its files until it ends. */
  readonly maxParts = 1000;
  /** Whether the last block was past the bound. Otherwise only other requests keep one out. */
  #isFull = false;
  readonly spend: (bytes: number) => void;
  readonly #memory: Memory;
  readonly #place: SpillPlace;
  readonly #most: number;
  readonly #stores: BlockStore[] = [];
  /** The body, for as long as it arrives. Only then may a block wait for memory. */
  #upload: Upload | undefined;
  /** Bytes of blocks in memory. */
  #used = 0;
  /** The most that was used. It stays claimed, so that a second run has what the first had. */
  #reserved = 0;

  /** `most` is the bound on blocks in memory. */
  constructor(memory: Memory, place: SpillPlace, most: number, spend: (bytes: number) => void) {
    this.claim = new Claim(memory);
    this.spend = spend;
    this.#memory = memory;
    this.#place = place;
    this.#most = most;
  }

  get isRoomy(): boolean {
    return this.#memory.held < ROOMY_SHARE * this.#memory.size &&
      this.#used < ROOMY_SHARE * this.#most;
  }

  /**
   * Reads the body until it ends, or until more than `size` bytes have come. What no store could
   * take stays in `upload`, also if this fails.
   */
  async receive(upload: Upload, spool: Spool, size: number): Promise<void> {
    this.#upload = upload;
    try {
      const buffers = upload.isOver ? 2 * upload.received : BLOCK_SIZE + 2 * READ_SIZE;
      await this.claim.hold(buffers, this.#need(0));
      for await (const chunk of upload.take()) {
        this.claim.renew();
        const before = spool.size;
        await spool.append(chunk).catch((error) => {
          upload.held.unshift(chunk.subarray(spool.size - before));
          throw error;
        });
        if (spool.size > size) break;
      }
    } finally {
      this.#upload = undefined;
    }
  }

  /** A store within this budget. It is discarded with the rest, if not sooner. */
  store(): BlockStore {
    const spill: OpenSpill | false = this.#place !== undefined && (() => this.#openSpill());
    const store = new BlockStore(this, { spill });
    this.#stores.push(store);
    return store;
  }

  async take(bytes: number): Promise<boolean> {
    const more = this.#used + bytes - this.#reserved;
    this.#isFull = this.#used + bytes > this.#most;
    if (this.#isFull || (more > 0 && !await this.#reserve(more))) return false;
    this.#used += bytes;
    this.#reserved = Math.max(this.#reserved, this.#used);
    return true;
  }

  give(bytes: number): void {
    this.#used -= bytes;
  }

  refusal(): Problem {
    return this.#isFull ? new NoRoom(this.#most) : busy();
  }

  /** Gives back all that is held. The claim keeps its work. */
  async discard(): Promise<void> {
    this.claim.held = this.#reserved = 0;
    await Promise.all(this.#stores.splice(0).map((store) => store.discard().catch(console.error)));
  }

  async #reserve(bytes: number): Promise<boolean> {
    const { held, size } = this.#memory;
    if (this.#place && held + bytes > UNSPILLED_SHARE * size) return false;
    if (this.#place || !this.#upload) return this.claim.tryHold(bytes, this.claim.need);
    await this.claim.hold(bytes, this.#need(bytes));
    return true;
  }

  /** How much more the upload may have to hold, once it has `bytes` more. */
  #need(bytes: number): number {
    const { isOver, length, received } = this.#upload!;
    if (isOver) return 0;
    if (this.#place) return this.#place === "file" ? 0 : OBJECT_SIZE;
    const rest = length === undefined ? GUESSED_REST : length - received + 2 * READ_SIZE;
    return Math.min(rest, this.#most - this.#used - bytes);
  }

  async #openSpill(): Promise<Spill> {
    if (this.#place === "file") {
      const [files, { tmpdir }] = await Promise.all([import("node:fs"), import("node:os")]);
      return fileSpill(files, tmpdir());
    }
    if (this.#upload) await this.claim.hold(OBJECT_SIZE, 0);
    else this.claim.working += OBJECT_SIZE;
    return new BucketSpill(this.#place!);
  }
}
