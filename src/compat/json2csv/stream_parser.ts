import type { Untyped } from "../common.ts";
import { Conversion } from "./conversion.ts";
import type { ParserOptions, StreamParserOptions } from "./options.ts";

/** Converts input that is pushed to it, and reports through methods that the caller replaces. */
export class StreamParser<Raw = Untyped, T = Raw> {
  readonly #conversion: Conversion;
  #state: "open" | "ended" | "failed" = "open";

  /** Throws for a field that is neither a path nor a function. */
  constructor(options?: ParserOptions<Raw, T>, asyncOptions?: StreamParserOptions) {
    this.#conversion = new Conversion(options, 7, asyncOptions?.objectMode, this);
  }

  /** Takes a chunk of JSON text or, in object mode, a record. */
  write(data: string | Uint8Array | Raw): void {
    this.#attempt(() => this.#conversion.write(data));
    if (this.#conversion.isComplete) this.#finish();
  }

  /** Ends the input. A JSON document also ends it by closing. */
  end(): void {
    this.#finish();
  }

  /** Gets the header. */
  onHeader(_header: string): void {}

  /** Gets each row. */
  onLine(_line: string): void {}

  /** Gets the output, piece by piece. */
  onData(_data: string): void {}

  /** Gets the error that stopped the conversion. Unless it is replaced, it throws it. */
  onError(error: Error): void {
    throw error;
  }

  /** Is called after the last piece of output. */
  onEnd(): void {}

  #finish(): void {
    if (this.#state !== "open" || !this.#attempt(() => this.#conversion.end(), "ended")) return;
    this.onEnd();
  }

  #attempt(step: () => void, next = this.#state): boolean {
    if (this.#state === "failed") return false;
    try {
      step();
    } catch (error) {
      this.#state = "failed";
      this.onError(error as Error);
      return false;
    }
    this.#state = next;
    return true;
  }
}
