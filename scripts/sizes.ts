/** What a page pays for an import, after a bundler has dropped the rest. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { bundle, ROOT } from "./deno.ts";

export interface Import {
  readonly name: string;
  readonly exports: string;
  readonly entry: string;
  /** The most that it may weigh gzipped, in bytes. A test fails past it. */
  readonly budget: number;
}

export const BUDGETS: readonly Import[] = [
  { name: "lite", exports: "*", entry: "src/lite/mod.ts", budget: 5_000 },
  { name: "only stringifyCsv", exports: "{ stringifyCsv }", entry: "mod.ts", budget: 41_000 },
  { name: "only parseCsv", exports: "{ parseCsv }", entry: "mod.ts", budget: 49_000 },
];

export async function bundleOf({ exports, entry }: Import): Promise<string> {
  const page = await Deno.makeTempFile({ suffix: ".ts" });
  try {
    await Deno.writeTextFile(page, `export ${exports} from "${pathToFileURL(join(ROOT, entry))}";`);
    return await bundle(page);
  } finally {
    await Deno.remove(page);
  }
}

export function sizeOf(code: string): { minified: number; gzipped: number } {
  const bytes = new TextEncoder().encode(code);
  return { minified: bytes.length, gzipped: gzipSync(bytes, { level: 9 }).length };
}

/** Prints to standard error, because `npm pack` prints the tarball's name after a build. */
export function printSize(name: string, code: string): void {
  const [minified, gzipped] = Object.values(sizeOf(code))
    .map((size) => (size / 1000).toFixed(2).padStart(7));
  console.error(`${name.padEnd(24)}${minified} KB${gzipped} KB gzipped`);
}

if (import.meta.main) {
  printSize("everything", await bundle("mod.ts"));
  for (const used of BUDGETS) printSize(used.name, await bundleOf(used));
}
