/** An upload of unknown length to an object store, by the rules that S3 and R2 share. */
import { RowstreamError } from "../text/error.ts";
import type { SchemaOf } from "../text/option_check.ts";
import type { Upload } from "./destination.ts";
import type { Link } from "./options.ts";
import { type RetryOptions, untilAborted, withRetries } from "./waiting.ts";
import { checkRange } from "./settings.ts";

const MIB = 1024 * 1024;
export const MIN_PART_SIZE = 5 * MIB;
export const MAX_PARTS = 10_000;
const MAX_PART_SIZE = 1024 * MIB;
const DEFAULT_PART_SIZE = 8 * MIB;
/** One is filled while the others are sent. */
const BUFFERS = 3;

/** How an export is uploaded. */
export interface UploadOptions extends RetryOptions {
  /**
   * Bytes in each uploaded part, from 5 MiB. An object has at most 10,000, and three are in memory.
   * @default {8388608}
   */
  partSize?: number;
}

export const UPLOAD: SchemaOf<UploadOptions> = {
  partSize: "count",
  retries: "count",
  retryDelay: "count",
};

type Bytes = Uint8Array<ArrayBuffer>;

/** The requests for one object. */
export interface ObjectStore {
  put(bytes: Bytes): Promise<unknown>;
  /** Returns the id of an upload, whose object will carry `mark`. */
  create(mark: string): Promise<string>;
  /** Returns the part's ETag. */
  uploadPart(id: string, number: number, bytes: Bytes, signal: AbortSignal): Promise<string>;
  complete(id: string, etags: string[]): Promise<unknown>;
  abort(id: string): Promise<unknown>;
  /** The mark of the object that is there now. */
  readMark(): Promise<string | undefined>;
  link(): Promise<Link | void>;
  /** Whether a failure is worth a retry. */
  isTransient(error: unknown): boolean;
}

export function checkUpload({ partSize = DEFAULT_PART_SIZE }: UploadOptions): void {
  checkRange("partSize", partSize, MIN_PART_SIZE, MAX_PART_SIZE);
}

/** Sends parts of equal size, as R2 demands. What fits into one part goes in a single request. */
export class MultipartUpload implements Upload {
  readonly #store: ObjectStore;
  readonly #options: UploadOptions;
  readonly #partSize: number;
  readonly #mark = crypto.randomUUID();
  readonly #stop = new AbortController();
  readonly #etags: string[] = [];
  /** Each gives back its buffer when its part is stored. */
  readonly #inFlight: Promise<Bytes>[] = [];
  #id: Promise<string> | undefined;
  #buffer: Bytes;
  #length = 0;

  constructor(store: ObjectStore, options: UploadOptions) {
    this.#store = store;
    this.#options = options;
    this.#partSize = options.partSize ?? DEFAULT_PART_SIZE;
    this.#buffer = new Uint8Array(this.#partSize);
  }

  async write(bytes: Uint8Array): Promise<void> {
    for (let at = 0; at < bytes.length;) {
      this.#stop.signal.throwIfAborted();
      if (this.#length === this.#partSize) {
        this.#sendPart();
        const isBusy = this.#inFlight.length === BUFFERS;
        this.#buffer = isBusy ? await this.#inFlight[0] : new Uint8Array(this.#partSize);
        if (isBusy) this.#inFlight.shift();
      }
      const taken = bytes.subarray(at, at + this.#partSize - this.#length);
      this.#buffer.set(taken, this.#length);
      this.#length += taken.length;
      at += taken.length;
    }
  }

  /** A request to finish cannot be called back, so from then on the signal is not heard. */
  async close(signal?: AbortSignal): Promise<Link | void> {
    if (this.#id === undefined) {
      await this.#retry(() => this.#store.put(this.#buffer.subarray(0, this.#length)), signal);
    } else {
      this.#sendPart();
      await untilAborted(Promise.all(this.#inFlight), signal);
      await this.#complete(await this.#id);
    }
    this.#id = undefined;
    return await this.#store.link();
  }

  async abort(reason: unknown): Promise<void> {
    this.#stop.abort(reason);
    const ends = await Promise.allSettled(this.#inFlight);
    const id = await this.#id?.catch(() => undefined);
    if (id === undefined) return;
    await this.#retry(() => this.#store.abort(id));
    // S3 may keep a part that it was still working on during the abort, and asks for a second one.
    const wasCutShort = ends.some(({ status }) => status === "rejected");
    if (wasCutShort) await this.#retry(() => this.#store.abort(id));
  }

  #sendPart(): void {
    const { signal } = this.#stop;
    const buffer = this.#buffer;
    const bytes = buffer.subarray(0, this.#length);
    const number = this.#etags.push("");
    if (number > MAX_PARTS) {
      const found = `Export needs more than ${MAX_PARTS} parts of ${this.#partSize} bytes`;
      throw new RowstreamError("limit", found, {}, (option) => `Raise ${option("partSize")}`);
    }
    this.#length = 0;
    this.#id ??= this.#retry(() => this.#store.create(this.#mark), signal);
    const sent = this.#id.then(async (id) => {
      const send = () => this.#store.uploadPart(id, number, bytes, signal);
      this.#etags[number - 1] = await this.#retry(send, signal);
      return buffer;
    });
    sent.catch((error) => this.#stop.abort(error));
    this.#inFlight.push(sent);
  }

  /** If only the answer was lost, a repeat finds no such upload. The mark tells that case apart. */
  async #complete(id: string): Promise<void> {
    try {
      await this.#retry(() => this.#store.complete(id, this.#etags));
    } catch (error) {
      const mark = await this.#retry(() => this.#store.readMark()).catch(() => undefined);
      if (mark !== this.#mark) throw error;
    }
  }

  #retry<T>(attempt: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    return withRetries(attempt, this.#store.isTransient, this.#options, signal);
  }
}
