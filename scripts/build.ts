/** `deno task build` makes the browser bundles and the npm package in dist/. */
import { join } from "node:path";
import { bundle, ROOT } from "./deno.ts";
import { buildPackage } from "./npm.ts";
import { printSize } from "./sizes.ts";

const BUNDLES = { "dist/rowstream.min.js": "mod.ts", "dist/lite.min.js": "src/lite/mod.ts" };

await Deno.mkdir(join(ROOT, "dist"), { recursive: true });
for (const [path, entry] of Object.entries(BUNDLES)) {
  const code = await bundle(entry);
  await Deno.writeTextFile(join(ROOT, path), code);
  printSize(path, code);
}
await buildPackage();
