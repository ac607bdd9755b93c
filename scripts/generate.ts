/** `deno task generate` brings the committed files that derive from others up to date. */
import { join } from "node:path";
import { ROOT } from "./deno.ts";
import { packageManifest } from "./npm.ts";
import { playgroundAssets } from "./playground.ts";

export const GENERATED: Record<string, () => Promise<string>> = {
  "src/worker/playground/assets.generated.ts": playgroundAssets,
  "package.json": packageManifest,
};

if (import.meta.main) {
  for (const [path, make] of Object.entries(GENERATED)) {
    await Deno.writeTextFile(join(ROOT, path), await make());
  }
}
