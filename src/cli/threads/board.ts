/**
 * The memory that the threads of one pass share. The leader says which segment it has come to.
 * Helpers claim segments ahead of it, and leave each result in a slot of their own, which is theirs
 * again once the leader has passed that segment. Nobody holds a lock.
 */
import type { Counts } from "../../rows/checkpoint.ts";

const SLOTS_PER_HELPER = 8;
/** The leader is left this many segments before a claim, so that it arrives when that is done. */
const RESERVE = 2;
const CLOSED = 2 ** 31 - 1;

/** The words of the board, and those of each slot. */
const [FRONTIER, UNCLAIMED, BOARD_WORDS] = [0, 1, 2];
const [SEGMENT, STATUS, CONFIRMED, SLOT_WORDS] = [0, 1, 2, 3];
const [BUSY, CLEAN, ODD] = [0, 1, 2];

const COUNTS = [
  "bytes",
  "lines",
  "columns",
  "children",
  "taped",
  "records",
  "idleLines",
  "utf8",
] as const satisfies readonly (keyof Counts)[];
const NUMBERS = ["start", "end", "length", ...COUNTS] as const;

export interface Result extends Partial<Counts> {
  /** The cuts that the helper guessed. */
  readonly start: number;
  readonly end: number;
  /** Whether it ended between records and met nothing new. If not, it has no output or counts. */
  readonly isClean: boolean;
}

/** What another thread makes the same board of. */
export interface BoardMemory {
  readonly words: SharedArrayBuffer;
  readonly slots: readonly SharedArrayBuffer[];
}

export class Slot {
  readonly #words: Int32Array;
  readonly #numbers: Float64Array;
  readonly #bytes: Uint8Array;
  #length = 0;

  constructor(words: Int32Array, memory: SharedArrayBuffer) {
    this.#words = words;
    this.#numbers = new Float64Array(memory, 0, NUMBERS.length);
    this.#bytes = new Uint8Array(memory, this.#numbers.byteLength);
  }

  /** -1 before its first use. */
  get segment(): number {
    return Atomics.load(this.#words, SEGMENT) - 1;
  }

  /** Whether the leader has found that a record does start at the result's `start`. */
  get isConfirmed(): boolean {
    return Atomics.load(this.#words, CONFIRMED) === 1;
  }

  confirm(): void {
    Atomics.store(this.#words, CONFIRMED, 1);
  }

  begin(segment: number): void {
    this.#length = 0;
    Atomics.store(this.#words, STATUS, BUSY);
    Atomics.store(this.#words, CONFIRMED, 0);
    Atomics.store(this.#words, SEGMENT, segment + 1);
  }

  /** Adds to the output, or notes that there is no room. */
  add(bytes: Uint8Array): void {
    this.#length += bytes.length;
    if (this.hasRoom) this.#bytes.set(bytes, this.#length - bytes.length);
  }

  get hasRoom(): boolean {
    return this.#length <= this.#bytes.length;
  }

  finish(result: Result): void {
    const numbers = { ...result, length: this.#length };
    this.#numbers.set(NUMBERS.map((name) => numbers[name] ?? 0));
    Atomics.store(this.#words, STATUS, result.isClean ? CLEAN : ODD);
    Atomics.notify(this.#words, STATUS);
  }

  /** Undefined if it has not come after this many milliseconds. */
  awaitResult(patience: number): Required<Result> | undefined {
    Atomics.wait(this.#words, STATUS, BUSY, patience);
    const status = Atomics.load(this.#words, STATUS);
    if (status === BUSY) return undefined;
    const numbers = Object.fromEntries(NUMBERS.map((name, i) => [name, this.#numbers[i]]));
    return { ...numbers, isClean: status === CLEAN } as Required<Result>;
  }

  get output(): Uint8Array {
    return this.#bytes.subarray(0, this.#numbers[NUMBERS.indexOf("length")]);
  }
}

export class Board {
  readonly memory: BoardMemory;
  readonly #words: Int32Array;
  readonly #slots: Slot[];

  constructor(memory: BoardMemory) {
    this.memory = memory;
    this.#words = new Int32Array(memory.words);
    this.#slots = memory.slots.map((slot, i) =>
      new Slot(this.#words.subarray(BOARD_WORDS + i * SLOT_WORDS), slot)
    );
  }

  static create(helpers: number, slotSize: number): Board {
    const length = helpers * SLOTS_PER_HELPER;
    const size = NUMBERS.length * Float64Array.BYTES_PER_ELEMENT + slotSize;
    return new Board({
      words: new SharedArrayBuffer(4 * (BOARD_WORDS + length * SLOT_WORDS)),
      slots: Array.from({ length }, () => new SharedArrayBuffer(size)),
    });
  }

  get helpers(): number {
    return this.#slots.length / SLOTS_PER_HELPER;
  }

  /** The segment that the leader is at. */
  get frontier(): number {
    return Atomics.load(this.#words, FRONTIER);
  }

  get isClosed(): boolean {
    return this.frontier === CLOSED;
  }

  advance(segment: number): void {
    Atomics.store(this.#words, FRONTIER, segment);
    Atomics.notify(this.#words, FRONTIER);
  }

  /** Sends the helpers away. */
  close(): void {
    this.advance(CLOSED);
  }

  /** Sleeps while the leader is at this segment. */
  awaitAdvance(frontier: number): void {
    Atomics.wait(this.#words, FRONTIER, frontier);
  }

  slotOf(segment: number): Slot | undefined {
    return this.#slots.find((slot) => slot.segment === segment);
  }

  freeSlot(helper: number): Slot | undefined {
    const { frontier } = this;
    const own = this.#slots.slice(helper * SLOTS_PER_HELPER, (helper + 1) * SLOTS_PER_HELPER);
    return own.find(({ segment }) => segment < frontier);
  }

  /**
   * A segment after all that were claimed before. A helper that is `ahead` leaves none to the
   * leader, which has enough to do with writing.
   */
  claim(isAhead: boolean): number {
    for (;;) {
      const unclaimed = Atomics.load(this.#words, UNCLAIMED);
      const { frontier } = this;
      if (frontier === CLOSED) return CLOSED;
      const first = Math.max(unclaimed, frontier + 1);
      const taken = this.#slots.filter(({ segment }) => segment > frontier).length;
      const left = first - (frontier + 1) - taken;
      const segment = isAhead ? first : first + Math.max(RESERVE - left, 0);
      const was = Atomics.compareExchange(this.#words, UNCLAIMED, unclaimed, segment + 1);
      if (was === unclaimed) return segment;
    }
  }
}
