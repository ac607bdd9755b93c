/**
 * The playground's files as one module. It is committed, because a module is the only thing that
 * Deno, JSR, npm and wrangler all deliver without a build step or a file system.
 */
import { createHash } from "node:crypto";
import { join } from "node:path";
import { bundle, ROOT } from "./deno.ts";

const CLIENT = join(ROOT, "src/worker/playground/client");

const CREDITS =
  "/*! With Preact (c) Jason Miller and fflate (c) Arjun Barrett, both under the MIT License. */\n";

const read = (name: string) => Deno.readTextFile(join(CLIENT, name));
const compile = (entry: string) => async () => CREDITS + await bundle(join(CLIENT, entry));

const FILES = [
  ["index.html", "text/html", read],
  ["style.css", "text/css", read],
  ["icon.svg", "image/svg+xml", read],
  ["page.js", "text/javascript", compile("page.tsx")],
  ["worker.js", "text/javascript", compile("worker.ts")],
] as const;

export async function playgroundAssets(): Promise<string> {
  const lines = await Promise.all(FILES.map(async ([name, type, load]) => {
    const text = await load(name);
    const hash = createHash("sha256").update(text).digest("hex").slice(0, 16);
    return `  ${JSON.stringify([name, { type, hash, text }])},\n`;
  }));
  return `// deno-fmt-ignore-file
// Made from client/ and the core by \`deno task generate\`. Do not edit.
export const ASSETS: ReadonlyMap<string, { type: string; hash: string; text: string }> = new Map([
${lines.join("")}]);
`;
}
