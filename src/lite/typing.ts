/** A column is number, boolean or JSON only if every cell in it is. Otherwise it keeps its text. */
import { looksBoolean, looksJson, looksNumber, toNumber } from "./cell.ts";
import { lacking } from "./error.ts";
import { isQuoted, trimmed, unquote } from "./rows.ts";

/** Reads a cell that is not empty. */
type Reader = (text: string) => unknown;

/** `1.234` and `1,234` may have a decimal mark, or a group of thousands. */
const DOUBTFUL = /^-?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^-?[1-9]\d{0,2}(\.\d{3}){1,2}(\.\d{3}|,\d+)$/;

/** The text of a cell, without the spaces that may stand around a value. */
export function valueText(cell: string): string {
  return isQuoted(cell) ? unquote(cell) : trimmed(cell);
}

/**
 * The reader for each column, or undefined for a column of text. Quotes make text, unless the file
 * `quotesAll` its cells.
 */
export function readersFor(
  columns: string[][],
  delimiter: string,
  quotesAll: boolean,
): (Reader | undefined)[] {
  const isBare = (cell: string) => quotesAll || !isQuoted(cell);
  const all = (cells: string[], test: (text: string, cell: string) => boolean) =>
    cells.some(valueText) && cells.every((cell) => {
      const text = valueText(cell);
      return text === "" || test(text, cell);
    });

  /** For each column of numbers, those that have a mark. */
  const decimals = columns.map((cells) =>
    all(cells, (text, cell) => isBare(cell) && looksNumber(text))
      ? cells.filter((cell) => /[.,]/.test(cell)).map(valueText)
      : undefined
  );
  const proves = (mark: string, texts?: string[]) =>
    !!texts?.some((text) => text.includes(mark) && !DOUBTFUL.test(text));
  const proven = [".", ","].filter((mark) => decimals.some((texts) => proves(mark, texts)));
  // Semicolons, and numbers such as 1.700.000, come from places where 330.000 is a town's population.
  const isInDoubt = delimiter === ";" ||
    columns.some((cells, i) => !decimals[i] && cells.some((cell) => GROUPED.test(valueText(cell))));
  const fileMark = proven.length === 1 ? proven[0] : isInDoubt ? "" : ".";

  return columns.map((cells, column) => {
    const texts = decimals[column];
    if (texts) {
      const mark = texts[0]?.includes(",") ? "," : ".";
      const isSure = texts.length === 0 || mark === fileMark || proves(mark, texts);
      if (!isSure || !texts.every((text) => text.includes(mark))) return undefined;
      return mark === "," ? toNumber : Number;
    }
    if (all(cells, (text, cell) => isBare(cell) && looksBoolean(text))) {
      return (text) => /^t/i.test(text);
    }
    // JSON may need its quotes. It is text only if no cell did.
    const mayBeJson = (cell: string) =>
      valueText(cell) !== "" &&
      (isBare(cell) || cell.includes(delimiter) || /["\r\n]/.test(unquote(cell)));
    return all(cells, isJson) && cells.some(mayBeJson) ? fromJson : undefined;
  });
}

/** Refuses where the full import would round an integer and warn, because nobody could hear. */
function fromJson(text: string): unknown {
  return JSON.parse(text, (_, value) => {
    if (typeof value !== "number" || Math.abs(value) < 2 ** 53) return value;
    throw lacking("invalid-value", "a number past 2^53 in JSON");
  });
}

function isJson(text: string): boolean {
  try {
    return looksJson(text) && !!JSON.parse(text);
  } catch {
    return false;
  }
}
