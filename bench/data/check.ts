// Outputs are read with d3-dsv or JSON.parse and compared, cell by cell, with the records that the
// input was made from. Contenders may differ in column order, quoting and the spelling of numbers.
// Null, a missing key and the empty string all count as no value, since some cannot tell them apart.

import { isDeepStrictEqual } from "node:util";
import type { Job } from "../harness/suite.ts";
import type { Dataset } from "./generate.ts";
import { cellText, columnsOf, isRow, type Row, valueAt } from "./records.ts";

const FORMULA_START = /^[=+\-@\t\r]/;

/** Checks that `csv` is the table of the job's records. */
export async function checkCsv(csv: string, { data, input }: Job<Dataset>): Promise<void> {
  await checkRows(csv, await data.sample(), input.count);
}

/** Checks that `csv` has a header and `count` rows that repeat `sample`. */
export async function checkRows(csv: string, sample: Row[], count: number): Promise<void> {
  const { csvParseRows } = await import("d3-dsv");
  let header: string[] = [];
  let expected: unknown[][] = [];
  let rows = 0;
  csvParseRows(csv, (cells: string[], line: number) => {
    if (line === 0) {
      header = cells;
      const columns = new Map(columnsOf(sample.slice(0, count)).map((c) => [c.name, c.keys]));
      for (const name of columns.keys()) {
        if (!header.includes(name)) throw new Error(`Column "${name}" is missing`);
      }
      const paths = header.map((name) => columns.get(name) ?? name.split("."));
      expected = sample.map((row) => paths.map((keys) => valueAt(row, keys)));
      return;
    }
    const values = expected[rows++ % sample.length];
    expectEqual(`Cells in row ${rows}`, cells.length, header.length);
    for (let i = 0; i < cells.length; i++) {
      if (!holds(cells[i], values[i])) {
        throw mismatch(`Row ${rows}, ${header[i]}`, cells[i], values[i]);
      }
    }
  });
  expectEqual("Rows", rows, count);
}

/** Checks that `json` is an array of the job's records, typed by column. */
export async function checkJson(json: string, { data, input }: Job<Dataset>): Promise<void> {
  checkRecords(JSON.parse(json), await data.sample(), input.count);
}

/** Checks that there are `count` records that repeat `sample`. */
export function checkRecords(records: Row[], sample: Row[], count: number): void {
  expectEqual("Records", records.length, count);
  const columns = columnsOf(sample);
  const expected = sample.map((row) =>
    columns.map(({ keys, type }) => {
      const value = valueAt(row, keys);
      return orNull(type === "text" ? cellText(value) : value);
    })
  );
  for (const [index, record] of records.entries()) {
    const values = expected[index % sample.length];
    for (let i = 0; i < columns.length; i++) {
      const found = orNull(valueAt(record, columns[i].keys));
      if (found === values[i] || isDeepStrictEqual(found, values[i])) continue;
      throw mismatch(`Record ${index + 1}, ${columns[i].name}`, found, values[i]);
    }
  }
}

/** Checks that `json` is an array of exactly the `expected` values. */
export function checkValues(json: string, expected: unknown[]): void {
  const found: unknown[] = JSON.parse(json);
  expectEqual("Values", found.length, expected.length);
  for (const [i, value] of expected.entries()) expectEqual(`Value ${i + 1}`, found[i], value);
}

/** All the records of the job's file. */
export async function recordsOf({ data, input }: Job<Dataset>): Promise<Row[]> {
  const sample = await data.sample();
  return Array.from({ length: input.count }, (_, i) => sample[i % sample.length]);
}

/** Throws, naming `what`, unless the two are deeply equal. */
export function expectEqual(what: string, found: unknown, expected: unknown): void {
  if (found !== expected && !isDeepStrictEqual(found, expected)) {
    throw mismatch(what, found, expected);
  }
}

function holds(cell: string, value: unknown): boolean {
  if (typeof value === "number") return cell !== "" && Number(cell) === value;
  if (typeof value === "string") {
    return cell === value || FORMULA_START.test(value) && cell === `'${value}`;
  }
  // An object's fields have their own columns, so only an empty one may show in a cell.
  if (isRow(value)) return cell === "" || cell === "{}" && Object.keys(value).length === 0;
  if (cell === cellText(value)) return true;
  return Array.isArray(value) && cell.startsWith("[") && isDeepStrictEqual(JSON.parse(cell), value);
}

function orNull(value: unknown): unknown {
  return value === undefined || value === "" ? null : value;
}

function mismatch(what: string, found: unknown, expected: unknown): Error {
  return new Error(`${what}: found ${JSON.stringify(found)}, expected ${JSON.stringify(expected)}`);
}
