/** The npm package: JavaScript and declarations from `deno pack`, and the package.json for them. */
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { commonName, writeCommonJs } from "./commonjs.ts";
import { ROOT, run } from "./deno.ts";
import { vendorForCommonJs } from "./vendor.ts";

const FOLDER = "dist/npm";

/** Every other entry point of deno.json is CommonJS too. These need ES modules, or import some. */
export const ESM_ONLY: readonly string[] = ["./cli", "./worker"];

/** What `deno pack` writes into its package.json. */
interface Packed {
  name: string;
  version: string;
  license: string;
  exports: Record<string, { types: string; import: string }>;
  dependencies: Record<string, string>;
}

/** Compiles the package into an empty folder, and returns what `deno pack` says about it. */
async function compileInto(folder: string): Promise<Packed> {
  const tarball = join(folder, "package.tgz");
  await run(Deno.execPath(), "pack", "--allow-dirty", "--no-source-maps", "--output", tarball);
  await run("tar", "-xzf", tarball, "-C", folder, "--strip-components=1");
  const manifest = JSON.parse(await Deno.readTextFile(join(folder, "package.json")));
  for (const name of ["package.tgz", "package.json", "README.md", "LICENSE"]) {
    await Deno.remove(join(folder, name));
  }
  return manifest;
}

export async function buildPackage(): Promise<void> {
  const folder = join(ROOT, FOLDER);
  await Deno.mkdir(folder, { recursive: true });
  await Deno.remove(folder, { recursive: true });
  await Deno.mkdir(folder);
  const { exports } = await compileInto(folder);
  await useMainFflate(folder);
  const dual = Object.keys(exports).filter((entry) => !ESM_ONLY.includes(entry));
  await writeCommonJs(dual.map((entry) => join(folder, exports[entry].import)));
  await vendorForCommonJs(folder);
  const command = join(folder, exports["./cli"].import);
  const source = await Deno.readTextFile(command);
  await Deno.writeTextFile(command, source.replace(/^(#!.*\n)?/, "#!/usr/bin/env node\n"));
}

/**
 * Node before 20.19 takes `fflate/browser` for CommonJS, and cannot import it. From npm, the main
 * entry point leads every bundler to the same file, and Node to one that it can import.
 */
async function useMainFflate(folder: string): Promise<void> {
  const names = await readdir(folder, { recursive: true });
  for (
    const path of names.filter((name) => name.endsWith(".js")).map((name) => join(folder, name))
  ) {
    const code = await Deno.readTextFile(path);
    await Deno.writeTextFile(path, code.replaceAll('"fflate/browser"', '"fflate"'));
  }
}

/** The fields of package.json that lead each resolver to the files of each entry point. */
function entryFields(packed: Packed["exports"]): Record<string, unknown> {
  const exports: Record<string, unknown> = {};
  const typesBySubpath: Record<string, string[]> = {};
  const moved = (path: string) => path.replace("./", `./${FOLDER}/`);
  for (const [entry, files] of Object.entries(packed)) {
    const [types, code] = [files.types, files.import].map(moved);
    const esm = { types, default: code };
    // A bundler or a Node that can require an ES module gets that, and so loads one copy only. But
    // an adapter stands in for a CommonJS library, whose functions its users' tests may replace.
    const oneCopy = entry.startsWith("./compat/") ? {} : { module: code, "module-sync": code };
    const common = { types: commonName(types), ...oneCopy, default: commonName(code) };
    const isDual = !ESM_ONLY.includes(entry);
    exports[entry] = isDual ? { require: common, ...esm } : esm;
    if (entry !== ".") typesBySubpath[entry.slice(2)] = [isDual ? common.types : types];
  }
  return {
    main: commonName(moved(packed["."].import)),
    types: commonName(moved(packed["."].types)),
    exports: { ...exports, "./package.json": "./package.json" },
    // `tsc --module commonjs` does not read `exports`.
    typesVersions: { "*": typesBySubpath },
  };
}

/** package.json, with the version, the entry points and the dependencies that deno.json has now. */
export async function packageManifest(): Promise<string> {
  const folder = await Deno.makeTempDir();
  try {
    const { name, version, license, exports, dependencies } = await compileInto(folder);
    const present = JSON.parse(await Deno.readTextFile(join(ROOT, "package.json")));
    const manifest = { ...present, name, version, license, ...entryFields(exports), dependencies };
    return `${JSON.stringify(manifest, null, 2)}\n`;
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
