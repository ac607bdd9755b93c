import type { Column, Row } from "../data/records.ts";

/** Libraries that write flat records as CSV text, by name. */
export const WRITERS: Record<string, (columns: Column[]) => Promise<(rows: Row[]) => string>> = {
  async "Rowstream"() {
    const { stringifyCsv } = await import("@rowstream/core");
    return (rows) => stringifyCsv(rows);
  },
  async "d3-dsv"() {
    const { csvFormat } = await import("d3-dsv");
    return (rows) => csvFormat(rows);
  },
  async "Papa Parse"(columns) {
    const { default: Papa } = await import("papaparse");
    // Left to itself, it takes the keys of the first record and drops all others.
    const options = { columns: columns.map(({ name }) => name), newline: "\n" };
    return (rows) => Papa.unparse(rows, options);
  },
};
