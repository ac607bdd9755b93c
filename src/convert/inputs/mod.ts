import type { InputFormat } from "../reading.ts";
import { csv, tsv } from "./csv.ts";
import { json, ndjson } from "./json.ts";
import { xlsx } from "./xlsx.ts";

/** The input formats, in the order in which they are asked whether they recognise a file. */
export const INPUTS: Readonly<Record<string, InputFormat>> = { xlsx, json, ndjson, csv, tsv };
