/** Dot paths for the model, as lists of steps: a key, an index, `*`, or `..` for any depth. */

/** Steps of a location that stand for all the elements of an unwound or a joined array. */
export const UNWOUND = Symbol("unwound");
export const JOINED = Symbol("joined");

export const isObject = (value) => value?.constructor === Object;
export const isIndex = (step) => typeof step === "number";
export const isWildcard = (step) => step === "*" || step === "..";

export function parse(path) {
  return path.match(/\.\.|\*|-?\d+|[a-z]+/g).map((step) => /\d/.test(step) ? +step : step);
}

/** What can be left of a path at a location. `mayPass(step, path)` lets it pass over a step. */
export function leftOf(path, location, mayPass = (step) => step === UNWOUND) {
  if (location.length === 0) return [path];
  const [step, ...below] = location;
  const [first, ...rest] = path;
  const next = first === ".."
    ? [path, ...rest[0] === step ? [rest.slice(1)] : []]
    : [...first === "*" || first === step ? [rest] : [], ...mayPass(step, path) ? [path] : []];
  return next.flatMap((path) => leftOf(path, below, mayPass));
}

export const endsAt = (...where) => leftOf(...where).some((left) => left.length === 0);

export function childrenOf(value) {
  if (Array.isArray(value)) return [...value.entries()].filter(([index]) => index in value);
  return isObject(value) ? Object.entries(value) : [];
}

export function matches(value, [first, ...rest]) {
  if (first === undefined) return value === undefined ? [] : [value];
  const children = childrenOf(value).map(([, child]) => child);
  if (first === "*") return children.flatMap((child) => matches(child, rest));
  if (first === "..") {
    return [...matches(value, rest), ...children.flatMap((it) => matches(it, [first, ...rest]))];
  }
  if (isIndex(first)) return Array.isArray(value) ? matches(value.at(first), rest) : [];
  return isObject(value) ? matches(value[first], rest) : [];
}
