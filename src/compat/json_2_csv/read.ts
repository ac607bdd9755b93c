import { givenDialect } from "../../csv/dialect.ts";
import { CsvScanner } from "../../csv/read/scanner.ts";
import { Decoder } from "../../text/decoder.ts";
import { respell, RowstreamError } from "../../text/error.ts";
import { DEFAULT_LIMITS } from "../../text/limits.ts";
import { Warnings } from "../../text/warnings.ts";
import { InputWindow } from "../../text/window.ts";
import { cellReader } from "./cell_value.ts";
import { DocumentBuilder } from "./document.ts";
import { type Csv2JsonOptions, marksOf, trimName } from "./options.ts";

export function readCsv(csv: string, options: Csv2JsonOptions): object[] {
  const { field: delimiter, wrap: quote, eol } = marksOf(options);
  if (delimiter === "") throw new RowstreamError("invalid-option", "delimiter.field is empty");
  const window = new InputWindow();
  const dialect = givenDialect({ delimiter, quote, eol });
  const scanner = new CsvScanner(window, dialect, DEFAULT_LIMITS, false);
  const decoder = new Decoder(window, "utf-8", new Warnings(), () => scanner.locate(window.length));
  const valueOf = cellReader(options);
  const valueAt = (column: number) =>
    column < scanner.count ? valueOf(scanner.text(column)) : undefined;
  const documents: object[] = [];
  let names = options.headerFields;
  let builder = names && new DocumentBuilder(trimmed(names, options), undefined);

  for (const appends of [decoder.write(csv), decoder.end()]) {
    for (const _ of appends) {
      while (nextRow(scanner)) {
        if (builder) {
          if (!options.headerFields) checkLength(scanner, names!.length);
          documents.push(builder.build(valueAt));
        } else {
          names = Array.from({ length: scanner.count }, (_, column) => scanner.text(column));
          builder = new DocumentBuilder(trimmed(names, options), options.keys);
        }
      }
      scanner.release();
    }
  }
  return documents;
}

function trimmed(names: readonly string[], options: Csv2JsonOptions): readonly string[] {
  return options.trimHeaderFields ? names.map(trimName) : names;
}

/** The scanner's advice names options of the native API, which this one does not have. */
function nextRow(scanner: CsvScanner): boolean {
  try {
    return scanner.next();
  } catch (error) {
    if (!(error instanceof RowstreamError)) throw error;
    error.message = respell(
      error,
      (option, ...values) =>
        `the ${option} of parseCsv${values.length > 0 ? ` to "${values.join('" or "')}"` : ""}`,
    );
    throw error;
  }
}

/** The original drops surplus cells, though they mostly mean that the others have shifted. */
function checkLength(scanner: CsvScanner, width: number): void {
  for (let column = width; column < scanner.count; column++) {
    if (scanner.text(column).trim() === "") continue;
    throw new RowstreamError(
      "row-too-long",
      `Row has ${scanner.count} cells but the header has ${width}`,
      scanner.locate(scanner.rowStart),
      () => "Quote the cells that contain the delimiter, or name every column in the header",
    );
  }
}
