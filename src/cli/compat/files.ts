import { parseKeepingIntegers } from "../../compat/integers.ts";
import { parseJson } from "../../json/values/parse.ts";
import { Decoder } from "../../text/decoder.ts";
import { Warnings } from "../../text/warnings.ts";
import { InputWindow } from "../../text/window.ts";
import { Input } from "../io/input.ts";
import { printWarning } from "../messages.ts";

/** All of a file. The originals read any file as UTF-8, and garble one that is not. */
export async function readText(path: string): Promise<string> {
  const input = new Input(path);
  const window = new InputWindow();
  const locateEnd = () => window.locate({ index: 0, line: 1, column: 1 }, window.length, true);
  const decoder = new Decoder(window, undefined, new Warnings(printWarning), locateEnd);
  for await (const chunk of input.chunks()) Array.from(decoder.write(chunk));
  Array.from(decoder.end());
  input.close();
  return window.text();
}

/** The value in a JSON file. */
export async function readJson(path: string): Promise<unknown> {
  const text = await readText(path);
  try {
    return parseKeepingIntegers(text);
  } catch (error) {
    // The scanner says what the fault is and where, in the same words in every runtime.
    parseJson(text);
    throw error;
  }
}
