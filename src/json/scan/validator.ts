import type { Span } from "./spans.ts";
import { LF } from "../../text/bytes.ts";
import { RowstreamError } from "../../text/error.ts";
import type { Limits } from "../../text/limits.ts";
import { InputWindow } from "../../text/window.ts";
import { JsonScanner } from "./scanner.ts";
import { Shape } from "./shape.ts";
import { ENTRY_SIZE } from "./tape.ts";

/** Forgetting a short text costs as much as reading it, so this many bytes are left to gather. */
const MAX_KEPT = 2048;

/** Tells whether short texts are JSON, with one scanner for as long as they are. */
export class JsonValidator {
  readonly #limits: Required<Limits>;
  #window: InputWindow | undefined;
  #scanner: JsonScanner | undefined;

  constructor(limits: Required<Limits>) {
    this.#limits = limits;
  }

  /** Whether a span is exactly one JSON value. Nesting past the limit counts as a no. */
  accepts({ source, start, end }: Span): boolean {
    const window = this.#window ??= new InputWindow();
    const scanner = this.#scanner ??= new JsonScanner(
      window,
      new Shape(0, true),
      this.#limits,
      false,
    );
    const { documents, tape: { complete } } = scanner;
    window.writeSpan(source, start, end);
    window.writeByte(LF);
    window.seal(true);
    try {
      scanner.scan();
      if (scanner.tape.complete === complete + ENTRY_SIZE && scanner.documents === documents + 1) {
        if (window.length > MAX_KEPT) scanner.release();
        return true;
      }
    } catch (error) {
      if (!(error instanceof RowstreamError)) throw error;
    }
    this.#window = this.#scanner = undefined;
    return false;
  }
}
