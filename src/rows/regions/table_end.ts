/**
 * Tells the records of a body from the totals, notes and further tables among and below them.
 *
 * A row that fits is a record at once. Any other is held until a later row shows where it stands:
 * between records, where only strong evidence drops it, or below the last one. A row is never
 * dropped for being sparse alone, or for its name alone.
 */
import { splitAmount, toJsonNumber } from "./amounts.ts";
import {
  compare,
  fits,
  hasBalanceWord,
  hasTotalWord,
  isBareTotal,
  labelOf,
  type Profile,
} from "./profile.ts";
import { countOf, DATE, EMPTY, isNames, NUMBER, type RowSummary, TEXT } from "./summary.ts";

/** `"header"` is the table's own header again, and `"beyond"` is any row from the next table on. */
export type Role = "record" | "total" | "note" | "header" | "beyond";

/** What {@link TableEnd} has to know of a table. */
export interface Body {
  readonly profile: Profile;
  /** The rows of groups, names and units, and the notes above them, which joined files repeat. */
  readonly head: readonly RowSummary[];
  readonly names: RowSummary | undefined;
  /** The line at which another table is known to start, or Infinity. */
  readonly nextLine: number;
}

interface Held {
  readonly row: RowSummary;
  /** What it is between records, and what it is below the last. */
  readonly inside: Role;
  readonly below: Role;
}

/** No more rows than this are held back. */
const MAX_HELD = 200;
/** A page number, a rule, a comment or an end mark. */
const FURNITURE =
  /^\W*(?:(?:page|seite|página|pagina) \d|end of |eof$|end\W*$)|^(?:[-=_*#>~]{3}|# |#$|\\\.$)|^\(\d+ \p{L}+/iu;
/** A label with its colon, a footnote, a copyright or an address. */
const REMARK = /^[^:]{2,40}[:：](?!\d)|^[*©†]/;

export class TableEnd {
  /** Whether another table has started. */
  isOver = false;
  readonly #body: Body;
  #held: Held[] = [];
  /** For each decimal mark, the sums of the columns. They are unknown once a row was skipped. */
  #sums: number[][] | undefined = [[], []];
  #records = 0;
  #lastLabel: string | undefined;

  constructor(body: Body) {
    this.#body = body;
  }

  /** Whether rows are waiting for their roles. */
  get isHolding(): boolean {
    return this.#held.length > 0;
  }

  /** Whether it keeps no sums, holds no row, and waits for no line. */
  get isSteady(): boolean {
    return !this.#sums && !this.isHolding && !this.isOver && this.#body.nextLine === Infinity;
  }

  /** Takes the next row. Returns the roles of all rows that were waiting and of this one, or none. */
  add(row: RowSummary): Role[] {
    const { profile, names, nextLine } = this.#body;
    const held = this.#held;
    const last = held.at(-1);
    this.isOver ||= row.line >= nextLine;
    if (this.isOver) return [...this.finish(), "beyond"];
    if (last && this.#startsTable(last.row, row)) {
      this.isOver = true;
      held.pop();
      return [...this.finish(), "beyond", "beyond"];
    }
    if (names && isSame(row, names)) return [...this.finish(true), "header"];
    const judged = this.#judge(row, last);
    held.push(judged);
    const isPlain = judged.below === "record" && fits(row, profile) &&
      !(isNames(row) && (row.followsBlank || row.reach > profile.count) && profile.typed === 0);
    if (judged.below === "record") this.#count(row);
    if (!isPlain && held.length < MAX_HELD) return [];
    this.#held = [];
    return held.map(({ inside }) => inside);
  }

  /** Says that plain records go by unseen from now on, so that no total can be checked by its sum. */
  skip(): void {
    this.#sums = undefined;
  }

  /** Whether a row would be no record if it were the last. It changes nothing. */
  doubts(row: RowSummary): boolean {
    return this.#judge(row, undefined).below !== "record";
  }

  /** The roles of the rows that are waiting when the input ends. */
  finish(isBeforeHeader = false): Role[] {
    const held = this.#held;
    this.#held = [];
    if (isBeforeHeader && this.#sums) this.#sums = [[], []];
    // Joined files repeat their titles, with other dates in them.
    const isTitle = ({ cells }: RowSummary) =>
      isBeforeHeader && this.#body.head.some((row) => stem(row.cells) === stem(cells));
    return held.map(({ row, below }) => isTitle(row) ? "note" : below);
  }

  #judge(row: RowSummary, last: Held | undefined): Held {
    const { profile, head } = this.#body;
    const { columns, reach } = profile;
    const { cells, looks, filled, followsBlank } = row;
    const as = (below: Role, isSure = false): Held => ({
      row,
      below,
      inside: isSure ? below : "record",
    });
    const [hits, misses] = compare(row, profile);
    const isFit = fits(row, profile);
    const at = labelOf(row);
    const label = cells[at] ?? "";
    const isInValues = columns[at]?.look > TEXT;
    const gaps = countOf(columns, ({ isFull }, i) => isFull && !(looks[i] >= TEXT));
    // A date, or a number at the left, is what identifies a record.
    const keys = columns.map(({ look, isFull }, i) =>
      isFull && (look === DATE || (look === NUMBER && i === 0))
    );
    const hasKey = keys.some((isKey, i) => isKey && looks[i] === columns[i].look);
    const lacksKey = !hasKey && keys.includes(true);
    const isInFooter = last !== undefined && last.below !== "record";
    if (!isFit && head.some((other) => isSame(row, other))) return as("note", true);

    // A label that the record above has too names a group, even if it is "Total".
    if (!hasKey && (lacksKey || (row.values > 0 && label !== this.#lastLabel))) {
      const isNamed = hasTotalWord(row) || (lacksKey && cells.some(isBareTotal));
      const isApart = followsBlank || isInFooter;
      if ((isNamed || hasBalanceWord(row)) && lacksKey && (isInValues || gaps > 1 || isApart)) {
        return as("total", isInValues);
      }
      const sums = isNamed || lacksKey || at < 0 ? this.#matchSums(row) : 0;
      const isBare = isBareTotal(label);
      const isTotal = isNamed
        ? sums > 0 && (isBare || gaps > 0 || sums > 1) ||
          (isBare &&
            (lacksKey || isApart || gaps > 1 || /^(?:sub|grand)/i.test(label) ||
              this.#isLarge(row)))
        : sums > 0 && this.#records > 1 && gaps > 0 && (at < 0 || isInValues);
      if (isTotal) return as("total", isNamed && lacksKey);
    }
    if (isFit || reach < 2) return as("record");
    if (isInFooter && !(hasKey && cells.length === profile.count && misses === 0)) {
      return as("note", hits === 0 && last.inside !== "record" && (misses > 0 || filled === 1));
    }
    const first = looks.findIndex((look) => look > EMPTY);
    const isNarrow = cells.length < reach;
    const isLong = label.length > 2 * (columns[at]?.longest ?? 0) + 16;
    // A sentence that its commas have cut into cells.
    if (lacksKey && isLong && isInValues && at === 0 && misses > hits + 1) return as("note");
    if (hasKey || (filled > 2 && 2 * filled > reach && !followsBlank)) return as("record");
    if (filled === 1 && FURNITURE.test(cells[first])) return as("note", true);
    if (/^#/.test(cells[0]) && (isNarrow || isInValues)) return as("note", true);
    // One word among numbers may be a code.
    const isCode = !/\s/.test(label) &&
      (/\d/.test(label) || (!isNarrow && columns[at]?.look === NUMBER));
    if (filled === 1 && isInValues && !isCode) {
      return as("note", gaps > 0 || isNarrow);
    }
    const isRemark = REMARK.test(label) ||
      (isLong && (filled === 1 || isNarrow || isInValues || followsBlank));
    // A statement's balances stand in columns of their own.
    if (lacksKey && gaps > 3 && looks.every((look, i) => !look || !columns[i]?.look)) {
      return as("note", true);
    }
    const isNote = followsBlank
      ? isNarrow || misses > 0 || isRemark || lacksKey || (hits === 0 && label.includes(" "))
      : (isRemark || (isNarrow && isInValues && hits === 0)) && at === 0 &&
        (hits === 0 || isInValues) && (gaps > 0 || misses > 0);
    return as(
      isNote ? "note" : "record",
      isNote && isNarrow && hits === 0,
    );
  }

  /** Whether `names` is the header of another table, of which `next` is the first record. */
  #startsTable(names: RowSummary, next: RowSummary): boolean {
    const { profile } = this.#body;
    const isOtherWidth = names.cells.length !== profile.count;
    if (!isNames(names) || next.filled < 2 || next.reach > names.cells.length) return false;
    if (2 * names.filled <= next.reach || next.cells.length < names.reach) return false;
    if (this.#repeatsNote(names)) return false;
    const before = this.#held.at(-2);
    const isApart = names.followsBlank || (before !== undefined && before.below !== "record");
    const hasContrast = next.looks.some((look, i) => look > TEXT && names.looks[i] > EMPTY);
    if (!hasContrast) {
      return names.followsBlank && isOtherWidth && next.cells.length === names.cells.length;
    }
    // Sections of a report follow each other without a gap, each in a width of its own.
    const isSection = isOtherWidth && names.filled === next.cells.length && names.filled > 2 &&
      next.looks.some((look, i) => look > TEXT && profile.columns[i]?.look === TEXT);
    if (isSection) return true;
    const isMisfit = compare(names, profile)[1] > 0 || profile.typed === 0;
    return isApart
      ? isMisfit || isOtherWidth
      : isMisfit && !fits(next, profile) && (isOtherWidth || compare(next, profile)[1] > 0);
  }

  /** Whether a row starts as one of the details above the header does, as in files that were joined. */
  #repeatsNote({ cells, filled }: RowSummary): boolean {
    const { head, names, profile } = this.#body;
    return filled < profile.reach &&
      head.some((row) =>
        row !== names && row.cells[0] === cells[0] && row.cells.length === cells.length
      );
  }

  #count(row: RowSummary): void {
    this.#lastLabel = row.cells[labelOf(row)];
    this.#records++;
    for (const [mark, sums] of this.#sums?.entries() ?? []) {
      for (const [i, look] of row.looks.entries()) {
        if (look === NUMBER) sums[i] = (sums[i] ?? 0) + (numberOf(row.cells[i], mark) || 0);
      }
    }
  }

  /** In how many columns a row has the sum of the records above it, give or take their rounding. */
  #matchSums({ cells, looks }: RowSummary): number {
    return countOf(
      cells,
      (text, i) =>
        looks[i] === NUMBER &&
        this.#sums?.some((sums, mark) =>
          sums[i] && Math.abs(numberOf(text, mark) / sums[i] - 1) < 0.001
        ),
    );
  }

  /** Where the sums are unknown: whether a row has a number longer than any in its column. */
  #isLarge({ cells, looks }: RowSummary): boolean {
    return !this.#sums &&
      this.#body.profile.columns.some(({ longest }, i) =>
        looks[i] === NUMBER && cells[i].length > longest
      );
  }
}

/** NaN if the text is no number with the first or second of the decimal marks. */
function numberOf(text: string, mark: number): number {
  const amount = splitAmount(text);
  return Number(amount && toJsonNumber(amount, mark ? "," : "."));
}

function isSame(a: RowSummary, b: RowSummary): boolean {
  return a.reach === b.reach && a.cells.every((text, i) => text === (b.cells[i] ?? ""));
}

function stem(cells: readonly string[]): string {
  return cells.find(Boolean)!.slice(0, 6);
}
