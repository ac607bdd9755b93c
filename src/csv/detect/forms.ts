/** Finds the columns of amounts and dates: those that admit one reading, and lose nothing by it. */
import {
  type DecimalMark,
  isMissingMark,
  splitAmount,
  toJsonNumber,
} from "../../rows/regions/amounts.ts";
import type { Position } from "../../text/error.ts";
import { toIsoDate } from "../date_text.ts";
import type { Cell } from "../read/cell.ts";
import type { CsvInputOptions, DateOrder } from "../read/options.ts";

/** A cell to show in a warning. */
export interface Example {
  readonly text: string;
  readonly at: Position;
}

/** Names of columns whose digits are no quantity. */
const CODE_NAME =
  /(?<!\p{L})(?:id|no|nr|zip|plz|sku|ean|ref|tel|fax|ip)(?![\p{L}.]| of)|phone|mobile|code|version|account$/iu;
/** A leading zero, more digits than a number keeps, `12e3`, or an IP address. */
const CODE = /^(?:0\d|\d{16,}$|\d+e\d+$|(?:[12]\d\d\.){3}[12]\d\d$)/i;

/** From this many numbers on, it is no chance if none has one or two digits after its separator. */
const MANY = 5;

/** The readings that suit all cells of one column, other than its plain numbers. */
export class Forms {
  /** The decimal marks and the orders of dates that are still possible. */
  marks: DecimalMark[];
  orders: DateOrder[];
  currency = "";
  /** The first cell, and the first whose value depends on the choice among those. */
  first: Example | undefined;
  firstOpen: Example | undefined;
  /** The first mark such as `n/a`. */
  firstMissing: Example | undefined;
  count = 0;
  /** Cells that the survey took for plain numbers without showing them. */
  plain = 0;
  /** Whether any date was not in ISO 8601. */
  isRewritten = false;
  #hasInteger = false;
  /** Whether any cell has what a code would not: a fraction, a minus or a currency. */
  #isQuantity = false;
  /** Whether any may be a phone number or an ordinal. */
  #mayBeCodes = false;
  #needlessQuotes = 0;
  /** The first and last fields of dates that have two digits for the year. */
  readonly #ends = [new Set<string>(), new Set<string>()];
  readonly #isGiven: boolean;
  readonly #most: number;

  /**
   * If the type `isGiven`, only the mark or order is sought, and cells of another type are ignored.
   * It looks at no more than `most` cells.
   */
  constructor({ decimal, dateOrder }: CsvInputOptions, isGiven: boolean, most: number) {
    this.#most = most;
    this.marks = decimal ? [decimal] : [".", ","];
    this.orders = dateOrder ? [dateOrder] : ["dmy", "mdy"];
    this.#isGiven = isGiven;
  }

  /** Whether further cells can change anything. */
  get isOpen(): boolean {
    return this.marks.length + this.orders.length > 0 && this.count < this.#most;
  }

  /** Takes a cell that is not null. */
  add(cell: Cell): void {
    const text = cell.text().trim();
    const example = () => ({ text, at: cell.locate() });
    if (text === "") return;
    if (isMissingMark(text)) return void (this.firstMissing ??= example());
    const amount = this.marks.length > 0 && !cell.isExcelText ? splitAmount(text) : undefined;
    const numbers = this.marks.map((mark) => amount && toJsonNumber(amount, mark));
    const isCompact = /^\d+$/.test(text);
    const dates = this.orders.map((order) => isCompact ? undefined : toIsoDate(text, order));
    const keep = <Item>(items: Item[], readings: unknown[]) =>
      this.#isGiven && !readings.some(Boolean) ? items : items.filter((_, i) => readings[i]);
    this.marks = keep(this.marks, numbers);
    this.orders = keep(this.orders, dates);
    this.count++;
    this.first ??= example();
    if ([numbers, dates].some(([a, b]) => a && b && a !== b)) this.firstOpen ??= example();
    if (dates.some(Boolean)) {
      this.isRewritten ||= !/^\d{4}-\d\d-\d\d(?:$|[T ])/.test(text);
      const [, ...ends] = /^(\d\d)\D\d\d\D(\d\d)(?!\d)/.exec(text) ?? [];
      ends.forEach((end, i) => this.#ends[i].add(end));
      // A version.
      if (/^(?:\d\.\d+|\d+\.\d)\.\d\d$/.test(text) && !this.#isGiven) this.orders = [];
    }
    if (!amount) return;
    const { sign, digits, currency } = amount;
    const hasFraction = numbers.some((number) => number?.includes("."));
    const isPadded = hasFraction && (sign !== "" || digits.startsWith("0000"));
    const isOtherCurrency = currency && currency !== (this.currency ||= currency);
    if (!this.#isGiven && (isOtherCurrency || (CODE.test(digits) && !isPadded))) this.marks = [];
    this.#hasInteger ||= /^[-−]?\d{1,3}$/.test(text);
    this.#isQuantity ||= hasFraction || currency !== "" || text[0] === "-";
    this.#mayBeCodes ||= /^(?:\+|\d{3} \d{3} \d{3}$|\d+[.-]$)/.test(text);
    if (cell.isQuoted && isCompact) this.#needlessQuotes++;
  }

  /** Whether it is a column of amounts. `quotesAll` says that quotes do not mark text in this file. */
  isAmounts(name: string, quotesAll: boolean): boolean {
    const isVaried = this.#isQuantity || this.#hasInteger || this.plain > 0;
    const isQuotedText = !quotesAll && this.plain === 0 && this.#needlessQuotes === this.count;
    // A backslash is a yen sign only before numbers with a separator, and not in `\1`.
    const isCode = this.currency
      ? this.currency === "\\" && !this.firstOpen && !this.ownMark
      : CODE_NAME.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, " "));
    return this.marks.length > 0 && this.count + this.plain > 0 && !isQuotedText && !isCode &&
      (isVaried || !this.#mayBeCodes);
  }

  isDates(name: string): boolean {
    return this.orders.length > 0 && this.count > 0 && this.plain === 0 &&
      !/version|code/i.test(name);
  }

  /** The mark that the column itself shows. */
  get ownMark(): DecimalMark | undefined {
    return this.marks.length === 1 ? this.marks[0] : undefined;
  }

  /** The decimal mark, or undefined if two are equally likely. `open` cells in the file leave it so. */
  markIn(
    name: string,
    fileMark: DecimalMark | undefined,
    delimiter: string,
    open: number,
  ): DecimalMark | undefined {
    const { ownMark, firstOpen, currency } = this;
    if (ownMark || !firstOpen || fileMark) return ownMark ?? fileMark ?? ".";
    const [asDecimals, asThousands] = firstOpen.text.includes(".")
      ? [".", ","] as const
      : [",", "."] as const;
    // Prices seldom have three decimals, and percentages and degrees seldom reach thousands.
    if (currency) return /^[$£]/.test(currency) ? "." : asThousands;
    if (/[%°]/.test(name)) return asDecimals;
    // Semicolons come from places where dots group. Elsewhere a dot is a decimal point.
    if (asDecimals === "." && delimiter !== ";") return ".";
    // Decimals would be written for all numbers, or else would not always be three.
    const hasSmall = this.#hasInteger || this.plain > 0;
    const isGrouped = delimiter === ","
      ? hasSmall || open >= MANY || /[\p{Sc}元円원]/u.test(name)
      : hasSmall && this.count + this.plain >= MANY;
    return isGrouped ? asThousands : undefined;
  }

  /** The order of the dates, or undefined if the column does not show it. */
  get order(): DateOrder | undefined {
    const [starts, ends] = this.#ends;
    // In 21.04.08 and 21.04.09, the day may be what changes.
    if (starts.size === 1 && ends.size > 1) return undefined;
    return this.orders.length === 1 || !this.firstOpen ? this.orders[0] : undefined;
  }
}
