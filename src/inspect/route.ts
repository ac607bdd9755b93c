import type { Step } from "../path/form.ts";

/** Stands for every key or index. */
export const ANY = null;

/** The way from the top of a document, or of a record, to a place in it. */
export type Route = readonly (Step | typeof ANY)[];

const PLAIN_KEY = /^[\p{L}_][\p{L}\p{N}_-]*$/u;

/** A dot path where the keys allow one, and else JSONPath. */
export function pathOf(route: Route): string {
  const isPlain = route.every((step) => typeof step !== "string" || PLAIN_KEY.test(step));
  if (isPlain && route.length > 0) return route.map((step) => step ?? "*").join(".");
  return `$${route.map((step) => `[${step === ANY ? "*" : JSON.stringify(step)}]`).join("")}`;
}

export function startsWith(route: Route, start: Route): boolean {
  return start.length <= route.length && start.every((step, i) => step === route[i]);
}
