/**
 * The region finder. It divides rows into notes, header rows, units, records, totals and further
 * tables, by how well each row fits the rows around it in width, fullness and the looks of its
 * cells. It knows no format: CSV text and sheets both come as {@link RowSummary}.
 *
 * To drive it from a stream of rows:
 *
 * 1. Hold back a head sample, some hundred rows or more. `summarize` each that is not blank. The
 *    rows of a sheet have no width of their own, so pad them to the widest with `""`.
 * 2. Call `findTables(sample)`, and take `mainTable` of them or the one that the user named. Its
 *    columns are `columnNames(table, sample)`.
 * 3. Make a `new TableEnd(table)`, and `add` each row from `sample[table.body]` on, through the
 *    rest of the stream. Queue the rows: each call returns the roles of the oldest ones, and at
 *    most 200 wait. Put out those whose role is `"record"`, and report the others.
 * 4. Stop when `isOver` is set. At the end of the input, `finish` gives the remaining roles.
 *
 * A source that is in a hurry calls `skip` once, and from then on adds only rows that are odd, that
 * are near its end, or that come while `isHolding`.
 */
import { findHead, type Head, joinNames } from "./header.ts";
import { commonCount, compare, fits, type Profile, profileOf } from "./profile.ts";
import { countOf, EMPTY, isLabelled, isNames, NUMBER, type RowSummary, TEXT } from "./summary.ts";
import { type Body, type Role, TableEnd } from "./table_end.ts";

/** A table in a sample. Its places are indexes of the sample's rows. */
export interface Table extends Head, Body {
  /** The row after its last record. */
  readonly end: number;
  /** The role of each row from `body` on, if the input ends where the sample does. */
  readonly roles: readonly Role[];
  /** How many records it has in the sample. */
  readonly records: number;
  /** Whether its header has names where its records have values. */
  readonly isCertain: boolean;
}

/** How many rows a profile is made from. */
const BLOCK = 40;
/** Without types or a blank line to show where a header is, it is within this many rows. */
const MAX_PLAIN_TITLES = 30;

/** The tables among some rows, in order. There is at least one, unless there are no rows. */
export function findTables(rows: readonly RowSummary[]): Table[] {
  const tables: Table[] = [];
  const count = commonCount(rows);
  for (let from = 0, seed = 0; seed < rows.length; seed++) {
    if (rows[seed].filled < 2) continue;
    const profile = profileOf(blockAt(rows, seed));
    if (!fits(rows[seed], profile)) continue;
    const head = findHead(rows, from, seed, profile);
    // Most candidates among notes fail, so only a little of each is followed at first.
    if (!isTable(tableAt(rows.slice(0, seed + BLOCK), from, head, count), rows, from, count)) {
      continue;
    }
    const table = tableAt(rows, from, head, count);
    tables.push(table);
    from = Math.max(table.end, seed + 1);
    // Its totals and notes start no table.
    seed = Math.max(table.body + table.roles.findLastIndex((role) => role !== "beyond"), seed);
    if (!table.roles.includes("beyond")) break;
  }
  if (tables.length > 0 || rows.length === 0) return tables;
  // A statement without records ends with its header.
  const last = rows.length - 1;
  const isEmpty = isNames(rows[last]) && rows[last].filled > 2 &&
    rows.every((row, i) =>
      i === last || isLabelled(row) || (row.filled === 1 && row.cells.join("").includes(" "))
    );
  // A list of values has no name, unless a year stands above other numbers.
  const isYear = ({ cells }: RowSummary) => /^(?:19|20)\d\d$/.test(cells[0]);
  const isList = last > 0 && rows.every(({ cells }) => cells.length === 1) &&
    rows[0].values > 0 && rows[0].looks[0] === rows[1].looks[0] &&
    (!isYear(rows[0]) || isYear(rows[1]));
  return [tableFrom(rows, isEmpty ? last : 0, isList ? 0 : 1)];
}

/** The table whose header is known to be the row `header`, with `headerRows` rows in all. */
export function tableFrom(rows: readonly RowSummary[], header: number, headerRows = 1): Table {
  const body = header + headerRows;
  return tableAt(
    rows,
    0,
    { top: header, header: Math.max(body - 1, header), units: body, body },
    0,
  );
}

/** The table with the most in it. Width counts twice, so that a list of details does not win. */
export function mainTable(tables: readonly Table[]): Table {
  const size = ({ records, profile, names }: Table) =>
    records * Math.min(profile.reach, names?.filled ?? Infinity) ** 2;
  return tables.reduce((best, table) => size(table) > size(best) ? table : best);
}

/** The name of each column of a table. A column that has none gets `""`. */
export function columnNames(table: Table, rows: readonly RowSummary[]): string[] {
  const { top, units, body, roles, profile, names: header } = table;
  const records = roles.flatMap((role, i) => role === "record" ? rows[body + i] : []);
  const names = header ? joinNames(rows.slice(top, units).map(({ cells }) => cells)) : [];
  const { length } = names;
  if (header && rows[top - 1]?.cells[0][0] === "#") names[0] = names[0].replace(/^#\s*(?=.)/, "");
  const long = records.filter(({ reach }) => reach > length);
  // A row that is too long may have a separator in a cell. Then its cells are not where they belong.
  const isRemark = (row: RowSummary) =>
    row.looks[length] === TEXT && row.looks[length - 1] > EMPTY && row.looks[length - 1] !== TEXT &&
    compare(row, profile)[1] === 0 && profile.columns[length - 1]?.look !== TEXT;
  const isShort = records.every(({ cells }) => cells.length > length);
  if (header && !isShort && !long.every(isRemark)) return names;
  const width = long.reduce((most, { reach }) => Math.max(most, reach), length);
  // R writes no name over the labels of its rows, which are unique words or count from 1.
  const hasRowNames = header && isShort && width === length + 1 && long.length === records.length &&
    !/^(?:#|n[or]\.?|key|index)$|id$|name/i.test(names[0]) &&
    (records.every(({ cells }, i) => i >= BLOCK || cells[0] === `${i + 1}`) ||
      (profile.columns.every(({ look }, i) => look === (i ? NUMBER : TEXT)) &&
        new Set(records.map(({ cells }) => cells[0])).size === records.length));
  return hasRowNames ? ["", ...names] : [...names, ...Array(width - length).fill("")];
}

/** The rows from `start` up to what may be another table. */
function blockAt(rows: readonly RowSummary[], start: number): RowSummary[] {
  const block = rows.slice(start, start + BLOCK);
  const end = block.findIndex((row, i) =>
    i > 0 && row.followsBlank &&
    (row.values === 0 || isNames(row) || row.cells.length !== block[i - 1].cells.length)
  );
  return end < 0 ? block : block.slice(0, end);
}

/** Follows a body to its end. `count` is the number of cells in the rows that hold the most. */
function tableAt(rows: readonly RowSummary[], from: number, head: Head, count: number): Table {
  const { header, body } = head;
  const names = body > header ? rows[header] : undefined;
  const start = Math.min(body, rows.length - 1);
  // Lines that head a section may stand between a header and its first record.
  const first = rows.findIndex(({ filled }, i) => i >= start && filled > 1);
  const profile = profileOf(blockAt(rows, first < 0 ? start : first));
  // Joined files also repeat the small tables that stand above their headers.
  const above = rows.slice(body > MAX_PLAIN_TITLES ? from : 0, body);
  const known = { profile, names, head: above, nextLine: nextLine() };
  const end = new TableEnd(known);
  const roles: Role[] = [];
  let records = 0;
  for (let at = body; at < rows.length && !end.isOver; at++) {
    roles.push(...end.add(rows[at]));
    if (rows[at].weight > 1) end.skip();
  }
  roles.push(...end.finish());
  for (const [i, role] of roles.entries()) if (role === "record") records += rows[body + i].weight;
  const isCertain = !!names && records > 0 &&
    profile.columns.some(({ look }, i) => look > TEXT && names.looks[i] >= TEXT);
  return {
    ...head,
    ...known,
    roles,
    records,
    isCertain,
    end: body + roles.lastIndexOf("record") + 1,
  };

  /** Where a larger body without a header starts, below a blank line or a note. */
  function nextLine(): number {
    const at = rows.findIndex(({ cells }, i) => i >= body && cells.length === count);
    const isApart = at > body && (rows[at].followsBlank || rows[at - 1].filled === 1);
    return isApart && !fitsWidth(count, profile) && rows[at].values > 0 ? rows[at].line : Infinity;
  }
}

function fitsWidth(count: number, profile: Profile): boolean {
  return count >= profile.reach && count <= profile.count;
}

/** Whether rows that fit each other are a table, and not a list of details above or below one. */
function isTable(table: Table, rows: readonly RowSummary[], from: number, count: number): boolean {
  const { top, body, end, profile, names, records, isCertain } = table;
  const own = rows.slice(top, end);
  const isDetails = 2 * countOf(own, (row) => row.filled < 3 && isLabelled(row)) > own.length;
  if (isDetails && rows.some((row, i) => i > top && row.filled > 1 && !isLabelled(row))) {
    return false;
  }
  // One pair of words above a much wider header is a detail, too.
  const first = rows[body];
  if (
    names && first && isNames(first) && first.filled > names.cells.length + 1 &&
    (first.followsBlank || rows[body + 1]?.values > 0)
  ) return false;
  const reach = Math.max(
    isCertain ? profile.reach : 0,
    ...rows.slice(top, body + 2).map((row) => row.reach),
  );
  const isBelowWider = (row: RowSummary, i: number) =>
    i >= body && i + 1 < rows.length && row.filled > reach && isNames(row) &&
    (row.followsBlank || rows[i + 1].values > 0) && row.reach <= rows[i + 1].cells.length;
  const wider = rows.findIndex(isBelowWider);
  if (isCertain) return wider < 0 || wider >= end;
  if (wider >= 0 && !(names && records > 0 && reach > 2 && wider >= end)) return false;
  if (records === 0 || (wider < 0 && !(names && from > 0) && Math.abs(count - profile.count) > 1)) {
    return false;
  }
  // Passing over the true header would lose a row, so something has to speak for these rows.
  const above = rows.slice(from, top);
  const isTitle = (row: RowSummary) =>
    isLabelled(row) || row.cells[0][0] === "#" ||
    (row.filled === 1 && (row.cells.length !== 2 || row.cells.some((text) => text.includes(" "))));
  if (rows[top].followsBlank || above.length === 0) return true;
  if (names) {
    return above.length <= MAX_PLAIN_TITLES && above.every(isTitle) &&
      countOf(own, (row) => row.filled > 1) > 1;
  }
  // One name above pairs may head a column of decimal commas, or be a header that is a cell short.
  if (above.length === 1 && profile.count === 2) return false;
  return records > 1 &&
    above.every((row) =>
      isTitle(row) || row.values < row.filled || !fitsWidth(row.cells.length, profile)
    );
}
