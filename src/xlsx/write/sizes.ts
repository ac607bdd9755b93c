/** How wide columns are, in widths of a digit, and how high rows are, in points. */

/** A date with its time shows as #### in a column that is any narrower. */
export const DATE_TIME_WIDTH = 19;
/** The most that the General format shows of a number. */
export const NUMBER_WIDTH = 12;
const MIN_WIDTH = 6;
const MAX_WIDTH = 60;
const MARGIN = 2;
/** A header is bold, and shares its cell with the button of the filter. */
const BOLD = 1.1;
const BUTTON = 2;
const LINE_HEIGHT = 15;
const MAX_HEIGHT = 409;

const FULL_WIDTH = /[\p{sc=Han}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u30ff\uff01-\uff60]/u;
const BROAD = /[\p{Lu}mw@%&]/u;

/** An estimate for the longest line of a text, since only the reader's font can tell. */
export function textWidth(text: string): number {
  let longest = 0;
  let line = 0;
  for (const character of text) {
    if (character === "\n") line = 0;
    else line += BROAD.test(character) ? 1.3 : FULL_WIDTH.test(character) ? 2 : 1;
    longest = Math.max(longest, line);
    if (longest >= MAX_WIDTH) break;
  }
  return Math.ceil(longest);
}

/** The width of a column from that of its widest cell, and from its header if it has one. */
export function columnWidth(content: number, header?: string): number {
  const name = header === undefined ? 0 : Math.ceil(textWidth(header) * BOLD) + BUTTON;
  return Math.min(Math.max(content, name, MIN_WIDTH) + MARGIN, MAX_WIDTH);
}

/** Leaves room for rows that were not measured, where a number or a date would show as ####. */
export function withRoom(content: number): number {
  return content === 0 ? DATE_TIME_WIDTH : Math.max(content, NUMBER_WIDTH);
}

/** The height of a text that wraps. Excel would work it out on opening, but LibreOffice does not. */
export function textHeight(text: string): number {
  let lines = 0;
  for (const line of text.split("\n")) lines += Math.ceil(line.length / (MAX_WIDTH - MARGIN)) || 1;
  return Math.min(lines * LINE_HEIGHT, MAX_HEIGHT);
}
