/** Seeded choices, and documents with so few keys that random paths often match. */
export const KEYS = ["a", "b", "c"];
const LEAVES = [0, 1, 2, -1, 1.5, "", "1", "x", "X", "xy", "Yx", true, false, null];

export function seeded(seed) {
  // A linear congruential generator, of which only the high bits are used.
  const below = (n) => Math.floor((seed = (seed * 1664525 + 1013904223) % 2 ** 32) / 2 ** 32 * n);
  const pick = (items) => items[below(items.length)];
  const some = (min, max, make) => Array.from({ length: min + below(max - min + 1) }, make);
  const value = (depth, keys) =>
    depth === 0 || below(4) === 0 ? pick(LEAVES) : document(depth, keys);
  const document = (depth, keys = KEYS) =>
    below(3) === 0
      ? some(0, 3, () => value(depth - 1, keys))
      : Object.fromEntries(some(0, 5, () => [pick(keys), value(depth - 1, keys)]));
  return { below, pick, some, document };
}

/** Makes any write to `value`, at any depth, throw. */
export function frozen(value) {
  if (typeof value === "object" && value !== null) Object.values(value).forEach(frozen);
  return Object.freeze(value);
}
