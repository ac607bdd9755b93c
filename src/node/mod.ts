/**
 * Rowstream for Node's streams and files. It works in Deno and Bun too.
 *
 * ```ts
 * import { pipeline } from "node:stream/promises";
 * import { convertFile, CsvStringifyTransform, fileDestination } from "@rowstream/core/node";
 *
 * const users = [{ id: 1, name: "Ada" }]; // Or a database cursor
 * await pipeline(users, new CsvStringifyTransform(), fileDestination("users.csv"));
 * await convertFile("users.csv", "users.xlsx");
 * ```
 *
 * @module
 */
export {
  CsvParseTransform,
  CsvStringifyTransform,
  CsvToJsonTransform,
  JsonParseTransform,
  JsonStringifyTransform,
  JsonToCsvTransform,
} from "./transforms.ts";
export { convertFile } from "./convert_file.ts";
export { diskSpill } from "./disk_spill.ts";
export { fileDestination } from "./file_destination.ts";
export { fileSource } from "./file_source.ts";
export { RowstreamError } from "../text/error.ts";
