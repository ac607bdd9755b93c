/** `deno task build` makes the browser bundle and the npm package in dist/. */
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { bundle, ROOT } from "./deno.ts";
import { buildPackage } from "./npm.ts";

const BUNDLE = "dist/rowstream.min.js";

function printSize(name: string, code: string): void {
  const bytes = new TextEncoder().encode(code);
  const [plain, zipped] = [bytes, gzipSync(bytes, { level: 9 })]
    .map(({ length }) => (length / 1000).toFixed(1).padStart(6));
  // Standard output belongs to `npm pack`, which runs this and then prints the tarball's name.
  console.error(`${name.padEnd(24)}${plain} KB${zipped} KB gzipped`);
}

const core = await bundle("mod.ts");
await Deno.mkdir(join(ROOT, "dist"), { recursive: true });
await Deno.writeTextFile(join(ROOT, BUNDLE), core);
printSize(BUNDLE, core);
printSize("only stringifyCsv", await bundle("scripts/only_stringify.ts"));
await buildPackage();
