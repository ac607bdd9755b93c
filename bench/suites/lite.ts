import { WRITERS } from "../contenders/writers.ts";
import { checkCsv, checkJson } from "../data/check.ts";
import { CSV_FILES, JSON_FILES } from "../data/datasets.ts";
import { small } from "./small.ts";

export default [
  small("lite, records to CSV", JSON_FILES, JSON.parse, checkCsv, {
    "Rowstream lite": async () => (await import("@rowstream/core/lite")).stringifyCsv,
    "d3-dsv": WRITERS["d3-dsv"],
    "Papa Parse": WRITERS["Papa Parse"],
  }),
  // The rivals type each cell by itself, which would turn the title 1776 into a number and a date
  // into a Date. So they are told which columns to type, and lite has to find that out.
  small("lite, CSV to records", CSV_FILES, String, checkJson, {
    "Rowstream lite": async () => (await import("@rowstream/core/lite")).parseCsv,
    async "d3-dsv"(columns) {
      const { csvParse } = await import("d3-dsv");
      const numbers = columns
        .filter(({ type }) => type === "number" || type === "integer")
        .map(({ name }) => name);
      return (csv) =>
        csvParse(csv, (row: Record<string, unknown>) => {
          for (const name of numbers) row[name] = row[name] === "" ? null : Number(row[name]);
          return row;
        });
    },
    async "Papa Parse"(columns) {
      const { default: Papa } = await import("papaparse");
      const typed = Object.fromEntries(columns.map(({ name, type }) => [name, type !== "text"]));
      return (csv) =>
        Papa.parse(csv, { header: true, skipEmptyLines: true, dynamicTyping: typed }).data;
    },
  }),
];
