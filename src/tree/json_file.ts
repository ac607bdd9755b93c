/** Plain JSON files. */
import { Decoder } from "../text/decoder.ts";
import { RowstreamError, show } from "../text/error.ts";
import { Warnings } from "../text/warnings.ts";
import { InputWindow } from "../text/window.ts";
import { fileSystem } from "./disk.ts";
import { hasCode, storageFailure } from "./io.ts";
import { parse, type ParseOptions, stringify, type StringifyOptions } from "./json.ts";
import { replaceFile } from "./replace_file.ts";

const BOM = "\ufeff";
const UTF8_BOM = [0xef, 0xbb, 0xbf];

/**
 * Reads a JSON file as {@link parse} reads text.
 *
 * @param file The path of the file.
 * @param options The encoding, limits, and a listener for warnings.
 * @returns The value that the file holds.
 * @throws {RowstreamError} `not-found` if there is no such file, `storage` if it cannot be read, or
 * what {@link parse} throws.
 *
 * @example
 * ```ts ignore
 * const settings = await parseFile("settings.json");
 * ```
 */
export async function parseFile(file: string, options: ParseOptions = {}): Promise<unknown> {
  return parse(await readJsonFile(file), options);
}

/**
 * Saves a value as a JSON file. If that fails halfway, the file is still as it was.
 *
 * @param value What to save, as {@link stringify} writes it.
 * @param file The path of the file. Its folder has to exist.
 * @param options The indentation, and limits.
 * @returns A promise that resolves once the file has been replaced.
 * @throws {RowstreamError} `storage` if the file cannot be written, or what {@link stringify} throws.
 *
 * @example
 * ```ts ignore
 * await saveToFile({ theme: "dark" }, "settings.json", { indent: 2 });
 * ```
 */
export async function saveToFile(
  value: unknown,
  file: string,
  options: StringifyOptions = {},
): Promise<void> {
  await writeJsonFile(file, `${stringify(value, options)}\n`);
}

/** The bytes of a file. A failure is a `RowstreamError`. */
export async function readJsonFile(file: string): Promise<Uint8Array> {
  return await (await fileSystem()).readFile(file).catch((error) => {
    if (!hasCode(error, "ENOENT")) throw storageFailure(`read ${show(file)}`, error);
    throw new RowstreamError("not-found", `There is no file ${show(file)}`);
  });
}

/** Replaces or creates a file. A failure is a `RowstreamError`. */
export async function writeJsonFile(file: string, text: string, mustBeNew = false): Promise<void> {
  await replaceFile(file, text, mustBeNew).catch((error) => {
    if (!(mustBeNew && hasCode(error, "EEXIST"))) throw storageFailure(`save ${show(file)}`, error);
    const advice = () => "Load it and change that, or save to another file";
    throw new RowstreamError("conflict", `The file ${show(file)} already exists`, {}, advice);
  });
}

/** The text that {@link parse} has read from these bytes, with the BOM of UTF-8 if they have one. */
export function textOfFile(bytes: Uint8Array, encoding: string | undefined): string {
  const window = new InputWindow();
  const decoder = new Decoder(window, encoding, new Warnings(), () => ({}));
  for (const steps of [decoder.write(bytes), decoder.end()]) while (!steps.next().done);
  const bom = UTF8_BOM.every((byte, index) => bytes[index] === byte) ? BOM : "";
  return bom + new TextDecoder().decode(window.bytes.subarray(0, window.length));
}

/** Files are written in UTF-8. A BOM keeps one from being misread with the `encoding` it once had. */
export function markAsUtf8(text: string, encoding = "utf-8"): string {
  return /^utf-?8$/i.test(encoding) || text.startsWith(BOM) ? text : BOM + text;
}
