/** What the adapters share. */
import { getOwn } from "../path/own.ts";

/** A caller's record. The originals type it loosely, and code written for them has to compile. */
// deno-lint-ignore no-explicit-any
export type Untyped = any;

/**
 * Reads one property. Unlike a native path it sees inherited ones, as the originals do, because
 * ORMs keep fields in getters. What every object inherits, such as `constructor`, is not data.
 */
export function property(key: string): (object: Untyped) => unknown {
  return key in Object.prototype ? (object) => getOwn(object, key) : (object) => object[key];
}

/** Reads down `keys`, and gives undefined where they break off. */
export function nestedProperty(keys: readonly string[]): (object: unknown) => unknown {
  const steps = keys.map(property);
  return (value) => {
    for (let i = 0; i < steps.length; i++) {
      if (value === undefined || value === null) return undefined;
      value = steps[i](value);
    }
    return value;
  };
}

/** Whether a value is undefined, null or the empty string. */
export function isBlank(value: unknown): boolean {
  return value === undefined || value === null || value === "";
}
