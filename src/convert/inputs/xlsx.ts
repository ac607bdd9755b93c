import { CSV_INPUT } from "../../options/schemas.ts";
import { SHARED_WITH_CSV } from "../../xlsx/read/options.ts";
import { looksLikeWorkbook } from "../../xlsx/read/signatures.ts";
import type { InputFormat } from "../reading.ts";

/** A workbook, and the files that people take for one. Those get an error that says what they are. */
export const xlsx: InputFormat = {
  schema: {
    sheet: ["text", "count"],
    ...Object.fromEntries(SHARED_WITH_CSV.map((name) => [name, CSV_INPUT[name]])),
    // These apply to the output, and `inspect` pins them.
    nest: CSV_INPUT.nest,
    emptyObjects: CSV_INPUT.emptyObjects,
    keySeparator: CSV_INPUT.keySeparator,
    signal: "any",
    onProgress: "function",
  },
  isTable: true,
  recognises: looksLikeWorkbook,
  // The reader and its libraries load only once there is a workbook.
  open: async (input, plan, store) =>
    (await import("./xlsx_reading.ts")).readWorkbook(input, plan, store),
};
