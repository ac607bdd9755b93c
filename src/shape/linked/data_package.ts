/** The names of the files of linked tables, and the Frictionless descriptor that goes with them. */
import type { CsvFormatOptions } from "../../csv/write/options.ts";
import type { LinkedTable } from "./schema.ts";

/** In UTF-16 units. At three bytes each it fits any file system, with room for a suffix. */
const MAX_NAME = 72;
const RESERVED = /^(?:con|prn|aux|nul|com\d|lpt\d|datapackage)(?=\.|$)/i;

/** For each text a name that is valid for a file anywhere, and unique even where case is ignored. */
export function fileNames(wanted: readonly string[]): string[] {
  return unique(wanted.map((name) =>
    name.slice(-MAX_NAME).toWellFormed().normalize()
      .replace(/[\p{Cc}\p{Bidi_Control}/\\:*?"<>|]|^[.\s-]|[.\s]$|\.(?=\.)/gu, "_")
      .replace(RESERVED, "$&_") || "_"
  ));
}

function unique(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let own = name;
    for (let n = 2; taken.has(own.toLowerCase()); n++) own = `${name}-${n}`;
    taken.add(own.toLowerCase());
    return own;
  });
}

/** The text of `datapackage.json`. `files` has the paths of each table's files. */
export function dataPackage(
  tables: readonly LinkedTable[],
  files: readonly (readonly string[])[],
  { delimiter = ",", quote = '"', escape = quote, decimal = ".", nullText = "", header }:
    & CsvFormatOptions
    & { header?: unknown },
): string {
  const names = unique(
    tables.map(({ name }) => name.toLowerCase().replace(/[^a-z\d._-]+/g, "_") || "_"),
  );
  const resources = tables.map((table, i) => ({
    name: names[i],
    title: table.name,
    path: files[i].length === 1 ? files[i][0] : files[i],
    profile: "tabular-data-resource",
    format: "csv",
    mediatype: "text/csv",
    encoding: "utf-8",
    dialect: {
      delimiter,
      quoteChar: quote,
      doubleQuote: escape === quote,
      ...escape !== quote && { escapeChar: escape },
      header: header !== false,
    },
    schema: {
      fields: table.columns.map(({ name, type, fields }) => ({
        name,
        type,
        ...table.parent && fields?.[0] === table.field &&
          { description: "The element itself, if it has no keys" },
        ...type === "number" && decimal !== "." && { decimalChar: decimal },
      })),
      missingValues: [nullText],
      primaryKey: ["_row"],
      ...table.parent && {
        foreignKeys: [{
          fields: ["_parent"],
          reference: { resource: names[tables.indexOf(table.parent)], fields: ["_row"] },
        }],
      },
    },
  }));
  return `${JSON.stringify({ profile: "tabular-data-package", resources }, null, 2)}\n`;
}
