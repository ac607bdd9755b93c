/** The npm package: JavaScript and declarations from `deno pack`, and the package.json for them. */
import { join } from "node:path";
import { ROOT, run } from "./deno.ts";

const FOLDER = "dist/npm";

/** Compiles the package into an empty folder, and returns what `deno pack` says about it. */
async function compileInto(folder: string): Promise<Record<string, unknown>> {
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
  await compileInto(folder);
  const command = join(folder, "src/cli/main.js");
  const source = await Deno.readTextFile(command);
  await Deno.writeTextFile(command, source.replace(/^(#!.*\n)?/, "#!/usr/bin/env node\n"));
}

/** package.json, with the version, the entry points and the dependencies that deno.json has now. */
export async function packageManifest(): Promise<string> {
  const folder = await Deno.makeTempDir();
  try {
    const { name, version, license, main, types, exports, dependencies } = await compileInto(
      folder,
    );
    const moved = JSON.parse(
      JSON.stringify({ main, types, exports }),
      (_, value) => typeof value === "string" ? value.replace("./", `./${FOLDER}/`) : value,
    );
    const present = JSON.parse(await Deno.readTextFile(join(ROOT, "package.json")));
    const manifest = { ...present, name, version, license, ...moved, dependencies };
    return `${JSON.stringify(manifest, null, 2)}\n`;
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
