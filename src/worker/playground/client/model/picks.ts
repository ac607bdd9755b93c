/** Which columns of a table the user keeps, in which order and under which names. */

/** By the names that the columns have in the input. Columns that it does not name stay as they are. */
export interface Picks {
  readonly order: readonly string[];
  readonly hidden: ReadonlySet<string>;
  readonly titles: ReadonlyMap<string, string>;
}

export const NO_PICKS: Picks = { order: [], hidden: new Set(), titles: new Map() };

/** Picks are kept by the name of their sheet, and those of a table's own sheet under this. */
export const MAIN = "";

export type Picked<Column> = Column & {
  /** Its place in a row of the input. */
  readonly index: number;
  readonly title: string;
  readonly isShown: boolean;
};

export function isUntouched({ order, hidden, titles }: Picks): boolean {
  return order.length + hidden.size + titles.size === 0;
}

/** All columns in the user's order. One that is new follows its neighbour in the input. */
export function arrange<Column extends { readonly name: string }>(
  columns: readonly Column[],
  { order, hidden, titles }: Picks,
): Picked<Column>[] {
  const ranks = new Map(order.map((name, rank) => [name, rank]));
  let rank = -1;
  return columns.map((column, index) => ({
    ...column,
    index,
    rank: rank = ranks.get(column.name) ?? rank,
    title: titles.get(column.name) ?? column.name,
    isShown: !hidden.has(column.name),
  })).sort((a, b) => a.rank - b.rank);
}

export function shownColumns<Column extends { readonly name: string }>(
  columns: readonly Column[],
  picks: Picks,
): Picked<Column>[] {
  return arrange(columns, picks).filter(({ isShown }) => isShown);
}

export function show(picks: Picks, names: readonly string[], isShown: boolean): Picks {
  const hidden = new Set(picks.hidden);
  for (const name of names) hidden[isShown ? "delete" : "add"](name);
  return { ...picks, hidden };
}

export function rename(picks: Picks, name: string, title: string): Picks {
  const titles = new Map(picks.titles).set(name, title);
  if (title === name) titles.delete(name);
  return { ...picks, titles };
}

/** Puts `name` where `target` is among `names`, which are in their present order. */
export function move(picks: Picks, names: readonly string[], name: string, target: string): Picks {
  const order = names.filter((other) => other !== name);
  order.splice(names.indexOf(target), 0, name);
  return { ...picks, order };
}
