/** One record of a data set. */
export type Row = Record<string, unknown>;

/** A leaf of the records, as a column of their table. */
export interface Column {
  /** The keys joined by dots. */
  name: string;
  keys: string[];
  type: "integer" | "number" | "boolean" | "json" | "text";
}

/** Whether `value` flattens into columns. */
export function isRow(value: unknown): value is Row {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The value at `keys`, or undefined. */
export function valueAt(row: Row, keys: string[]): unknown {
  let value: unknown = row;
  for (const key of keys) value = isRow(value) ? value[key] : undefined;
  return value;
}

/** Every leaf of `rows` in first-seen order. A column of mixed types is text. */
export function columnsOf(rows: Row[]): Column[] {
  const leaves = new Map<string, { keys: string[]; types: Set<Column["type"]> }>();
  function visit(value: unknown, keys: string[]): void {
    if (isRow(value)) {
      for (const key of Object.keys(value)) visit(value[key], [...keys, key]);
      return;
    }
    const name = keys.join(".");
    if (!leaves.has(name)) leaves.set(name, { keys, types: new Set() });
    if (value !== null) leaves.get(name)!.types.add(typeOf(value));
  }
  for (const row of rows) visit(row, []);
  return [...leaves].map(([name, { keys, types }]) => {
    if (types.has("number")) types.delete("integer");
    return { name, keys, type: types.size === 1 ? [...types][0] : "text" };
  });
}

/** The text of the cell that holds `value`. */
export function cellText(value: unknown): string {
  if (value === null || value === undefined) return "";
  return typeof value === "string" ? value : JSON.stringify(value);
}

function typeOf(value: unknown): Column["type"] {
  if (typeof value === "number") return Number.isInteger(value) ? "integer" : "number";
  if (typeof value === "boolean") return "boolean";
  return typeof value === "string" ? "text" : "json";
}
