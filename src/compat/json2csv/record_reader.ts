import { NumberText } from "../../json/values/numbers.ts";
import { JsonRecords } from "../../json/select/records.ts";
import { Shape } from "../../json/scan/shape.ts";
import type { Tape } from "../../json/scan/tape.ts";
import { isContainer } from "../../path/own.ts";
import type { Chunk } from "../../text/decoder.ts";
import type { RowstreamError } from "../../text/error.ts";
import { DEFAULT_LIMITS } from "../../text/limits.ts";
import { Warnings } from "../../text/warnings.ts";
import { IntegerKeepingReader } from "../integers.ts";
import type { Version } from "./rules.ts";
import { noFields } from "./table.ts";

/** The records of JSON text, as a version of json2csv sees them. */
export class RecordReader {
  readonly #version: Version;
  readonly #input: "ndjson" | "auto" | "json";
  readonly #records: JsonRecords;
  readonly #values: IntegerKeepingReader;

  constructor(version: Version, ndjson: boolean | undefined) {
    const input = this.#input = ndjson ? "ndjson" : version === 4 ? "auto" : "json";
    const whole = new Shape(0, true);
    this.#version = version;
    this.#records = new JsonRecords(whole, { input }, false, 0, DEFAULT_LIMITS, new Warnings());
    this.#values = new IntegerKeepingReader((text) => version === 4 ? text : new NumberText(text));
  }

  get hasBegun(): boolean {
    return this.#records.outline.documents > 0;
  }

  get isComplete(): boolean {
    return this.#input === "json" && this.hasBegun && this.#records.outline.depth === 0;
  }

  write(chunk: Chunk, add: (record: unknown) => void): void {
    this.#read(this.#records.write(chunk), add);
  }

  end(add: (record: unknown) => void): void {
    try {
      this.#read(this.#records.end(), add);
    } catch (error) {
      // No input at all is no records, for which there can still be a header.
      if (this.hasBegun || (error as RowstreamError).code !== "truncated") throw error;
    }
  }

  #read(tapes: Iterable<Tape>, add: (record: unknown) => void): void {
    for (const tape of tapes) {
      const takesScalars = this.#input === "ndjson" || this.#records.outline.hasArray;
      for (const record of this.#values.readAll(tape)) {
        if (!takesScalars && !isContainer(record)) throw noFields("not objects", this.#version);
        add(record);
      }
    }
  }
}
