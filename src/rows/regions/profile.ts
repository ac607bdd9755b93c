/** What the records of a table are like, and how well another row fits them. */
import { countOf, DATE, EMPTY, isNames, NUMBER, type RowSummary, TEXT } from "./summary.ts";

export interface ColumnProfile {
  /** The look of most of its cells. */
  readonly look: number;
  /** Whether every record has text or a value in it. */
  readonly isFull: boolean;
  /** The length of its longest text. */
  readonly longest: number;
}

export interface Profile {
  /** How many cells most records have, and how many there are up to the last that any fills. */
  readonly count: number;
  readonly reach: number;
  readonly columns: readonly ColumnProfile[];
  /** How many columns hold values. */
  readonly typed: number;
}

/** Words that name a sum, in the languages that most exports come in. */
const TOTAL_WORDS = "(?:grand |sub-?|zwischen|end)?(?:tota(?:l[ei]?|ls|al|ux)|sum(?:m[ae]|a)?|" +
  "(?:ins)?gesamt(?:summe|betrag)?|i alt|yhteensä|razem|celkem|összesen|toplam|итого|всего)|" +
  "\\p{sc=Han}*[合总總小][计計]\\p{sc=Han}*|합계";
export const TOTAL = /* @__PURE__ */ new RegExp(`(?<!\\p{L})(?:${TOTAL_WORDS})(?!\\p{L})`, "iu");

const ONLY_TOTAL = /* @__PURE__ */ new RegExp(`^\\P{L}*(?:${TOTAL_WORDS})(?:\\P{L}*|:.*)$`, "iu");
const BALANCE =
  /balance|saldo|solde\b|kontostand|остаток|(?:initial|final) amount|^(?:average|mean|count)$/i;

/** Whether a label says "total" and nothing else. */
export function isBareTotal(label: string): boolean {
  return ONLY_TOTAL.test(label);
}

export function hasBalanceWord(row: RowSummary): boolean {
  return BALANCE.test(row.cells[labelOf(row)] ?? "");
}

/** The column of the first text in a row, or -1. */
export function labelOf({ looks }: RowSummary): number {
  return looks.indexOf(TEXT);
}

export function hasTotalWord(row: RowSummary): boolean {
  return TOTAL.test(row.cells[labelOf(row)] ?? "");
}

/** The number of cells of the rows that hold most of the text. */
export function commonCount(rows: readonly RowSummary[]): number {
  const masses = new Map<number, number>();
  for (const { cells: { length }, filled, weight } of rows) {
    // One long row does not outweigh several short ones.
    const known = masses.get(length);
    masses.set(length, known === undefined ? 1 - 1 / (filled + 1) : known + (filled - 1) * weight);
  }
  return [...masses].sort((a, b) => b[1] - a[1])[0]?.[0] ?? 0;
}

/** The profile of the majority of some rows. They may start with a header, and end with a total. */
export function profileOf(block: readonly RowSummary[]): Profile {
  const first = block.findIndex((row, i) =>
    row.values > 0 && !isNames(row) &&
    !(block[i + 1]?.values === 0 && block[i + 1].filled > row.filled)
  );
  const orAll = (rows: readonly RowSummary[], test: (row: RowSummary) => boolean) =>
    rows.some(test) ? rows.filter(test) : rows;
  let rows = orAll(
    block.slice(Math.max(first, 0)),
    (row) =>
      row.filled > 1 && !(row.looks[0] <= TEXT && (hasTotalWord(row) || hasBalanceWord(row))),
  );
  const median = rows.map(({ filled }) => filled).sort((a, b) => a - b)[rows.length >> 1];
  rows = rows.filter(({ filled }) => 3 * filled >= median);
  const count = commonCount(rows.toReversed());
  rows = rows.filter(({ cells }) => cells.length === count);
  const columns = Array.from({ length: count }, (_, i): ColumnProfile => {
    const [texts, numbers, dates] = [TEXT, NUMBER, DATE].map((look) =>
      countOf(rows, ({ looks }) => looks[i] === look)
    );
    // The last row may be a total, which leaves gaps and is long.
    const sure = rows.length > 1 ? rows.slice(0, -1) : rows;
    const look = numbers + dates > texts
      ? dates > numbers ? DATE : NUMBER
      : texts > 0
      ? TEXT
      : EMPTY;
    return {
      look,
      isFull: sure.every(({ looks }) => looks[i] >= TEXT),
      longest: Math.max(...sure.map(({ cells, looks }) => looks[i] === look ? cells[i].length : 0)),
    };
  });
  const reach = Math.max(...rows.map(({ reach }) => reach));
  return { count, reach, columns, typed: countOf(columns, ({ look }) => look > TEXT) };
}

/** In how many columns of values a row has a value, and in how many it has text. */
export function compare(
  { looks }: RowSummary,
  { columns }: Profile,
): [hits: number, misses: number] {
  return [
    countOf(columns, ({ look }, i) => look > TEXT && looks[i] > TEXT),
    countOf(columns, ({ look }, i) => look > TEXT && looks[i] === TEXT),
  ];
}

/** Whether a row is plainly one of the records, by its width, its fullness and its types. */
export function fits(row: RowSummary, profile: Profile): boolean {
  const { count, reach, columns, typed } = profile;
  const [hits, misses] = compare(row, profile);
  const gaps = countOf(columns, ({ isFull }, i) => isFull && !row.looks[i]);
  return row.filled > 1 && 3 * row.cells.length > 2 * reach && row.reach <= count + count / 4 &&
    2 * gaps < row.filled && (typed === 0 || hits > misses);
}
