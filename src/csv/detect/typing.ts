/** Decides the type of each column from the rows of the look-ahead. */
import type { BigNumbers } from "../../json/values/numbers.ts";
import type { JsonValidator } from "../../json/scan/validator.ts";
import { splitAmount, toJsonNumber } from "../../rows/regions/amounts.ts";
import { type Advice, type Position, show } from "../../text/error.ts";
import type { Warnings } from "../../text/warnings.ts";
import type { Cell } from "../read/cell.ts";
import {
  BOOLEAN_WORD,
  BRACKETED,
  classify,
  CODE,
  COMMA_DECIMAL,
  DECIMAL,
  INTEGER,
  TEXT,
} from "../cell_type.ts";
import { type DecimalMark, isBigInteger, isGrouped } from "../number_text.ts";
import type { CsvInputOptions } from "../read/options.ts";
import type { Example } from "./forms.ts";

/** Only a reader of records has `bigNumbers`. */
export type TypingOptions = CsvInputOptions & { bigNumbers?: BigNumbers };

/** `"empty"` is a column of which the look-ahead showed nothing. */
export type FoundType = "string" | "number" | "boolean" | "json" | "empty";

/** With this many more texts than typed cells, a column is text and nobody will wonder why. */
const PLAINLY_TEXT = 32;

/** What the cells of one column look like. */
export class Tally {
  /** Whether further cells can change nothing. */
  isSettled = false;
  /** Whether all that matters is if the column has any cell. */
  isIdle = false;
  numbers = 0;
  booleans = 0;
  json = 0;
  texts = 0;
  /** Numbers and booleans in quotes, and JSON in quotes that it did not need. */
  quoted = 0;
  /** For each mark: whether a number had it, and whether it could only be a decimal mark there. */
  readonly has = { ".": false, ",": false };
  readonly proves = { ".": false, ",": false };
  /** Whether it has a number such as `1.700.000` or `1.234,5`, whose dots cannot mark decimals. */
  groupsByDots = false;
  /** Whether any text differs from the first, and whether any is quoted. */
  hasOtherTexts = false;
  hasQuotedTexts = false;
  firstText: Example | undefined = undefined;
  firstQuoted: Example | undefined = undefined;
  firstDoubtful: Example | undefined = undefined;
  /** A number that holds the delimiter, so that its quotes do not show whether it is text. */
  firstForced: Example | undefined = undefined;

  get isEmpty(): boolean {
    return !this.isSettled && this.numbers + this.booleans + this.json + this.texts === 0;
  }

  /** Counts a cell that is not empty. */
  add(cell: Cell, { decimal, bigNumbers }: TypingOptions, validator: JsonValidator): void {
    let type = classify(cell.source.bytes, cell.start, cell.end);
    if (type === BRACKETED && !validator.accepts(cell)) type = TEXT;
    if (type === CODE && bigNumbers === "bigint" && isBigInteger(cell.text())) type = INTEGER;
    if (type === CODE) return void (this.isSettled = true);
    if (type === BOOLEAN_WORD) this.booleans++;
    else if (type === BRACKETED) this.json++;
    else if (type === INTEGER || this.#isNumber(cell, type, decimal)) this.numbers++;
    else {
      this.firstText ??= example(cell);
      this.hasOtherTexts ||= cell.text() !== this.firstText.text;
      this.hasQuotedTexts ||= cell.isQuoted;
      this.isSettled = ++this.texts > PLAINLY_TEXT + this.numbers + this.booleans;
      return;
    }
    if (!cell.isQuoted) return;
    if (!cell.needsQuotes()) {
      this.quoted++;
      this.firstQuoted ??= example(cell);
    } else if (type !== BRACKETED && !decimal) this.firstForced ??= example(cell);
  }

  #isNumber(cell: Cell, type: number, decimal: DecimalMark | undefined): boolean {
    const mark = type === DECIMAL ? "." : type === COMMA_DECIMAL ? "," : undefined;
    if (mark && (decimal ? mark === decimal : this.proves[mark])) return true;
    if (!mark && !cell.startsLikeNumber()) return false;
    const text = cell.text();
    if (mark && !text.includes(mark)) return true;
    if (decimal) return isGrouped(text, decimal);
    const isDoubtful = isGrouped(text, ".") || isGrouped(text, ",");
    if (isDoubtful) this.firstDoubtful ??= example(cell);
    if (mark) {
      this.has[mark] = true;
      this.proves[mark] ||= !isDoubtful;
    } else if (isDoubtful) {
      this.has["."] = this.has[","] = true;
      this.groupsByDots ||= isGrouped(text, ",") && !/^(?:[12]\d\d\.){3}[12]\d\d$/.test(text);
    }
    return mark !== undefined || isDoubtful;
  }
}

function example(cell: Cell): Example {
  return { text: cell.text(), at: cell.locate() };
}

/** The decimal mark of a file: the one that its columns of numbers prove, if only one is. */
export function provenMark(tallies: readonly Tally[], quotesAll: boolean): DecimalMark | undefined {
  const numeric = tallies.filter((tally) =>
    !tally.isSettled && tally.texts === 0 &&
    (quotesAll || (tally.quoted === 0 && !tally.firstForced))
  );
  const [dot, comma] = [".", ","].map((mark) =>
    numeric.some(({ proves }) => proves[mark as DecimalMark])
  );
  return dot === comma ? undefined : dot ? "." : ",";
}

/**
 * The type of a column and its decimal mark, with a warning if it is text that nearly was not.
 * `isAmounts` says that `auto` would make numbers of it.
 */
export function decide(
  name: string,
  tally: Tally,
  fileMark: DecimalMark | undefined,
  quotesAll: boolean,
  isAmounts: boolean,
  warnings: Warnings,
): { type: FoundType; mark: DecimalMark; wasReported?: boolean } {
  const { numbers, booleans, json, texts, has, proves } = tally;
  const mark = has[","] ? "," : has["."] ? "." : fileMark ?? ".";
  const asText = { type: "string", mark } as const;
  const typed = Math.max(numbers, booleans, json);
  const quoted = quotesAll ? 0 : tally.quoted;
  if (tally.isEmpty) return { type: "empty", mark };
  if (tally.isSettled || typed === 0 || quoted >= typed) return asText;
  const type = typed === numbers ? "number" : typed === booleans ? "boolean" : "json";
  const warn = (code: "mixed-types" | "ambiguous", why: string, at: Position, advice: Advice) => {
    warnings.sendForColumn(
      code,
      code,
      name,
      `Column ${show(name)} stays text, because ${why}`,
      at,
      advice,
    );
    return { ...asText, wasReported: true };
  };

  if (typed < numbers + booleans + json + texts || (quoted > 0 && type !== "json")) {
    if (typed < texts) return asText;
    const { text, at = {} } = tally.firstText ?? tally.firstQuoted ?? {};
    const odd = text === undefined ? "other types" : tally.firstText ? show(text) : "quoted text";
    const mayBeNull = tally.firstText && !tally.hasOtherTexts &&
      (quotesAll || !tally.hasQuotedTexts) && /^(#|\D*$)/.test(text!);
    const advice: Advice = (option) =>
      `Set ${mayBeNull ? `${option("nullText", text!)} if that means nothing, or ` : ""}` +
      (isAmounts
        ? `${option("auto", true)} to read the numbers`
        : `${option("types", "string")} to keep all cells as text`);
    return warn(
      "mixed-types",
      `it has ${odd} among ${type === "json" ? "JSON" : `${type}s`}`,
      at,
      advice,
    );
  }
  const isSure = !has[mark] || proves[mark] || mark === fileMark;
  const forced = quotesAll ? undefined : tally.firstForced;
  if (type !== "number" || (isSure && !forced && !(has["."] && has[","]))) return { type, mark };
  const { text = "", at = {} } = tally.firstDoubtful ?? forced ?? {};
  if (!text || (proves["."] && proves[","])) {
    const advice: Advice = (option) => `Set ${option("types", "string")} to keep all cells as text`;
    return warn("ambiguous", "it has both decimal points and decimal commas", at, advice);
  }
  // `2,53` has no group of thousands, and `1,234,567` no decimals.
  const amount = splitAmount(text);
  const marks = ([".", ","] as const).filter((mark) =>
    !proves[mark === "." ? "," : "."] && amount && toJsonNumber(amount, mark)
  );
  const why = marks.length > 1
    ? `the separator in ${show(text)} could mark decimals or thousands`
    : marks[0] && isGrouped(text, marks[0])
    ? `the separators in ${show(text)} group thousands`
    : `${show(text)} is in quotes`;
  return warn(
    "ambiguous",
    why,
    at,
    (option) => `Set ${marks.length > 0 ? option("decimal", ...marks) : option("types", "string")}`,
  );
}
