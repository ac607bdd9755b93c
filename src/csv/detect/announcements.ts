/** What the first lines say outright: a Markdown fence, a `sep=` line, or that it is no CSV. */
import { RowstreamError } from "../../text/error.ts";
import type { InputWindow } from "../../text/window.ts";
import type { Dialect } from "../dialect.ts";

/** A fence starts within this many bytes. */
const MAX_PROSE = 1024;
/** A fence at the start, or one that names its language after a few lines of prose. */
const FENCE = /^(?:\s*```[\w-]*|[^"`]*?[\r\n]```[ct]sv)[ \t]*(?:\r\n?|\n)/i;
const SEP_LINE = /^(?:sep=([^\r\n"])|"sep=([^\r\n"])")[,;\t]*(?:\r\n?|\n)/i;

const OTHER_FORMATS = /^\s*(?:((?:\[\s*)?\{\s*"[^"\n]*"\s*:)|<(?:!doctype |html|\?xml ))/i;

/** No header starts as JSON or a web page does, but almost any text can be read as CSV. */
export function refuseOtherFormats(window: InputWindow): void {
  const match = OTHER_FORMATS.exec(window.text(0, Math.min(window.length, 128)));
  if (match === null) return;
  throw new RowstreamError(
    "invalid-csv",
    `Input is ${match[1] ? "JSON" : "HTML or XML"}, not CSV`,
    { line: 1 },
    (option) => `Set ${option("delimiter")} if it is CSV after all`,
  );
}

/** What the lines that announce a table say. */
export function readAnnouncements(window: InputWindow): Partial<Dialect> {
  const start = window.text(0, Math.min(window.length, MAX_PROSE));
  const fence = start.includes("```") ? FENCE.exec(start)?.[0] ?? "" : "";
  const [line = "", bare, quoted] = SEP_LINE.exec(start.slice(fence.length)) ?? [];
  if (fence === "" && line === "") return {};
  const skipLines = (fence + line).match(/\r\n?|\n/g)!.length;
  return { skipLines, isFenced: fence !== "", ...line && { delimiter: bare ?? quoted } };
}
