/** The input, which is typed text or a file that is never held whole. */
import { type Chunk, Decoder } from "../../../text/decoder.ts";
import { Warnings } from "../../../text/warnings.ts";
import { InputWindow } from "../../../text/window.ts";

export type Direction = "json2csv" | "csv2json";
export type Source = string | File;

/** Bytes read at a time, and so between two reports of progress. */
const SLICE = 1024 * 1024;

/** More than this makes a text area slow. Of a larger input only the head is shown, read-only. */
export const EDITABLE_SIZE = 128 * 1024;
const HEAD_SIZE = 16 * 1024;

export function sizeOf(source: Source): number {
  return typeof source === "string" ? new Blob([source]).size : source.size;
}

export async function* chunksOf(source: string | Blob): AsyncGenerator<Chunk> {
  if (typeof source === "string") return yield source;
  for (let at = 0; at < source.size; at += SLICE) {
    yield new Uint8Array(await source.slice(at, at + SLICE).arrayBuffer());
  }
}

/** The text as the core decodes it, up to its end or to the first byte that is not text. */
export async function* textOf(source: string | Blob, encoding?: string): AsyncGenerator<string> {
  const window = new InputWindow();
  const decoder = new Decoder(window, encoding, new Warnings(), () => ({}));
  const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
  function* take(steps: Iterable<void>): Generator<string> {
    for (const _ of steps) {
      yield utf8.decode(window.bytes.subarray(0, window.length));
      window.discard(window.length);
    }
  }
  for await (const chunk of chunksOf(source)) yield* take(decoder.write(chunk));
  yield* take(decoder.end());
}

/** The text of a file that can be edited, or else the start of it. */
export async function headOf(file: File): Promise<[text: string, isWhole: boolean]> {
  const isWhole = file.size <= EDITABLE_SIZE;
  let text = "";
  try {
    for await (const piece of textOf(isWhole ? file : file.slice(0, HEAD_SIZE))) text += piece;
    return [text, isWhole];
  } catch {
    // The conversion meets the same fault, and reports it.
    return [text, false];
  }
}

/** Goes by the name of a file if that tells, and otherwise by the first character. */
export function detectDirection(head: string, name = ""): Direction {
  if (/\.[ct]sv$/i.test(name)) return "csv2json";
  return /jsonl?$/i.test(name) || /^\s*(?:[[{]|$)/.test(head) ? "json2csv" : "csv2json";
}
