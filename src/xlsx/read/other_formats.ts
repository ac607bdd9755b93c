/** Says what a file is that people take for an XLSX workbook. */
import type { RandomAccess } from "../../rows/random_access.ts";
import { decode, startsWith } from "../../text/bytes.ts";
import type { RowstreamError } from "../../text/error.ts";
import { otherFormat } from "./faults.ts";
import { type Package, readRange } from "./package.ts";
import { COMPOUND, ZIP } from "./signatures.ts";

/** Where the header of a compound file has the size of its sectors, and the start of its directory. */
const SECTOR_SHIFT = 30;
const FIRST_DIRECTORY_SECTOR = 48;
/** Enough of the directory for its first entries, whose sectors mostly follow each other. */
const DIRECTORY_SAMPLE = 8192;

/** Throws unless the file is a ZIP archive. */
export async function checkContainer(file: RandomAccess): Promise<void> {
  const header = await readRange(file, 0, 512);
  if (startsWith(header, 0, ZIP)) return;
  if (!startsWith(header, 0, COMPOUND)) {
    throw otherFormat(file.size === 0 ? "empty" : "no XLSX workbook", "Check which file it is");
  }
  const view = new DataView(header.buffer);
  const start = header.length < 512
    ? 0
    : (view.getUint32(FIRST_DIRECTORY_SECTOR, true) + 1) * 2 ** view.getUint16(SECTOR_SHIFT, true);
  // The names of its streams are in UTF-16.
  const directory = await readRange(file, start, start + DIRECTORY_SAMPLE);
  const names = decode(directory.filter((byte) => byte > 0 && byte < 0x80));
  if (/Encrypt(?:edPackage|ionInfo)|DataSpaces/.test(names)) {
    throw otherFormat("an encrypted workbook", "Open it with its password, and save it without");
  }
  throw /WordDocument|PowerPoint Document/.test(names) && !names.includes("Workbook")
    ? otherFormat("a Word or PowerPoint file", "Copy its table into a workbook")
    : otherFormat("an XLS workbook, the format of Excel 97 to 2003");
}

/** The error for an archive in which no workbook was found. */
export function notAWorkbook(archive: Package): RowstreamError {
  const has = (...paths: string[]) => paths.every((path) => archive.sizeOf(path) !== undefined);
  if (has("mimetype", "content.xml")) return otherFormat("an OpenDocument file, such as ODS");
  if (has("xl/workbook.bin")) return otherFormat("an XLSB workbook, the binary format of Excel");
  if (has("Index/Document.iwa") || has("Index.zip")) return otherFormat("an Apple Numbers file");
  if (has("word/document.xml") || has("ppt/presentation.xml")) {
    return otherFormat("a Word or PowerPoint file", "Copy its table into a workbook");
  }
  return otherFormat("a ZIP archive that holds no XLSX workbook", "Unpack it first");
}
