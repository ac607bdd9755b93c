import { fc } from "./deps.ts";

/** Text made of the pieces that mean something to one of the formats. */
const PIECES = [
  ..."ab,;\"'\\.\n\r\t =+-@[]{}:|01e#`é€😀\0\ufeff",
  ..."true null 1.5 __proto__ sep= ＝ value _extra".split(" "),
];
export const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 4 })
  .map((pieces) => pieces.join(""));

/** JSON values over `string`. */
export function jsonOf(string, key = string) {
  const number = fc.oneof(fc.integer(), fc.double({ noNaN: true, noDefaultInfinity: true }))
    .map((number) => number + 0);
  return fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(string, number, fc.constantFrom(null, true, false)),
      fc.array(tie("value"), { maxLength: 3 }),
      tie("object"),
    ),
    object: fc.array(fc.tuple(key, tie("value")), { maxLength: 4 }).map(Object.fromEntries),
  }));
}

export const chunkSizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 5 });

/** These make a longer or another run. */
export const RUNS = Number(Deno.env.get("RUNS") ?? 500);
export const SEED = Number(Deno.env.get("SEED") ?? 1);

export function check(...parts) {
  return fc.assert(fc.property(...parts), { seed: SEED, numRuns: RUNS });
}
