import { type Chunk, Decoder } from "../../text/decoder.ts";
import type { Checkpoint, Stretch } from "../../rows/checkpoint.ts";
import type { Limits } from "../../text/limits.ts";
import type { Warnings } from "../../text/warnings.ts";
import { InputWindow } from "../../text/window.ts";
import { LineFilter } from "./line_filter.ts";
import { NearJson } from "./near_json.ts";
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
  /**
   * A WHATWG label. Without one, UTF-8, UTF-16 and plain Windows-1252 are recognised.
   * @default {undefined} It is detected.
   */
  encoding?: string;
  /**
   * `"skip"` passes over each broken line of NDJSON, and reports it as a warning.
   * @default {"error"}
   */
  badRows?: "error" | "skip";
  /**
   * Also reads comments, trailing commas, `NaN` and `Infinity`, record separators, a script's
   * assignment or call around the data, and a Markdown fence. Each is reported as a warning.
   * @default {false}
   */
  lenient?: boolean;
}

/** Chunks in, records out. Each tape that it yields is valid until it is resumed. */
export class JsonReader {
  readonly scanner: JsonScanner;
  readonly #decoder: Decoder;
  readonly #filter: LineFilter | undefined;

  /** `isStrict` is for a caller that has no option `lenient`, so that no error advises it. */
  constructor(
    root: Shape,
    options: JsonInputOptions & { isStrict?: boolean },
    limits: Required<Limits>,
    warnings: Warnings,
  ) {
    const window = new InputWindow();
    const single = options.input === "json";
    const scanner = this.scanner = new JsonScanner(window, root, limits, single);
    if (!options.isStrict) scanner.nearJson = new NearJson(options.lenient === true, warnings);
    const filter = this.#filter = options.badRows === "skip" && !single
      ? new LineFilter(
        window,
        options.input === "ndjson",
        options.lenient === true,
        limits,
        warnings,
      )
      : undefined;
    const locateEnd = () => filter?.locateEnd() ?? scanner.locate(window.length);
    this.#decoder = new Decoder(filter?.input ?? window, options.encoding, warnings, locateEnd);
  }

  get encoding(): string {
    return this.#decoder.encoding;
  }

  checkpoint(): Checkpoint | undefined {
    const { canSkip, encoding, isUtf8 } = this.#decoder;
    const own = canSkip && this.#filter?.canSkip !== false ? this.scanner.checkpoint() : undefined;
    return own && { ...own, state: own.state + encoding, utf8: Number(isUtf8) };
  }

  skip(stretch: Stretch): void {
    this.#decoder.skip(stretch.last, stretch.utf8 > 0);
    this.#filter?.skip(stretch);
    this.scanner.skip(stretch);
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
      for (let isPaused = true; isPaused || scanner.waitsForRelease;) {
        let fault: { error: unknown } | undefined;
        try {
          scanner.scan();
        } catch (error) {
          fault = { error };
        }
        isPaused = scanner.recordsToPause === 0;
        // The records before a fault come first: one of them may hold an earlier fault.
        if (scanner.tape.complete > 0) yield scanner.tape;
        if (fault) throw fault.error;
        if (isPaused) scanner.tape.dropComplete(0);
        else if (scanner.waitsForRelease) scanner.release();
      }
      scanner.release();
    }
  }
}
