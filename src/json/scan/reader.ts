import { type Chunk, Decoder } from "../../text/decoder.ts";
import type { Limits } from "../../text/limits.ts";
import type { Warnings } from "../../text/warnings.ts";
import { InputWindow } from "../../text/window.ts";
import { LineFilter } from "./line_filter.ts";
import { JsonScanner } from "./scanner.ts";
import type { Shape } from "./shape.ts";
import type { Tape } from "./tape.ts";

/** How JSON text is read. */
export interface JsonInputOptions {
  /**
   * `"auto"` takes an array of records, NDJSON, concatenated values or one object. `"json"` takes
   * exactly one document. With `"ndjson"` each top-level value is a record, even an array.
   * @default {"auto"}
   */
  input?: "auto" | "json" | "ndjson";
  /** A WHATWG label. Without one, UTF-8, UTF-16 and plain Windows-1252 are recognised. */
  encoding?: string;
  /**
   * `"skip"` passes over each broken line of NDJSON, and reports it as a warning.
   * @default {"error"}
   */
  badRows?: "error" | "skip";
}

/** Chunks in, records out. Each tape that it yields is valid until it is resumed. */
export class JsonReader {
  readonly scanner: JsonScanner;
  readonly #decoder: Decoder;
  readonly #filter: LineFilter | undefined;

  constructor(
    root: Shape,
    options: JsonInputOptions,
    limits: Required<Limits>,
    warnings: Warnings,
  ) {
    const window = new InputWindow();
    const single = options.input === "json";
    const scanner = this.scanner = new JsonScanner(window, root, limits, single);
    const filter = this.#filter = options.badRows === "skip" && !single
      ? new LineFilter(window, options.input === "ndjson", limits, warnings)
      : undefined;
    const locateEnd = () => filter?.locateEnd() ?? scanner.locate(window.length);
    this.#decoder = new Decoder(filter?.input ?? window, options.encoding, warnings, locateEnd);
  }

  write(chunk: Chunk): Generator<Tape, void, void> {
    return this.#scanAfterEach(this.#decoder.write(chunk));
  }

  end(): Generator<Tape, void, void> {
    return this.#scanAfterEach(this.#decoder.end());
  }

  *#scanAfterEach(appends: Iterable<void>): Generator<Tape, void, void> {
    const { scanner } = this;
    for (const _ of this.#filter?.pass(appends) ?? appends) {
      let fault: { error: unknown } | undefined;
      try {
        scanner.scan();
      } catch (error) {
        fault = { error };
      }
      // The records before a fault come first: one of them may hold an earlier fault.
      if (scanner.tape.complete > 0) yield scanner.tape;
      if (fault) throw fault.error;
      scanner.release();
    }
  }
}
