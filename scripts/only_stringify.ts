/** The smallest useful import, whose size `deno task build` reports. */
export { stringifyCsv } from "../mod.ts";
