/** Seeded records and options, and the means to give an adapter and its original the same ones. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { inspect, isDeepStrictEqual } from "node:util";
import { seeded } from "../path/random.ts";

export const STRINGS = [
  ...["", "x", "two words", " padded ", "a,b", "a;b", "a\tb", 'say "hi"', '"', "it's", "1\n2"],
  ...["=1+1", "-7", " +x", "@me", "007", "1.50", "true", "null", "é漢😀", "a\\b", "$&", "[1"],
];
export const SCALARS = [...STRINGS, 0, 1, -7, 1.5, 1e21, 1234567.891, true, false, null];

/** Runs `test` with this many seeds, and names the seed that fails. It returns `assertSame`. */
export async function withSeeds(count, test) {
  let compared = 0;
  for (let seed = 1; seed <= count; seed++) {
    try {
      if (await test(generator(seed * 7919))) compared++;
    } catch (error) {
      throw new Error(`Seed ${seed}: ${error.message}`, { cause: error });
    }
  }
  assert.ok(compared > count * 0.7, `Only ${compared} of ${count} cases had results to compare`);
}

function generator(seed) {
  const { below, pick, some, document } = seeded(seed);

  /** A function that makes values of one shape, any part of which may be missing or null. */
  function maker(depth, settings) {
    const { leaves = SCALARS, keys = ["a", "b", "c", " d ", "e,f", "g.h"] } = settings;
    const kind = depth === 0 ? 0 : below(4);
    if (kind < 2) return () => pick(leaves);
    if (kind === 2) {
      const element = maker(depth - 1, { ...settings, ...settings.inArrays });
      return () => below(8) === 0 ? null : some(settings.minLength ?? 0, 3, element);
    }
    const make = objectMaker(depth - 1, { ...settings, keys });
    return () => below(8) === 0 ? null : make();
  }

  function objectMaker(depth, settings) {
    const { keys = ["a", "b", "c", " d ", "e,f", "g.h"] } = settings;
    const members = some(1, 4, () => [pick(keys), maker(depth, settings)]);
    return () =>
      Object.fromEntries(
        members.filter((_, i) => i === 0 || below(5) > 0).map(([key, make]) => [key, make()]),
      );
  }

  /** About a third of the options, each with one of its values. */
  const options = (choices) =>
    Object.fromEntries(
      Object.entries(choices).filter(() => below(3) === 0).map(([name, all]) => [name, pick(all)]),
    );

  /** The bytes of `text`, cut anywhere. */
  function chunks(text) {
    const bytes = Buffer.from(text);
    const pieces = [];
    for (let at = 0; at < bytes.length;) pieces.push(bytes.subarray(at, at += 1 + below(40)));
    return pieces;
  }

  const records = (settings = {}) => some(1, 5, objectMaker(settings.depth ?? 3, settings));
  return { below, pick, some, document, options, chunks, records };
}

/** Both give the same result, or both refuse. True in the first case. */
export async function assertSame(ours, theirs, given) {
  const outcome = async (run) => {
    try {
      return { result: await run() };
    } catch (error) {
      return { refusal: error.message };
    }
  };
  const [found, expected] = [await outcome(ours), await outcome(theirs)];
  if (found.refusal && expected.refusal) return false;
  // Comparing the text too holds keys to their order.
  if (isDeepStrictEqual(found, expected) && JSON.stringify(found) === JSON.stringify(expected)) {
    return true;
  }
  assert.fail(inspect({ given, found, expected }, { depth: 9, breakLength: 120 }));
}

/** Writes to a Node stream, and lists what it emits. */
export function eventsOf(stream, chunks, names = ["data"]) {
  return new Promise((resolve, reject) => {
    const events = [];
    for (const name of names) {
      stream.on(name, (value) => events.push([name, Buffer.isBuffer(value) ? `${value}` : value]));
    }
    stream.on("end", () => resolve(events)).on("error", reject);
    for (const chunk of chunks) stream.write(chunk);
    stream.end();
  });
}

export async function dataOf(stream, chunks) {
  return (await eventsOf(stream, chunks)).map(([, value]) => value);
}

export async function textOf(stream, chunks) {
  return (await dataOf(stream, chunks)).join("");
}

/** A test for each named row. */
export function table(title, rows, test) {
  for (const [name, row] of Object.entries(rows)) {
    Deno.test(`${title}: ${name}`, () => test(...row));
  }
}
