import { LF } from "../text/bytes.ts";
import { RowstreamError } from "../text/error.ts";
import type { Limits } from "../text/limits.ts";
import { InputWindow } from "../text/window.ts";
import { JsonScanner } from "./scanner.ts";
import { Shape } from "./shape.ts";
import { ENTRY_SIZE } from "./tape.ts";

/** Tells whether short texts are JSON, with one scanner for as long as they are. */
export class JsonValidator {
  readonly #limits: Required<Limits>;
  #window: InputWindow | undefined;
  #scanner: JsonScanner | undefined;

  constructor(limits: Required<Limits>) {
    this.#limits = limits;
  }

  /** Whether the bytes are exactly one JSON value. Nesting past the limit counts as a no. */
  accepts(bytes: Uint8Array): boolean {
    const window = this.#window ??= new InputWindow();
    const scanner = this.#scanner ??= new JsonScanner(
      window,
      new Shape(0, true),
      this.#limits,
      false,
    );
    const before = scanner.documents;
    window.write(bytes);
    window.writeByte(LF);
    window.seal(true);
    try {
      scanner.scan();
      if (scanner.tape.complete === ENTRY_SIZE && scanner.documents === before + 1) {
        scanner.release();
        return true;
      }
    } catch (error) {
      if (!(error instanceof RowstreamError)) throw error;
    }
    this.#window = this.#scanner = undefined;
    return false;
  }
}
