/** Makes records of what is not laid out as records: rows without names, and columns. */
import { compilePath, type Path, segmentsOf } from "../../path/compile.ts";
import { singularSelector } from "../../path/evaluate.ts";
import type { Predicate, Step } from "../../path/form.ts";
import { uniqueNames } from "../../rows/unique_names.ts";
import { ByteBuffer } from "../../text/buffer.ts";
import { OPEN_BRACE, OPEN_BRACKET, QUOTE } from "../../text/bytes.ts";
import { RowstreamError, show } from "../../text/error.ts";
import type { Limits } from "../../text/limits.ts";
import { Warnings } from "../../text/warnings.ts";
import { forEachChild, Outline, type Span } from "../scan/spans.ts";
import { ValueReader } from "../values/value_reader.ts";
import type { Found } from "./selection.ts";

/** Turns one match into any number of records. Each is valid until the next is asked for. */
export type Reshape = (found: Found) => Iterable<Found>;

/** Gives the elements of each array these names, or with `true` those in the first array. */
export function naming(given: true | readonly string[]): Reshape {
  let names = given === true ? undefined : uniqueKeys(given);
  const out = new ByteBuffer();
  return (found) => {
    const { text } = found;
    if (text.source.bytes[text.start] !== OPEN_BRACKET) return [found];
    if (names === undefined) {
      names = uniqueKeys([...text.children.values()].map(textOf));
      return [];
    }
    const cells: Span[] = [];
    forEachChild(text, (_, child) => void cells.push(child));
    const known = names;
    if (cells.length > known.length) {
      names = uniqueKeys(cells.map((_, i) => i < known.length ? JSON.parse(known[i]) : ""));
    }
    const members = cells.map((cell, i): [string, Span] => [names![i], cell]);
    return [{ ...found, text: write(members, false, out) }];
  };
}

/**
 * Reads a match as columns: all its children, or those at `paths`. A column is an array, or an object
 * whose keys name the rows. An array of columns gives rows that are arrays.
 */
export function transposing(paths: true | readonly Path[], limits: Limits): Reshape {
  const routes = paths === true ? undefined : paths.map((path) => stepsOf(path, limits));
  const out = new ByteBuffer();
  return function* ({ text, path, location }) {
    const isArray = !routes && text.source.bytes[text.start] === OPEN_BRACKET;
    const columns =
      routes?.map((steps) =>
        [steps.filter((step) => typeof step === "string").join("."), text.find(steps)] as const
      ) ??
        [...text.children];
    // Two numbers for each cell, because an object for each would take many times the text's size.
    const rows = new Map<string, number[]>();
    for (const [i, [name, column]] of columns.entries()) {
      const first = column?.source.bytes[column.start];
      if (first !== OPEN_BRACE && first !== OPEN_BRACKET) throw notAColumn(String(name));
      forEachChild(column!, (step, { start, end }) => {
        const row = rows.get(`${step}`) ?? rows.set(`${step}`, []).get(`${step}`)!;
        row[2 * i] = start;
        row[2 * i + 1] = end;
      });
    }
    const names = uniqueKeys(columns.map(([name]) => String(name)));
    for (const [key, row] of rows) {
      const cells = names.map((name, i): [string, Span | undefined] => [
        name,
        row[2 * i] === undefined
          ? undefined
          : { source: text.source, start: row[2 * i], end: row[2 * i + 1] },
      ]);
      yield { path, location: [...location, key], text: write(cells, isArray, out) };
    }
  };
}

/** Keeps the records that pass a filter. */
export function passing({ test }: Predicate): Reshape {
  const values = new ValueReader("bigint", new Warnings());
  return (found) => {
    const value = values.read(found.text);
    return test(value, value) ? [found] : [];
  };
}

function write(members: [key: string, value?: Span][], isArray: boolean, out: ByteBuffer): Outline {
  out.length = 0;
  out.writeText(isArray ? "[" : "{");
  for (const [key, value] of members) {
    if (!value && !isArray) continue;
    if (out.length > 1) out.writeText(",");
    if (!isArray) out.writeText(`${key}:`);
    if (value) out.writeSpan(value.source, value.start, value.end);
    else out.writeText("null");
  }
  out.writeText(isArray ? "]" : "}");
  return new Outline({ source: out, start: 0, end: out.length });
}

/** As JSON strings. A blank name becomes `column_3`, and a second `n` becomes `n_2`. */
function uniqueKeys(names: readonly string[]): string[] {
  return uniqueNames(names, false, new Warnings()).map((name) => JSON.stringify(name));
}

function textOf({ source, start, end }: Span): string {
  const text = source.text(start, end);
  return source.bytes[start] === QUOTE ? JSON.parse(text) : text === "null" ? "" : text;
}

function stepsOf(path: Path, limits: Limits): Step[] {
  return segmentsOf(compilePath(path, { limits })).map((segment) => {
    const selector = singularSelector(segment);
    if (selector) return selector.index ?? (selector as { name: string }).name;
    const found = `Path ${show(String(path))} can match more than one column`;
    throw new RowstreamError(
      "invalid-option",
      found,
      {},
      (as) => `Use only names and indexes in ${as("transpose")}`,
    );
  });
}

function notAColumn(name: string): RowstreamError {
  const found = `${show(name)} is not an array or an object, so it cannot be a column`;
  return new RowstreamError(
    "invalid-value",
    found,
    {},
    (as) => `Name the columns in ${as("transpose")}`,
  );
}
