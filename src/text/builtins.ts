/** Tests for built-in types. Unlike `instanceof`, they also hold in an iframe, node:vm or Jest. */

/** The name of a value's built-in type, such as `"Date"` or `"Object"`. */
export function typeName(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function isDate(value: unknown): value is Date {
  return typeof value === "object" && (value instanceof Date || typeName(value) === "Date");
}

export function isRegExp(value: unknown): value is RegExp {
  return typeof value === "object" && typeName(value) === "RegExp";
}

export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && typeName(value) === "Uint8Array";
}

/** Whether a value is an object of no class, as `{}` is. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  return Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value) === null;
}
