#!/usr/bin/env -S deno run -A
/**
 * The `rowstream` command. Importing this module runs it on the arguments of the process.
 *
 * ```sh
 * rowstream earthquakes.json -o earthquakes.xlsx
 * rowstream inspect zipcodes.csv
 * rowstream query '$.features[?@.properties.mag > 5].id' earthquakes.json
 * ```
 *
 * @module
 */
import process from "node:process";
import { dispatch } from "./dispatch.ts";

const code = await dispatch(process.argv.slice(2));
// After a failure, a read that still waits on a pipe must not keep the process alive.
if (code !== 0) process.exit(code);
