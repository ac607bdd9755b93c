/** How the files start that may be workbooks. */
import { startsWith } from "../../text/bytes.ts";

export const ZIP: Uint8Array = /* @__PURE__ */ Uint8Array.of(0x50, 0x4b, 3, 4);
/** The container of Office before 2007, which also wraps every encrypted workbook (MS-CFB). */
export const COMPOUND: Uint8Array = /* @__PURE__ */ Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0);

/** Whether the first bytes of a file are those of a workbook, readable or not. */
export function looksLikeWorkbook(start: Uint8Array): boolean {
  return startsWith(start, 0, ZIP) || startsWith(start, 0, COMPOUND);
}
