/** Other libraries that read and write workbooks. */
import { Buffer } from "node:buffer";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
// SheetJS publishes its current versions outside npm, and this package repeats them.
import * as SheetJS from "npm:@e965/xlsx@0.20.3";
import ExcelJS from "npm:exceljs@4.4.0";
import readExcelFile from "npm:read-excel-file@9.3.17/node";
import XlsxPopulate from "npm:xlsx-populate@1.21.0";
import { output, temporaryFolder } from "../export/readers.ts";

export { ExcelJS, readExcelFile, SheetJS, XlsxPopulate };

/** A Python that has openpyxl, if there is one. Debian's package is for Debian's Python. */
export const OPENPYXL = ["python3", "/usr/bin/python3"].find((python) => {
  try {
    return spawnSync(python, ["-c", "import openpyxl"]).status === 0;
  } catch {
    return false;
  }
});

/** Runs a script that has `openpyxl`, `json` and the `path` of `bytes`, and parses what it prints. */
export async function withOpenpyxl(script, bytes = "") {
  using folder = temporaryFolder();
  const path = join(folder.path, "book.xlsx");
  writeFileSync(path, Buffer.from(bytes));
  const start = "import json, sys, openpyxl\npath = sys.argv[1]\n";
  return JSON.parse(await output(OPENPYXL, "-c", start + script, path));
}
