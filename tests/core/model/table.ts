/**
 * The table that docs/options.md promises for records and options, worked out naively on plain
 * values, one step after the other: transform, exclude, unwind, compute, format. It shares no code
 * with src/. The records are objects, and their keys are letters.
 */
import {
  childrenOf,
  endsAt,
  isIndex,
  isObject,
  isWildcard,
  JOINED,
  leftOf,
  matches,
  parse,
  UNWOUND,
} from "./paths.ts";

/** The error that is expected in place of a table. */
export class Refusal extends Error {}

/** Containers that had children until `exclude` took them all. They are not a cell of `{}`. */
const emptied = new WeakSet();
const isContainer = (value) => Array.isArray(value) || isObject(value);
const isHollow = (value) => value === null || (isContainer(value) && !childrenOf(value).length);
const withoutHoles = (value) =>
  Array.isArray(value)
    ? value.filter(() => true).map(withoutHoles)
    : isObject(value)
    ? Object.fromEntries(childrenOf(value).map(([key, child]) => [key, withoutHoles(child)]))
    : value;

/** An unwound array in one row. `isNew` says whether the row before had another element. */
class Unwound {
  constructor(array, element, isNew) {
    Object.assign(this, { array, element, isNew });
  }
}

class Model {
  constructor(options) {
    const { unwind = [], columns = ["*"] } = this.options = options;
    this.unwound = unwind === true ? [] : unwind.map(parse);
    this.columns = columns.map((given) => {
      const column = typeof given === "string" ? { path: given } : given;
      const steps = column.path && parse(column.path);
      const isMany = steps?.some(isWildcard);
      return { ...column, steps, isMany, isPattern: isMany && column.title === undefined };
    });
    this.patterns = this.columns.filter((it) => it.isPattern);
    this.named = this.columns.filter((it) => it.steps && !it.isMany);
  }

  nameOf(location) {
    return location.filter((step) => step !== UNWOUND)
      .map((step) => step === JOINED ? "*" : step).join(this.options.keySeparator ?? ".");
  }

  /** An excluded element leaves a hole, so that the others keep their index. */
  exclude(value, location = []) {
    if (!isContainer(value)) return value;
    const isExcluded = (at) =>
      (this.options.exclude ?? []).some((path) =>
        path instanceof RegExp
          ? path.test(this.nameOf(at.filter((step) => !isIndex(step))))
          : endsAt(parse(path), at, (step, [first]) => isIndex(step) && !isIndex(first))
      );
    const kept = Array.isArray(value) ? [] : {};
    for (const [step, child] of childrenOf(value)) {
      const at = [...location, step];
      if (!isExcluded(at)) kept[step] = this.exclude(child, at);
    }
    if (isHollow(kept) && !isHollow(value)) emptied.add(kept);
    return kept;
  }

  /** The next steps of the paths that go on below a location. */
  nextSteps(paths, location) {
    return paths.flatMap((path) => leftOf(path, location)).flatMap((left) => left.slice(0, 1));
  }

  givenMode(location) {
    const { arrays } = this.options;
    return Object.entries(isObject(arrays) ? arrays : {})
      .find(([path]) => endsAt(parse(path), location))?.[1];
  }

  unwinds(location) {
    const isOnTheWay = this.nextSteps(this.unwound, location).length > 0;
    return this.unwound.some((path) => endsAt(path, location)) ||
      (!this.givenMode(location) && (this.options.unwind === true || isOnTheWay));
  }

  /** To a wildcard, a value in the place of an unwound array is like the one element of it. */
  asUnwound(location) {
    const steps = location.filter((step) => step !== UNWOUND);
    return steps.flatMap((step, i) => {
      const at = steps.slice(0, i + 1);
      return this.unwinds(at) && !at.includes(JOINED) ? [step, UNWOUND] : [step];
    });
  }

  /** The wildcard that gives a location its column, unless that is in a named one. */
  patternOf(location) {
    location = this.asUnwound(location);
    const above = location.map((_, i) => location.slice(0, i + 1));
    const barriers = above.map((at) => this.named.some(({ steps }) => endsAt(steps, at)));
    const from = Math.max(barriers.lastIndexOf(true) + 1, location.lastIndexOf(JOINED));
    return this.patterns.find(({ steps }) => above.slice(from).some((at) => endsAt(steps, at)));
  }

  /** The next steps of the columns that go on below a location, as far as keys decide them. */
  columnSteps(location) {
    const paths = [...this.patterns, ...this.named].map(({ steps }) => steps);
    return this.nextSteps(paths.filter((path) => !path.includes(-1)), this.asUnwound(location));
  }

  isOpen(location) {
    const { flatten = true } = this.options;
    const depth = location.filter((step) => step !== UNWOUND).length;
    const isMap = (this.options.maps ?? []).some((path) => endsAt(parse(path), location));
    return depth === 0 || (!isMap && (flatten === true || depth <= +flatten)) ||
      !this.patternOf(location) ||
      this.columnSteps(location).length + this.nextSteps(this.unwound, location).length > 0;
  }

  /** Whether any column lies at or below a location. */
  isShown(location) {
    const keys = location.filter((step) => step !== UNWOUND);
    const leadsHere = ({ steps = [] }) => keys.every((key, i) => steps[i] === key && !isIndex(key));
    const goesOn = ({ steps }) => !isIndex(steps[keys.length]) && !isWildcard(steps[keys.length]);
    return this.patternOf(location) !== undefined || this.columnSteps(location).length > 0 ||
      this.named.some(({ steps }) => endsAt(steps, location)) ||
      this.columns.some((it) => !it.isPattern && leadsHere(it) && goesOn(it));
  }

  modeOf(location) {
    const { arrays = "json", unwind } = this.options;
    const last = location.at(-1);
    if (last === UNWOUND) return unwind === true ? "unwind" : "json";
    const next = this.columnSteps(location);
    const unwinds = this.unwinds(location);
    if (location.includes(JOINED) && (unwinds || last === JOINED)) {
      return next.length > 0 ? "join" : "json";
    }
    if (unwinds) return "unwind";
    const mode = this.givenMode(location) ?? (isObject(arrays) ? "json" : arrays);
    if (mode === "join") return mode;
    return next.some((step) => isIndex(step) || isWildcard(step)) ? "index" : mode;
  }

  /** Each place of a record or a row, in order, as `{ location, value, isCell, isNew }`. */
  *places(value, location = [], isNew = true) {
    if (value instanceof Unwound) {
      return yield* this.places(value.element, [...location, UNWOUND], value.isNew);
    }
    if (value === undefined || (location.length > 0 && !this.isShown(location))) return;
    const mode = Array.isArray(value) && this.modeOf(location);
    const opens = mode ? mode !== "json" : isObject(value) && this.isOpen(location);
    const isCell = !opens || mode === "join" || (isHollow(value) && !emptied.has(value));
    if (location.length > 0) yield { location, value, isCell, isNew, mode, opens };
    for (const [step, child] of opens ? childrenOf(value) : []) {
      const next = mode === "unwind" ? UNWOUND : mode === "join" ? JOINED : step;
      yield* this.places(child, [...location, next], isNew);
    }
  }

  /** The rows of a value: copies in which each unwound array stands at one element. */
  unwind(value, location = []) {
    const isShown = location.length === 0 || this.isShown(location);
    const mode = Array.isArray(value) && this.modeOf(location);
    if (isShown && mode === "unwind" && !isHollow(value)) {
      return childrenOf(value).flatMap(([index, child]) =>
        this.unwind(child, [...location, UNWOUND])
          .map((element) => Object.assign(new Unwound(value, element), { index }))
      );
    }
    if (!isShown || !(mode ? mode === "index" : isObject(value) && this.isOpen(location))) {
      return [value];
    }
    const parts = childrenOf(value).map((
      [step, it],
    ) => [step, this.unwind(it, [...location, step])]);
    if (parts.every(([step, rows]) => rows[0] === value[step])) return [value];
    const join = (entries) => Object.assign(mode ? [] : {}, Object.fromEntries(entries));
    if (this.options.unwindMode !== "zip") {
      return parts.reduce(
        (all, [step, rows]) => all.flatMap((start) => rows.map((row) => [...start, [step, row]])),
        [[]],
      ).map(join);
    }
    const length = Math.max(...parts.map(([, rows]) => rows.length));
    return Array.from(
      { length },
      (_, i) =>
        join(parts.map(([step, rows]) => [step, i < rows.length ? rows[i] : ranOut(rows[0])])),
    );
  }

  /** The cells that wildcards give columns to, by the names of those. */
  discovered(value) {
    const found = new Map();
    for (const place of this.places(value)) {
      const pattern = this.patternOf(place.location);
      if (!place.isCell || !pattern) continue;
      const name = this.nameOf(place.location);
      found.set(name, [...found.get(name) ?? [], { ...place, pattern }]);
    }
    return found;
  }

  header(records) {
    const seen = new Map();
    for (const [name, places] of records.flatMap((record) => [...this.discovered(record)])) {
      seen.set(name, [...seen.get(name) ?? [], ...places]);
    }
    const names = [...seen.keys()];
    const isSolid = (name) => seen.get(name).some((it) => !isBare(it));
    const isBelow = (name, other) => name.startsWith(this.nameOf([other, ""]));
    // Null adds no column beside its children, which take its place.
    const rank = (name) =>
      names.findIndex((it) => it === name || (isBelow(name, it) && !isSolid(it)));
    const kept = names.filter((name) => isSolid(name) || !names.some((it) => isBelow(it, name)))
      .sort((a, b) => rank(a) - rank(b));
    return this.columns.flatMap((column) =>
      column.isPattern
        ? kept.filter((name) => seen.get(name)[0].pattern === column)
          .map((name) => ({ ...column, name, key: name, location: seen.get(name)[0].location }))
        : [{ ...column, name: column.title ?? column.path }]
    );
  }

  join(elements) {
    return withoutHoles(elements).map((it) => isContainer(it) ? JSON.stringify(it) : it ?? "")
      .join(this.options.arraySeparator ?? ";");
  }

  /** The value of the places that share a column. */
  valueOf(places) {
    const [{ location, value, mode }] = places;
    if (!location.includes(JOINED) && mode !== "join") {
      return mode === "unwind" ? undefined : withoutHoles(value);
    }
    const filled = places.filter((it) => !(isBare(it) && ["join", "unwind"].includes(it.mode)));
    if (filled.length === 0) return undefined;
    return this.join(filled.flatMap((it) => it.mode === "join" ? it.value : [it.value]));
  }

  /** Follows keys into a row. A key after an unwound array is looked up in the row's element. */
  follow(row, steps, isNew) {
    let value = row;
    const location = [];
    for (let i = 0;; i++) {
      const step = steps[i];
      const isKey = typeof step === "string" && !isWildcard(step);
      for (; value instanceof Unwound && (isKey || step === undefined); value = value.element) {
        isNew = value.isNew;
        location.push(UNWOUND);
      }
      const isIndexed = isIndex(step) && step >= 0 && Array.isArray(value) &&
        this.modeOf(location) === "index";
      if (!isKey && !isIndexed) return { value, location, rest: steps.slice(i), isNew };
      value = (isKey ? isObject(value) : true) ? value[step] : undefined;
      location.push(step);
    }
  }

  /** What a column holds in a row, before its function, default and format. */
  find(column, row, cells, isFirst) {
    if (column.isPattern) {
      const steps = column.location.filter((step) => step !== UNWOUND);
      const places = cells.get(column.key);
      return {
        value: places && this.valueOf(places),
        isNew: this.follow(row, steps, isFirst).isNew,
      };
    }
    if (!column.steps) return { isNew: true };
    const { value, location, rest, isNew } = this.follow(row, column.steps, isFirst);
    const whole = restore(value);
    const mode = Array.isArray(whole) && this.modeOf(location);
    if (rest.length === 0) {
      return { value: this.valueOf([{ location, value: whole, mode, opens: true }]), isNew };
    }
    const found = matches(withoutHoles(whole), rest);
    const { arrays } = this.options;
    const joins = arrays === "join" ||
      (isObject(arrays) &&
        Object.keys(arrays).some((path) =>
          arrays[path] === "join" && parse(path).every((step, i) => column.steps[i] === step)
        ));
    const list = found.length > 1 ? found : found[0];
    if (!joins || !Array.isArray(list) || column.value) return { value: list, isNew };
    return { value: found.flat().length > 0 ? this.join(found.flat()) : undefined, isNew };
  }

  format(value, column) {
    const { formatters = {}, decimal = "." } = this.options;
    if (value === null || value === undefined) return null;
    const format = column.format ?? formatters[isContainer(value) ? "json" : typeof value];
    const result = typeof format === "function" ? format(value) : value;
    if (typeof result !== "number") {
      return isContainer(result) ? JSON.stringify(result) : result === null ? null : String(result);
    }
    return (format?.decimals ? result.toFixed(format.decimals) : String(result)).replace(
      ".",
      decimal,
    );
  }

  /** The JSON of the cells that have no column, or null. */
  late(cells, header) {
    const keys = header.flatMap(({ key }) => key ?? []);
    const isCovered = (name) => keys.some((key) => key.startsWith(this.nameOf([name, ""])));
    const late = [...cells].flatMap(([name, all]) => {
      const places = all.filter((it) => !isBare(it) || !isCovered(name));
      if (keys.includes(name) || places.length === 0) return [];
      const values = places.map(({ value }) => withoutHoles(value));
      return [[name, places[0].location.includes(JOINED) ? values : values[0]]];
    });
    return late.length > 0 ? Object.fromEntries(late) : null;
  }
}

const isBare = ({ value, opens }) =>
  value === null || (opens && isHollow(value) && !emptied.has(value));

function mapRow(value, onUnwound) {
  if (value instanceof Unwound) return onUnwound(value);
  if (!isContainer(value) || isHollow(value)) return value;
  const entries = childrenOf(value).map(([step, child]) => [step, mapRow(child, onUnwound)]);
  return Object.assign(Array.isArray(value) ? [] : {}, Object.fromEntries(entries));
}
const restore = (row) => mapRow(row, ({ array }) => array);
const ranOut = (row) => mapRow(row, ({ array }) => new Unwound(array, undefined));

/** Marks the elements that the row before did not have, with all that lies in or after them. */
function markNew(row, before, isCrossed, state = { hasMoved: !before }) {
  if (!(row instanceof Unwound)) {
    if (!isContainer(row) || isHollow(row)) return row;
    const entries = childrenOf(row)
      .map(([step, child]) => [step, markNew(child, before?.[step], isCrossed, state)]);
    return Object.assign(Array.isArray(row) ? [] : {}, Object.fromEntries(entries));
  }
  const isNew = !before || row.index === undefined || row.index !== before.index ||
    (isCrossed && state.hasMoved);
  state.hasMoved ||= isNew;
  const element = markNew(row.element, isNew ? undefined : before.element, isCrossed, state);
  return new Unwound(row.array, element, isNew);
}

/** The header, or undefined if there is none, and the rows as texts and nulls. */
export function expectedTable(input, options) {
  const model = new Model(options);
  const { transforms = [], limit = Infinity, lateColumns = "error", rename = {} } = options;
  const { sort, formatters, emptyRecords, unwindBlank, unwindMode, lookahead } = options;
  const records = transforms
    .reduce((records, transform) => records.flatMap((it, i) => transform(it, i) ?? []), input)
    .map((record) => model.exclude(record));

  const keysOf = (record) => {
    const places = [...model.places(record)].filter(({ location }) => !location.includes(JOINED));
    return [...new Set(places.map(({ location }) => model.nameOf(location)))].sort().join();
  };
  const checkKeys = (record) => {
    if (options.sameKeys && keysOf(record) !== keysOf(records[0])) {
      throw new Refusal("schema-mismatch");
    }
  };

  const ahead = lookahead === 1 ? 1 : emptyRecords === "drop" ? Infinity : Math.max(limit, 1);
  if (model.patterns.length > 0) records.slice(0, ahead).forEach(checkKeys);
  const header = model.header(records.slice(0, ahead));
  for (const column of header) column.name = rename[column.name] ?? column.name;
  for (const name of Object.values(rename)) {
    if (header.filter((it) => it.name === name).length > 1) throw new Refusal("conflict");
  }
  const byName = (a, b) => a < b ? -1 : a > b ? 1 : 0;
  if (sort) header.sort((a, b) => (sort === true ? byName : sort)(a.name, b.name));
  if (options.header?.length && header.length > 0) header[0].name = options.header[0];
  else if (options.header?.length) header.push({ name: options.header[0] });
  const names = header.map(({ name }) => formatters?.header?.(name) ?? name);
  if (lateColumns === "collect") names.push("_extra");

  const rows = [];
  for (const [index, record] of records.entries()) {
    if (rows.length < limit) checkKeys(record);
    const unwound = model.unwind(record);
    for (const [i, plain] of unwound.entries()) {
      if (rows.length === limit) break;
      const row = markNew(plain, unwound[i - 1], unwindMode !== "zip");
      const cells = model.discovered(row);
      const texts = header.map((column) => {
        const { value, isNew } = model.find(column, row, cells, i === 0);
        if (unwindBlank && !isNew) return null;
        const computed = column.value ? column.value(value, withoutHoles(record), index) : value;
        return model.format(computed ?? column.default, column);
      });
      const isShown = ([, [{ location, isNew }]]) =>
        !unwindBlank || i === 0 || (isNew && location.includes(UNWOUND));
      const late = model.late(new Map([...cells].filter(isShown)), header);
      if (late && lateColumns === "error") throw new Refusal("late-column");
      if (lateColumns === "collect") texts.push(late);
      if (emptyRecords !== "drop" || texts.some((text) => text !== null)) rows.push(texts);
    }
  }
  return { names, rows };
}
