import { RowstreamError } from "../../../../text/error.ts";
import type { Excerpt } from "../messages.ts";

/** Characters shown on each side of a fault, and lines shown above it. */
const REACH = 48;
const LINES_ABOVE = 2;

/** Finds a line and a column in text of any size, whose lines may have any length. */
export async function findExcerpt(
  pieces: AsyncIterable<string>,
  line: number,
  column: number,
  crEndsLine: boolean,
): Promise<Excerpt> {
  const previous = new Array<string>(Math.min(LINES_ABOVE, line - 1)).fill("");
  let before = "";
  let after = "";
  let remaining = column - 1;
  for await (const [number, text] of linesFrom(line - previous.length, pieces, crEndsLine)) {
    if (number > line || after.length > REACH) break;
    if (number < line) {
      const index = previous.length - (line - number);
      previous[index] = clip(previous[index] + text, 2 * REACH);
      continue;
    }
    let split = 0;
    for (; remaining > 0 && split < text.length; remaining--) {
      split += text.codePointAt(split)! > 0xffff ? 2 : 1;
    }
    before += text.slice(0, split);
    if (before.length > REACH) before = `…${before.slice(-REACH)}`;
    after = clip(after + text.slice(split), REACH);
  }
  return { line, column, previous, before, after };
}

function clip(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

/** The lines from number `first` on, each in one or more parts. */
async function* linesFrom(
  first: number,
  pieces: AsyncIterable<string>,
  crEndsLine: boolean,
): AsyncGenerator<[number, string]> {
  let number = 1;
  let endedInCr = false;
  try {
    for await (const piece of pieces) {
      const text = endedInCr ? piece.replace(/^\n/, "") : piece;
      if (piece !== "") endedInCr = crEndsLine && piece.endsWith("\r");
      for (const [i, part] of text.split(crEndsLine ? /\r\n?|\n/ : /\r?\n/).entries()) {
        if (i > 0) number++;
        if (number >= first) yield [number, part];
      }
    }
  } catch (error) {
    // Where the bytes stop being text, so does the excerpt.
    if (!(error instanceof RowstreamError)) throw error;
  }
}
