/** A file as text, for the editor and for the excerpt around a fault. */
import { gunzip, isGzip } from "../../../export/gunzip.ts";
import { fileInput } from "../../../export/input.ts";
import { Decoder } from "../../../text/decoder.ts";
import { Warnings } from "../../../text/warnings.ts";
import { InputWindow } from "../../../text/window.ts";

/** More characters than this make a text area slow. Of a longer text only the start is shown. */
export const EDITABLE_LENGTH = 128 * 1024;
const HEAD_LENGTH = 16 * 1024;

/** The text as the core decodes it. It throws at the first byte that is not text. */
export async function* textOf(file: Blob, encoding?: string): AsyncGenerator<string> {
  const start = new Uint8Array(await file.slice(0, 4).arrayBuffer());
  if (String.fromCharCode(...start) === "PK\x03\x04") return;
  const chunks = fileInput(file).chunks({ activity: "Reading" });
  const window = new InputWindow();
  const decoder = new Decoder(window, encoding, new Warnings(), () => ({}));
  const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
  function* take(steps: Iterable<void>): Generator<string> {
    for (const _ of steps) {
      yield utf8.decode(window.bytes.subarray(0, window.length));
      window.discard(window.length);
    }
  }
  for await (const chunk of isGzip(start) ? gunzip(chunks) : chunks) {
    yield* take(decoder.write(chunk));
  }
  yield* take(decoder.end());
}

export interface Head {
  readonly text: string;
  readonly isWhole: boolean;
}

/** The text of a file that can be edited, or else the start of it. A workbook has none. */
export async function headOf(file: Blob, encoding?: string): Promise<Head> {
  let text = "";
  try {
    for await (const piece of textOf(file, encoding)) {
      text += piece;
      if (text.length > EDITABLE_LENGTH) break;
    }
    if (text.length <= EDITABLE_LENGTH) return { text, isWhole: text !== "" || file.size === 0 };
  } catch {
    // The conversion meets the same fault, and reports it.
  }
  return { text: text.slice(0, HEAD_LENGTH), isWhole: false };
}
