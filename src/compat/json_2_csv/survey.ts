import { type Container, isContainer, isObject } from "../../path/own.ts";
import { RowstreamError } from "../../text/error.ts";
import { DEFAULT_LIMITS, pastLimit } from "../../text/limits.ts";
import { Column, nameOf } from "./column.ts";
import { isOn, type Json2CsvOptions } from "./options.ts";

/** An option for the command line, whose original holds an older json-2-csv than 5.6. */
export const INDEXES_IN_ORDER: unique symbol = Symbol("indexes in order");

/** One place in the documents. Names are built once per place, and not once per value. */
class Place {
  readonly keys: readonly string[];
  /** The last document, from 1, in which this place was a column. */
  seenIn = 0;
  #children: Map<string, Place> | undefined;
  /** The children in the order of the last object, which the next one is likely to have too. */
  readonly #recent: Place[] = [];
  readonly #key: string | undefined;

  constructor(keys: readonly string[]) {
    this.keys = keys;
    this.#key = keys.at(-1);
  }

  child(key: string, position: number): Place {
    const guess = this.#recent[position];
    if (guess !== undefined && guess.#key === key) return guess;
    const children = this.#children ??= new Map<string, Place>();
    let child = children.get(key);
    if (child === undefined) children.set(key, child = new Place([...this.keys, key]));
    return this.#recent[position] = child;
  }
}

/** All columns of the documents, in the order in which json-2-csv finds them. */
export function findColumns(documents: readonly unknown[], options: Json2CsvOptions): Column[] {
  const entersObjects = isOn(options, "expandNestedObjects");
  const entersArrays = options.expandArrayObjects && !options.unwindArrays;
  const columns: Column[] = [];
  const ancestors: object[] = [];
  let record = 0;
  /** How many columns this document has, and how often any was met. */
  let distinct = 0;
  let met = 0;

  function add(place: Place): void {
    met++;
    if (place.seenIn === record) return;
    if (place.seenIn === 0) columns.push(new Column(nameOf(place.keys), place.keys));
    place.seenIn = record;
    distinct++;
  }

  /**
   * Says whether the object has any key. A reference to an enclosing object gets no columns, as
   * everything in it has some already.
   */
  function enter(object: Container, place: Place): boolean {
    if (ancestors.includes(object)) return true;
    if (ancestors.push(object) > DEFAULT_LIMITS.depth) {
      throw pastLimit("depth", DEFAULT_LIMITS.depth, { record });
    }
    let count = 0;
    for (const key in object) {
      // V8 knows this form inside `for...in`, and then needs no lookup for either test or value.
      if (!Object.prototype.hasOwnProperty.call(object, key)) continue;
      const value = object[key];
      const child = place.child(key, count++);
      if (Array.isArray(value)) visitArray(value, child);
      else if (!(entersObjects && isContainer(value) && enter(value, child))) add(child);
    }
    ancestors.pop();
    return count > 0;
  }

  function visitArray(array: unknown[], place: Place): void {
    const isByIndex = options.arrayIndexesAsKeys && array.length > 0;
    if (isByIndex && INDEXES_IN_ORDER in options) enter(array as unknown as Container, place);
    else if (isByIndex) {
      // The original lists the plain elements from last to first, and then the objects in order.
      const hasKeys = Array.from(array, (item) => isObject(item) && Object.keys(item).length > 0);
      for (let i = array.length - 1; i >= 0; i--) if (!hasKeys[i]) add(place.child(`${i}`, i));
      array.forEach((item, i) => hasKeys[i] && enter(item as Container, place.child(`${i}`, i)));
    } else if (entersArrays) {
      for (const element of array) {
        const before = met;
        if (isContainer(element)) enter(element, place);
        if (met === before) add(place);
      }
    } else add(place);
  }

  const root = new Place([]);
  for (const document of documents) {
    const known = columns.length;
    record++;
    distinct = 0;
    if (isContainer(document)) enter(document, root);
    const differs = record > 1 && (distinct !== known || columns.length !== known);
    if (differs && options.checkSchemaDifferences) {
      const error = new RowstreamError(
        "schema-mismatch",
        "Not all documents have the same schema.",
      );
      // The message is the original's to the letter, because callers compare it.
      throw Object.assign(error, { record });
    }
  }
  return columns;
}
