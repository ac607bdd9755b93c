/** Access to own properties only, so that no key reads or writes a prototype. */
import { isPlainObject } from "../text/builtins.ts";

/** One step from a value to a child: a member name or an array index. */
export type Step = string | number;

/** An object or an array, seen as something to index. */
export type Container = Record<Step, unknown>;

/** Whether `value` is an object or an array. */
export function isContainer(value: unknown): value is Container {
  return typeof value === "object" && value !== null;
}

/** Whether `value` is an object that is neither null nor an array. */
export function isObject(value: unknown): value is Record<string, unknown> {
  return isContainer(value) && !Array.isArray(value);
}

/** The own property `key`, or undefined. */
export function getOwn(object: object, key: Step): unknown {
  return Object.hasOwn(object, key) ? (object as Container)[key] : undefined;
}

/** Sets the own property `key`. Assigning to `__proto__` would call its inherited setter. */
export function setOwn(object: object, key: Step, value: unknown): void {
  if (key !== "__proto__") (object as Container)[key] = value;
  else {
    const attributes = { value, writable: true, enumerable: true, configurable: true };
    Object.defineProperty(object, key, attributes);
  }
}

/** Whether `value` is an array or a plain object, of any realm. A Date, say, is a single value. */
export function isData(value: unknown): value is Container {
  return Array.isArray(value) || isPlainObject(value);
}
