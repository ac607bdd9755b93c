import * as ascii from "./bytes.ts";

const { firstMarked, isContinuation } = ascii;

/** The index of the first byte from `start` on that is not ASCII, or `end`. */
export function endOfAscii(view: DataView, start: number, end: number): number {
  let at = start;
  for (; at + 32 <= end; at += 32) {
    const any = view.getInt32(at, true) | view.getInt32(at + 4, true) |
      view.getInt32(at + 8, true) | view.getInt32(at + 12, true) |
      view.getInt32(at + 16, true) | view.getInt32(at + 20, true) |
      view.getInt32(at + 24, true) | view.getInt32(at + 28, true);
    if ((any & 0x80808080) !== 0) break;
  }
  while (at + 4 <= end && (view.getInt32(at, true) & 0x80808080) === 0) at += 4;
  while (at < end && view.getInt8(at) >= 0) at++;
  return at;
}

/**
 * The length of the character that starts with a byte above 0x7f at `at`: 0 if it is malformed
 * (Unicode table 3-7), and past `end` if it is sound as far as it goes.
 */
export function characterLength(bytes: Uint8Array, at: number, end: number): number {
  const lead = bytes[at];
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (at + 1 === end) return length;
  const second = bytes[at + 1];
  if (second < (lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80)) return 0;
  if (second > (lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf)) return 0;
  if (length > 2 && at + 2 < end && !isContinuation(bytes[at + 2])) return 0;
  if (length > 3 && at + 3 < end && !isContinuation(bytes[at + 3])) return 0;
  return length;
}

/** The end of the whole, well-formed characters from `start` on, and how many there are. */
export function measureUtf8(
  bytes: Uint8Array,
  view: DataView,
  start: number,
  end: number,
): { end: number; characters: number } {
  const run = { end: start, characters: 0 };
  for (;;) {
    skipCommon(view, end, run);
    const at = run.end;
    const length = at === end ? 0 : bytes[at] < 0x80 ? 1 : characterLength(bytes, at, end);
    if (length === 0 || at + length > end) return run;
    run.end += length;
    run.characters++;
  }
}

/** After this much ASCII, more is likely to follow. */
const LONG_RUN = 256;

/** Extends a run over characters of up to three bytes, telling each by the masks of one word. */
function skipCommon(view: DataView, end: number, run: { end: number; characters: number }): void {
  let at = run.end;
  let continuations = 0;
  let lastWide = at;
  while (at + 8 <= end) {
    const word = view.getInt32(at, true);
    const high = word & 0x80808080;
    if (high === 0) {
      at += (view.getInt32(at + 4, true) & 0x80808080) === 0 ? 8 : 4;
      if (at - lastWide > LONG_RUN) lastWide = at = endOfAscii(view, at, end);
    } else if ((word & 0x80) === 0) at += firstMarked(high);
    else if ((word & 0xc0e0) === 0x80c0 && (word & 0x1e) !== 0) {
      lastWide = at += 2;
      continuations++;
    } else if (
      (word & 0xc0c0f0) === 0x8080e0 && (word & 0x200f) !== 0 && (word & 0x200f) !== 0x200d
    ) {
      // The last two tests refuse E0 80-9F, which is too long, and ED A0-BF, a surrogate.
      lastWide = at += 3;
      continuations += 2;
    } else break;
  }
  run.characters += at - run.end - continuations;
  run.end = at;
}

/** Half of a surrogate pair, alone. UTF-8 cannot hold it. */
export const LONE_SURROGATE = /\p{Surrogate}/u;
