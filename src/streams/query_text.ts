import { framingOf, indentOf, ListWriter } from "../json/write/list_writer.ts";
import { JsonRecords } from "../json/select/records.ts";
import { Shape } from "../json/scan/shape.ts";
import { spanOf, writeIndented } from "../json/scan/spans.ts";
import { NEXT, type Tape } from "../json/scan/tape.ts";
import type { Path } from "../path/compile.ts";
import type { Chunk } from "../text/decoder.ts";
import { type Core, draining } from "../rows/core.ts";
import type { QueryTextOptions } from "../options/types.ts";
import { QUERY_TEXT } from "../options/schemas.ts";
import { resolveOptions } from "../options/resolve.ts";

/** JSON text in, the text of a path's matches out. Numbers and strings are copied as they are. */
export function queryTextCore(select: Path, given: QueryTextOptions): Core<Chunk, Uint8Array> {
  const { options, limits, warnings } = resolveOptions(given, QUERY_TEXT);
  const indent = indentOf(options);
  const list = new ListWriter(
    framingOf(options.output ?? (indent ? "array" : "ndjson"), indent),
    limits,
  );
  const whole = new Shape(0, true);
  const matches = new JsonRecords(whole, { ...options, select }, false, 0, limits, warnings);

  function* copy(tapes: Iterable<Tape>): Generator<void> {
    for (const tape of tapes) {
      for (let entry = 0; entry < tape.complete; entry = tape.entries[entry + NEXT]) {
        list.begin();
        writeIndented(spanOf(tape, entry), indent, 1, list.out);
        list.finish();
        if (list.isFull) yield;
      }
    }
  }
  return draining({
    write: (chunk) => copy(matches.write(chunk)),
    end: () => copy(matches.end()),
  }, list);
}
