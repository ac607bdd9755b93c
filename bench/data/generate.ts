import { existsSync } from "node:fs";
import { join } from "node:path";
import { writeAll } from "../harness/io.ts";
import { fromRoot, MB } from "../harness/process.ts";
import type { Case, Input } from "../harness/suite.ts";
import { cellText, type Column, columnsOf, type Row, valueAt } from "./records.ts";

/** A file made by repeating a sample of records. */
export interface Recipe {
  name: string;
  group: string;
  format: "json" | "ndjson" | "csv";
  /** Record `i` of the file is record `i % length` of the sample. */
  sample(): Row[] | Promise<Row[]>;
  indent?: number;
  quoteAll?: boolean;
}

/** A recipe as a case of a comparison. */
export type Dataset = Recipe & Case;

/** The size that stands for the sample once, however long it is. */
export const ONCE = 0;

const CACHE = fromRoot("bench/.data");

/** A case whose file is generated on first use and then kept. */
export function dataset(recipe: Recipe): Dataset {
  return {
    ...recipe,
    async input(size) {
      const path = join(CACHE, `${recipe.name}-${size}mb.${recipe.format}`);
      // Written last, so that an interrupted file is never taken for a whole one.
      const manifest = `${path}.manifest`;
      if (!existsSync(manifest)) {
        Deno.mkdirSync(CACHE, { recursive: true });
        Deno.writeTextFileSync(manifest, JSON.stringify(await generate(recipe, size, path)));
      }
      const { bytes, count } = JSON.parse(Deno.readTextFileSync(manifest));
      return { path, bytes, count };
    },
  };
}

/** The columns of a data set's file, without the time and memory that loading its sample takes. */
export function columnsIn({ path }: Input): Column[] {
  return JSON.parse(Deno.readTextFileSync(`${path}.manifest`)).columns;
}

/** Writes at least `size` MB to `path`. */
export async function generate(
  recipe: Recipe,
  size: number,
  path: string,
): Promise<Input & { columns: Column[] }> {
  const sample = await recipe.sample();
  const columns = columnsOf(sample);
  const { open, separator, close, write } = recipe.format === "csv"
    ? csvLayout(recipe, columns)
    : jsonLayout(recipe);
  const encoder = new TextEncoder();
  const texts = sample.map(write);
  const lengths = texts.map((text) => encoder.encode(text + separator).length);

  let count = size === ONCE ? sample.length : 0;
  for (let bytes = 0; bytes < size * MB; count++) bytes += lengths[count % sample.length];

  using file = Deno.createSync(path);
  const round = encoder.encode(texts.join(separator) + separator);
  writeAll(file, encoder.encode(open));
  let left = count;
  for (; left > sample.length; left -= sample.length) writeAll(file, round);
  writeAll(file, encoder.encode(texts.slice(0, left).join(separator) + close));
  return { path, bytes: file.statSync().size, count, columns };
}

interface Layout {
  open: string;
  separator: string;
  close: string;
  write(row: Row): string;
}

function jsonLayout({ format, indent }: Recipe): Layout {
  if (format === "ndjson") {
    return { open: "", separator: "\n", close: "\n", write: (row) => JSON.stringify(row) };
  }
  const lineEnd = indent ? "\n" : "";
  return {
    open: `[${lineEnd}`,
    separator: `,${lineEnd}`,
    close: `${lineEnd}]`,
    // Inside an array of its own, a record gets the indentation that it has in the whole file.
    write: (row) =>
      JSON.stringify([row], null, indent).slice(1 + lineEnd.length, -1 - lineEnd.length),
  };
}

function csvLayout({ quoteAll }: Recipe, columns: Column[]): Layout {
  function line(cells: string[]): string {
    return cells
      .map((cell) => quoteAll || /[",\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)
      .join(",");
  }
  return {
    open: `${line(columns.map(({ name }) => name))}\n`,
    separator: "\n",
    close: "\n",
    write: (row) => line(columns.map(({ keys }) => cellText(valueAt(row, keys)))),
  };
}
