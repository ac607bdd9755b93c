import type { CsvInputOptions } from "../../csv/read/options.ts";

/** The options of CSV that also apply to a sheet, where a line is a row. */
export const SHARED_WITH_CSV = [
  "auto",
  "table",
  "skipLines",
  "header",
  "headerRows",
  "unitRows",
  "dropLines",
  "emptyRecords",
  "types",
  "nullText",
  "empty",
  "trim",
  "decimal",
  "dateOrder",
  "limit",
] as const;

/** How a workbook becomes rows of typed cells. */
export type SheetOptions = SheetChoice & Pick<CsvInputOptions, typeof SHARED_WITH_CSV[number]>;

/** Which part of a workbook is read. */
export interface SheetChoice {
  /**
   * The sheet to read, by its name or its number from 1.
   * @default the first visible sheet that has cells and is no cover
   */
  sheet?: string | number;
}
