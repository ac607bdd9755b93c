/** Tests that need something outside the project skip where it is missing, and fail in CI. */
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** The full path of the first of these programs on PATH. */
export function program(...names) {
  const folders = (Deno.env.get("PATH") ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** The folder of a public corpus, if it lies beside the project. */
export function corpus(name) {
  return [join(ROOT, "..", "shared", "corpora", name)].find(existsSync);
}

/** `Deno.test` for a test that needs `what`, which is missing unless `found`. */
export function testNeeding(what, found, name, fn, options = {}) {
  if (found) return Deno.test({ name, fn, ...options });
  Deno.test({
    name: `${name} (skipped: ${what} is missing)`,
    ignore: Deno.env.get("CI") !== "true",
    fn() {
      throw new Error(`${what} is missing, and CI runs every test`);
    },
  });
}
