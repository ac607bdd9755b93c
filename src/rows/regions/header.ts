/** Finds the rows that name the columns of a body, and joins them. */
import { compare, type Profile } from "./profile.ts";
import {
  countOf,
  EMPTY,
  isLabelled,
  isNames,
  isPeriods,
  NUMBER,
  type RowSummary,
  TEXT,
} from "./summary.ts";

/** The rows above a body, as indexes. Without a header, all four are the first record's. */
export interface Head {
  /** The first row of groups. Without groups it is `header`. */
  readonly top: number;
  /** The row of names. */
  readonly header: number;
  /** The first row of units. Without units it is `body`. */
  readonly units: number;
  /** The first row that may be a record. */
  readonly body: number;
}

const MAX_GROUP_ROWS = 2;
const MAX_UNIT_ROWS = 3;
/** `[nm]`, `(kg)`, `m/s`, `°C`, `degC`, and widths or types such as `15s`. */
const UNIT =
  /^(?:[[(].*[\])]|\S{0,6}[%°/²³µ^=\p{Sc}]\S{0,6}|\d*[kmcnhMG]?(?:[mgslhAVWKJNLCF]|Pa|Hz|Wh)|\d+[dn]|deg.*|[Uu]nits?|EUR|USD|pp[mb]|sec|min|days|hours|years)$/u;

/** The head of the body whose first plain record is `seed`. It lies at or after `from`. */
export function findHead(
  rows: readonly RowSummary[],
  from: number,
  seed: number,
  profile: Profile,
): Head {
  let header = -1;
  let best = 0;
  const isSeedNames = profile.typed === 0 || (isPeriods(rows[seed]) && !isLikeNext(rows, seed));
  for (let at = isSeedNames ? seed : seed - 1; at >= from; at--) {
    const row = rows[at];
    // A record of a smaller table, above a row that is plainly a header.
    if (
      header >= 0 && 2 * row.values > row.filled && !isPeriods(row) &&
      compare(rows[header], profile)[1] > 1
    ) break;
    const isInComment = row.cells[0][0] === "#" && rows[at + 1]?.cells[0][0] === "#";
    const score = isInComment ? 0 : nameScore(row, profile, at === seed - 1, rows[at - 1]);
    // Of equals the upper one wins, because then no row is lost.
    if (score > 0 && score >= best) [header, best] = [at, score];
    if (header >= 0 && rows[at].followsBlank) break;
  }
  if (header < 0 && namesKey(rows, seed, profile)) {
    return { top: seed, header: seed, units: seed + 1, body: seed + 1 };
  }
  if (header < 0 || (header === seed && recurs(rows, seed))) {
    let body = seed;
    const isSparseRecord = (row: RowSummary) => {
      const [hits, misses] = compare(row, profile);
      return hits > misses && row.cells.length === profile.count && !isLabelled(row);
    };
    while (body > from && !rows[body].followsBlank && isSparseRecord(rows[body - 1])) body--;
    return { top: body, header: body, units: body, body };
  }

  const isAdjacent = (at: number) => at < rows.length && !rows[at].followsBlank;
  // A header of years fits its body, and so does not show where that starts.
  const limit = header === seed && profile.typed > 0 ? rows.length : seed;
  // Groups can have more names than the row below them.
  const below = rows[header + 1];
  if (
    header + 1 < limit && isAdjacent(header + 1) && isNames(below) && !isUnits(below) &&
    compare(below, profile)[1] > 1 && hasGaps(rows[header], below)
  ) header++;
  else if (
    header + 2 === seed && below.values > 0 && !below.cells[0] && nameScore(below, profile, true)
  ) header++;
  let top = header;
  while (
    top > from && header - top < MAX_GROUP_ROWS && isAdjacent(top) &&
    isGroups(rows[top - 1], rows[top], profile)
  ) top--;
  let body = header + 1;
  for (; body < limit && body - header <= MAX_UNIT_ROWS && isAdjacent(body); body++) {
    const row = rows[body];
    const [hits, misses] = compare(row, profile);
    const isRule = row.cells.every((text) => /^[-=:+ ]*$/.test(text));
    // A record with words among its numbers still has its label.
    const { look, isFull } = profile.columns[0];
    const lacksLabel = isFull && (look > TEXT ? row.looks[0] <= TEXT : row.looks[0] === EMPTY);
    const isWords = lacksLabel && (row.looks[0] === EMPTY ? row.values === 0 : misses > 2) &&
      row.looks.every((look, i) => look !== TEXT || profile.columns[i]?.look !== TEXT);
    const isUnit = hits === 0 && row.reach <= profile.count &&
      (isWords || (misses > 0 && isUnits(row)) || (body > header + 1 && misses > 1));
    if (!isRule && !isUnit) break;
  }
  return { top, header, units: header + 1, body };
}

/** The names of columns from the rows of a header: `,Sales,` over `Date,North,South`. */
export function joinNames(rows: readonly (readonly string[])[]): string[] {
  const groups = rows.slice(0, -1).map(() => "");
  return Array.from({ length: Math.max(...rows.map(({ length }) => length)) }, (_, column) => {
    const name = rows.at(-1)![column] ?? "";
    for (const level of groups.keys()) {
      const text = rows[level][column];
      // A group reaches to the next one, or to a column without a name.
      if (text || !name) groups.fill("", level)[level] = text ?? "";
    }
    const parts = [...groups, name].filter((part, i, all) => part && part !== all[i - 1]);
    if (!name) groups.fill("");
    return parts.join(".");
  });
}

/** How many columns a row gives a name of their own, or 0 if it is no header. */
function nameScore(
  row: RowSummary,
  profile: Profile,
  isNearest: boolean,
  above?: RowSummary,
): number {
  const { cells, looks, filled, values } = row;
  const { reach, columns } = profile;
  // The corner of a cross table is often empty, or all of its left side.
  const corner = columns.findIndex(({ look }, i) => look > TEXT || looks[i] !== EMPTY);
  const isCross = corner > 0 && corner + filled >= reach;
  const isOverNumbers = isCross && isNearest && looks[corner] !== columns[corner].look;
  const [hits, misses] = compare(row, profile);
  if (values > 0 && !isPeriods(row) && !isOverNumbers && (hits >= misses || 3 * values > filled)) {
    return 0;
  }
  const used = countOf(columns, ({ look }) => look > EMPTY);
  // Records may end in any number of remarks, for which the names have no room.
  const isAlone = isNearest && above?.cells.length !== cells.length;
  const share = isAlone && misses > 2 && filled === cells.length ? 0.5 : 0.75;
  const isTooNarrow = cells.length < reach - 1 && cells.length < share * reach;
  if (isTooNarrow || (isLabelled(row) && filled <= 2)) return 0;
  const isLast = filled === 1 && row.reach === reach && reach === 2;
  if (!isCross && !isLast && (filled < 2 || 2 * filled < used)) return 0;
  const names = new Set(cells.slice(0, profile.count).filter(Boolean)).size;
  const hasCorner = looks[0] === EMPTY && names === reach - 1;
  return (names + +hasCorner) * (isUnits(row) ? 0.5 : 1) *
    (row.reach > profile.count + 1 || cells.length < reach ? 0.75 : 1);
}

/** Whether a full row has a word above the values that start all rows below it: `Year,1,2,3`. */
function namesKey(rows: readonly RowSummary[], at: number, { reach }: Profile): boolean {
  const below = rows.slice(at + 1, at + 5);
  const { looks, filled, cells } = rows[at];
  return looks[0] === TEXT && filled === reach && !isLabelled(rows[at]) && below.length > 1 &&
    below.every((row) => row.looks[0] > TEXT && row.cells.length === cells.length);
}

/** Whether a cell of a row comes again and again in its column, as the name of a column does not. */
function recurs(rows: readonly RowSummary[], at: number): boolean {
  const { cells } = rows[at];
  const below = rows.slice(at + 1, at + 40).filter((row) => row.cells.join() !== cells.join());
  return cells.some((text, i) => text && countOf(below, (row) => row.cells[i] === text) > 2);
}

function isUnits({ cells, filled }: RowSummary): boolean {
  return 2 * countOf(cells, (text) => UNIT.test(text)) > filled;
}

/** Whether the next row has years and dates where this one has, so that both are records. */
function isLikeNext(rows: readonly RowSummary[], at: number): boolean {
  const next = rows[at + 1];
  return !!next && isPeriods(next) && next.looks.join() === rows[at].looks.join();
}

/** Whether `upper` leaves out or repeats a name where `lower` has one. */
function hasGaps(upper: RowSummary, lower: RowSummary): boolean {
  return lower.cells.some((text, i) =>
    text && (!upper.cells[i] || upper.cells[i] === upper.cells[i - 1])
  );
}

/** Groups stand over several columns each. A title stands at the left, or over unlike columns. */
function isGroups(upper: RowSummary, lower: RowSummary, { columns, reach }: Profile): boolean {
  const isShort = upper.cells.every((text) => text.length < 40 && !/[:：]/.test(text));
  if (!isShort || upper.reach > reach || upper.values > countOf(upper.cells, (t) => +t > 1899)) {
    return false;
  }
  const start = upper.looks.findIndex((look) => look > EMPTY);
  const needsGroups = new Set(lower.cells.filter(Boolean)).size < lower.filled ||
    upper.cells.some((text, i) => text && !lower.cells[i]);
  if (upper.filled > 1) {
    return hasGaps(upper, lower) && (start > 0 || (needsGroups && upper.reach > 2));
  }
  const spanned = columns.slice(start, reach);
  return start > 0 && spanned.length > 1 && spanned.every(({ look }) => look === NUMBER) &&
    upper.cells[start].split(" ").length < 4;
}
