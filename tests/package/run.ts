import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../needs.ts";

export const config = JSON.parse(await Deno.readTextFile(`${ROOT}deno.json`));

/** What a program prints, if it succeeds. It runs in the project's folder unless `cwd` is given. */
export function succeed(command, args, options = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd: ROOT,
    encoding: "utf8",
    input: "",
    ...options,
  });
  assert.equal(status, 0, `${command} ${args.join(" ")}\n${error ?? stdout + stderr}`);
  return stdout;
}

export const deno = (args, options) => succeed(Deno.execPath(), args, options);

/** A folder outside the project that goes with the `using` block. */
export function temporaryFolder() {
  const path = Deno.makeTempDirSync({ prefix: "rowstream-" });
  return { path, [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }) };
}

/** Makes a folder with these files. Content that is not a string is written as JSON. */
export function writeFiles(folder, files) {
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(
      join(folder, name),
      typeof content === "string" ? content : JSON.stringify(content),
    );
  }
}

export function npmInstall(cwd, ...packages) {
  succeed("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", ...packages], { cwd });
}
