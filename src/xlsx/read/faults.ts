/** The errors for files that are no workbook that can be read. */
import { RowstreamError } from "../../text/error.ts";

const SAVE_AS = "Save it as XLSX or CSV";

export function damaged(cause: string): RowstreamError {
  const advice = () => "Open it in a spreadsheet program, and save it again";
  return new RowstreamError("invalid-encoding", `The workbook is damaged: ${cause}`, {}, advice);
}

/** `what` is the kind of file that was found instead. */
export function otherFormat(what: string, advice = SAVE_AS): RowstreamError {
  return new RowstreamError("invalid-encoding", `Input is ${what}`, {}, () => advice);
}
