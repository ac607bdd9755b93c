import type { Chunk } from "../../text/decoder.ts";
import { type Limits, withDefaultLimits } from "../../text/limits.ts";
import { type Warning, Warnings } from "../../text/warnings.ts";
import type { NumberMode } from "./numbers.ts";
import { JsonReader } from "../scan/reader.ts";
import { Shape } from "../scan/shape.ts";
import { ValueReader } from "./value_reader.ts";

export interface ParseOptions {
  encoding?: string;
  limits?: Limits;
  bigNumbers?: NumberMode;
  onWarning?: (warning: Warning) => void;
}

/** The value of one strict JSON document. An error has the line and column of the fault. */
export function parseJson(input: Chunk, options: ParseOptions = {}): unknown {
  const warnings = new Warnings(options.onWarning);
  const limits = withDefaultLimits(options.limits);
  const reader = new JsonReader(
    new Shape(0, true),
    { input: "json", isStrict: true, encoding: options.encoding },
    limits,
    warnings,
  );
  const values = new ValueReader(options.bigNumbers ?? "number", warnings);
  let value: unknown;
  for (const tapes of [reader.write(input), reader.end()]) {
    for (const tape of tapes) value = values.readEntry(tape, 0);
  }
  return value;
}
