import { EOL } from "node:os";
import { Transform, type TransformCallback, type TransformOptions } from "node:stream";
import { Conversion } from "./conversion.ts";
import type { ParserOptions } from "./options.ts";
import type { Version } from "./rules.ts";

/** In Node, lines end as the system's do. */
export function withSystemEol(options: ParserOptions | undefined): ParserOptions {
  return { ...options, eol: options?.eol || EOL };
}

/** A conversion as a Node stream that emits `header` and `line`. */
export class CsvTransform extends Transform {
  readonly #conversion: Conversion;
  #output = "";

  /** `version` is the one whose rules hold, unless the options show another. */
  constructor(options: ParserOptions | undefined, version: Version, stream?: TransformOptions) {
    super(stream);
    const takesRecords = this.readableObjectMode || this.writableObjectMode;
    // Version 4 makes each line a chunk, which a reader in object mode may count on.
    const isByLine = version === 4 && this.readableObjectMode;
    this.#conversion = new Conversion(withSystemEol(options), version, takesRecords, {
      onHeader: (header) => this.emit("header", header),
      onLine: (line) => this.emit("line", line),
      onData: (text) => isByLine ? this.push(text) : this.#output += text,
    });
  }

  /** Converts a chunk. */
  override _transform(chunk: unknown, _encoding: string, done: TransformCallback): void {
    this.#run(() => this.#conversion.write(chunk), done);
  }

  /** Fails if the input is cut off. */
  override _flush(done: TransformCallback): void {
    this.#run(() => this.#conversion.end(), done);
  }

  #run(step: () => void, done: TransformCallback): void {
    let failure: Error | undefined;
    try {
      step();
    } catch (error) {
      failure = error as Error;
    }
    const output = this.#output;
    this.#output = "";
    if (output !== "") this.push(output);
    done(failure);
  }
}
