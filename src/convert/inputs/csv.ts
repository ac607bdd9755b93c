import type { CsvInputOptions } from "../../csv/read/options.ts";
import { drive } from "../../export/input.ts";
import { IN_MEMORY } from "../../options/resolve.ts";
import { CSV_INPUT } from "../../options/schemas.ts";
import type { Plan } from "../../shape/plan.ts";
import { CsvRows } from "../../streams/csv_rows.ts";
import { decode } from "../../text/bytes.ts";
import { RowstreamError } from "../../text/error.ts";
import type { InputFormat } from "../reading.ts";

/** Up to this size, all of a file decides the types of its columns. */
const SMALL_FILE = 8 * 1024 * 1024;

const OTHER_FORMATS: [start: RegExp, what: string][] = [
  [/^\ufeff?\s*<(?:!doctype html|html)/i, "an HTML page"],
  [/^\ufeff?\s*<\?xml/, "XML"],
  [/^%PDF-/, "a PDF document"],
  [/^PAR1/, "a Parquet file"],
  [/^SQLite format/, "an SQLite database"],
  [/^(?:\ufffdPNG|GIF8[79]a|\ufffd{3,4}\0)/, "an image"],
];

/** Any text that no other format has recognised. */
export const csv: InputFormat = {
  schema: CSV_INPUT,
  isTable: true,
  recognises(head) {
    const text = decode(head.subarray(0, 256));
    const other = OTHER_FORMATS.find(([start]) => start.test(text));
    if (!other) return true;
    throw new RowstreamError("invalid-value", `Input is ${other[1]}, not JSON, CSV or XLSX`);
  },
  open(input, given) {
    const isSmall = (input.size ?? Infinity) <= SMALL_FILE && given.options.lookahead === undefined;
    const plan = { ...given, ...isSmall && { lookahead: IN_MEMORY } } as Plan<CsvInputOptions>;
    const table = { options: {} };
    return Promise.resolve({
      facts: {},
      table,
      tables: () => [table],
      rows: (sink, { warnings, isLast }) =>
        drive(input, { activity: "Converting", isLast }, new CsvRows(sink, { ...plan, warnings })),
    });
  },
};

export const tsv: InputFormat = {
  ...csv,
  open: (input, plan, store) =>
    csv.open(input, { ...plan, options: { delimiter: "\t", ...plan.options } }, store),
};
