/** Plain JSON files. */
import { RowstreamError, show } from "../text/error.ts";
import { fileSystem, hasCode, replaceFile } from "./disk.ts";
import { storageFailure } from "./io.ts";
import { parse, type ParseOptions, stringify, type StringifyOptions } from "./json.ts";

/** Reads a JSON file as {@link parse} reads text. A missing file is a `not-found` error. */
export async function parseFile(file: string, options: ParseOptions = {}): Promise<unknown> {
  const bytes = await (await fileSystem()).readFile(file).catch((error) => {
    if (!hasCode(error, "ENOENT")) throw storageFailure(`read ${show(file)}`, error);
    throw new RowstreamError("not-found", `There is no file ${show(file)}`);
  });
  return parse(bytes, options);
}

/** Saves a value as a JSON file. If that fails halfway, the file is still as it was. */
export async function saveToFile(
  value: unknown,
  file: string,
  options: StringifyOptions = {},
): Promise<void> {
  await replaceFile(file, `${stringify(value, options)}\n`).catch((error) => {
    throw storageFailure(`save ${show(file)}`, error);
  });
}
