/** The originals, which are the oracle. */
export { default as json2csv5 } from "npm:json-2-csv@5.6.0";
export { default as json2csv3 } from "npm:json-2-csv@3.20.0";
export { default as v4 } from "npm:json2csv@4.5.4";
export * as plainjs from "npm:@json2csv/plainjs@7.0.8";
export * as node from "npm:@json2csv/node@7.0.8";
export * as whatwg from "npm:@json2csv/whatwg@7.0.6";
export * as transforms from "npm:@json2csv/transforms@7.0.8";
export * as formatters from "npm:@json2csv/formatters@7.0.8";
export { default as csvWriter } from "npm:csv-writer@1.6.0";
export { default as JSONStream } from "npm:JSONStream@1.3.5";

export const COMMANDS = {
  v4: "npm:json2csv@4.5.4",
  v7: "npm:@json2csv/cli@7.0.6",
  json2csv: "npm:@mrodrig/json-2-csv-cli@5.5.7/json2csv",
  csv2json: "npm:@mrodrig/json-2-csv-cli@5.5.7/csv2json",
};

/** A file of real data. The package hides them behind `exports`. */
export async function vegaFile(name) {
  await import("npm:vega-datasets@3.3.1");
  const entry = import.meta.resolve("npm:vega-datasets@3.3.1");
  return Deno.readTextFile(new URL(`../data/${name}`, entry));
}
