/** Turns records into columns of values. */
import { type Column, isPlainObject, pathAndTitle } from "./options.ts";
import { normalize } from "./values.ts";

export interface FlatColumn {
  name: string;
  /** A value for each record. Where a record has none, there is a hole. */
  values: unknown[];
}

/** One place in the records, such as `geo.x`. */
interface Field extends FlatColumn {
  keys: string[];
  parent?: Field;
  children: Map<string, Field>;
  /** Whether it ever held more than null or `{}`. */
  isSolid?: boolean;
  /** How many fields had a value before this one did. */
  rank: number;
}

/** A column for each place that holds a value in any record, in the order of first sight. */
export function discoverColumns(records: object[]): FlatColumn[] {
  const root = newField([]);
  const seen: Field[] = [];

  function visit(parent: Field, object: object, row: number): void {
    for (const key of Object.keys(object)) {
      let field = parent.children.get(key);
      if (!field) parent.children.set(key, field = newField([...parent.keys, key], parent));
      const value = normalize(object[key as keyof object], field.keys.length);
      const isCell = typeof value !== "object" || Array.isArray(value);
      const isEmpty = !isCell && Object.keys(value ?? {}).length === 0;
      // A record that is an array is a row, so an object in it stays in its cell.
      if (isCell || isEmpty || Array.isArray(object)) {
        if (field.values.length === 0) field.rank = seen.push(field);
        field.values[row] = value;
        field.isSolid ||= !isEmpty;
      } else visit(field, value!, row);
    }
  }
  records.forEach((record, row) => visit(root, record, row));

  // A null needs no column beside those of its children. They take the place it would have had.
  const placeOf = ({ rank, parent }: Field): number => {
    for (; parent; parent = parent.parent) if (!parent.isSolid) rank = Math.min(rank, parent.rank);
    return rank;
  };
  const fields = seen.filter(({ isSolid, children }) => isSolid || children.size === 0);
  escapeCollisions(fields);
  return fields.sort((a, b) => placeOf(a) - placeOf(b));
}

function newField(keys: string[], parent?: Field): Field {
  const name = keys.join(".");
  return { name, values: [], keys, parent, children: new Map(), rank: Infinity };
}

/** `{ "a.b": 1, a: { b: 2 } }` gets the columns `a\.b` and `a.b`. */
function escapeCollisions(fields: Field[]): void {
  const counts = new Map<string, number>();
  for (const { name } of fields) counts.set(name, (counts.get(name) ?? 0) + 1);
  if (counts.size === fields.length) return;
  for (const field of fields.filter(({ name }) => counts.get(name)! > 1)) {
    field.name = field.keys.map((key) => key.replace(/[\\.]/g, "\\$&")).join(".");
  }
  // An escaped name can equal a plain one, and then that one has to be escaped as well.
  escapeCollisions(fields);
}

/** The columns that the caller has named. */
export function pickColumns(records: object[], columns: readonly Column[]): FlatColumn[] {
  return columns.map(pathAndTitle).map(([path, name]) => (
    { name, values: records.map((record) => valueAt(record, path)) }
  ));
}

/** Each dot in the path may stand between two keys, or be part of one. */
function valueAt(container: unknown, path: string): unknown {
  if (!isPlainObject(container) && !Array.isArray(container)) return undefined;
  const has = (key: string) => ({}).propertyIsEnumerable.call(container, key);
  const get = (key: string) => normalize(container[key as never]);
  if (has(path)) return get(path);
  for (let dot = path.indexOf("."); dot >= 0; dot = path.indexOf(".", dot + 1)) {
    const key = path.slice(0, dot);
    const value = has(key) ? valueAt(get(key), path.slice(dot + 1)) : undefined;
    if (value !== undefined) return value;
  }
}
