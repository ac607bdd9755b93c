/** Some dependencies are ES modules only, which Jest and Node before 20.19 cannot require. */
import { readdir } from "node:fs/promises";
import { dirname, join, relative } from "node:path";
import { run } from "./deno.ts";

/** Each as it is imported, with its package and the name of its copy. */
const ESM_ONLY = [
  { specifier: "saxen", from: "saxen", name: "saxen" },
  { specifier: "@zip.js/zip.js/lib/zip-core-reader.js", from: "@zip.js/zip.js", name: "zip" },
];

/** Bundles each as CommonJS under its licence, and has the package's .cjs files require that. */
export async function vendorForCommonJs(folder: string): Promise<void> {
  const files = (await readdir(folder, { recursive: true })).filter((it) => it.endsWith(".cjs"));
  await Deno.mkdir(join(folder, "vendor"));
  for (const { specifier, from, name } of ESM_ONLY) {
    const copy = join(folder, "vendor", `${name}.cjs`);
    const flags = ["--quiet", "--platform=browser", "--format=cjs"];
    const code = await run(Deno.execPath(), "bundle", ...flags, import.meta.resolve(specifier));
    const info = JSON.parse(
      await run(Deno.execPath(), "info", "--json", import.meta.resolve(from)),
    );
    const { localPath } = Object.values<{ name: string; localPath: string }>(info.npmPackages)
      .find((found) => found.name === from)!;
    const licence = await Deno.readTextFile(join(localPath, "LICENSE"));
    await Deno.writeTextFile(copy, `/*! ${from}\n\n${licence}*/\n${code}`);
    for (const path of files.map((file) => join(folder, file))) {
      const local = JSON.stringify(relative(dirname(path), copy).replaceAll("\\", "/"));
      const source = await Deno.readTextFile(path);
      await Deno.writeTextFile(
        path,
        source.replaceAll(`require("${specifier}")`, `require(${local})`),
      );
    }
  }
}
