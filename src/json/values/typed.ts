/** Values in wrappers that name their type, as DynamoDB and Firestore write them: `{"N":"1"}`. */
import { isObject } from "../../path/own.ts";
import { JSON_NUMBER, NumberText } from "./numbers.ts";
import { rewrite } from "./rewrite.ts";

type Holds = "strings" | "numbers" | "booleans" | "arrays" | "objects" | "nulls" | "scalars";
type Members = Record<string, unknown>;

const same = (value: unknown) => value;
const number = (value: unknown) =>
  JSON_NUMBER.test(`${value}`) ? new NumberText(`${value}`) : value;
const list = (values: unknown = []) => (values as unknown[]).map(unwrap);
const members = (object: unknown = {}) =>
  Object.fromEntries(Object.entries(object as Members).map(([key, value]) => [key, unwrap(value)]));
const tag = (
  holds: Holds,
  read: (value: unknown) => unknown = same,
  fits: (value: Members) => boolean = () => true,
) => ({ holds, read, fits });

/** What each wrapper holds, and how that becomes a plain value. */
export const TYPE_TAGS: Map<string, ReturnType<typeof tag>> =
  /* @__PURE__ */ (() =>
    new Map(Object.entries({
      S: tag("strings"),
      N: tag("strings", number),
      B: tag("strings"),
      BOOL: tag("booleans"),
      NULL: tag("booleans", () => null),
      M: tag("objects", members),
      L: tag("arrays", list),
      SS: tag("arrays"),
      NS: tag("arrays", (texts) => (texts as unknown[]).map(number)),
      BS: tag("arrays"),
      stringValue: tag("strings"),
      integerValue: tag("scalars", number),
      doubleValue: tag("scalars"),
      booleanValue: tag("booleans"),
      nullValue: tag("scalars", () => null),
      timestampValue: tag("strings"),
      bytesValue: tag("strings"),
      referenceValue: tag("strings"),
      geoPointValue: tag("objects"),
      mapValue: tag("objects", (value) =>
        members((value as Members).fields), ({ fields = {} }) =>
        isObject(fields) && !(fields instanceof NumberText)),
      arrayValue: tag("objects", (value) =>
        list((value as Members).values), ({ values = [] }) =>
        Array.isArray(values)),
    })))();

/** Unwraps the members of each object whose members all are such wrappers. */
export function unwrapTypedJson(record: unknown): unknown {
  return rewrite(record, (value) => {
    const values = isObject(value) ? Object.values(value) : [];
    return values.length > 0 && values.every(readerOf) ? members(value) : value;
  });
}

function unwrap(value: unknown): unknown {
  const read = readerOf(value);
  return read ? read(Object.values(value as Members)[0]) : value;
}

function readerOf(wrapper: unknown): ((value: unknown) => unknown) | undefined {
  const entries = isObject(wrapper) ? Object.entries(wrapper) : [];
  const tag = entries.length === 1 ? TYPE_TAGS.get(entries[0][0]) : undefined;
  if (tag === undefined) return undefined;
  const [[, value]] = entries;
  const type = Array.isArray(value)
    ? "arrays"
    : value === null || value instanceof NumberText
    ? "numbers"
    : `${typeof value}s`;
  const fits = tag.holds === "scalars"
    ? type !== "arrays" && type !== "objects"
    : type === tag.holds;
  return fits && tag.fits(value as Members) ? tag.read : undefined;
}
