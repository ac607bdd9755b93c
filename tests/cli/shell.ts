/** Runs command lines as a user would: in a real shell, in a folder of their own. */
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../needs.ts";

const quoted = (word) => `'${word.replaceAll("'", "'\\''")}'`;
const text = (bytes) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);

/** `rowstream` is on the PATH of `script`, and a pipeline fails if any part of it does. */
export async function shell(script, files = {}) {
  const top = mkdtempSync(join(tmpdir(), "rowstream-cli-"));
  const [bin, cwd, TMPDIR] = ["bin", "work", "tmp"].map((name) => join(top, name));
  for (const folder of [bin, cwd, TMPDIR]) mkdirSync(folder);
  const command = [Deno.execPath(), "run", "-qA", join(ROOT, "src/cli/main.ts")].map(quoted);
  writeFileSync(join(bin, "rowstream"), `#!/bin/sh\nexec ${command.join(" ")} "$@"\n`, {
    mode: 0o755,
  });
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  try {
    const { code, stdout, stderr } = await new Deno.Command("bash", {
      args: ["-o", "pipefail", "-c", script],
      cwd,
      env: {
        PATH: `${bin}:${Deno.env.get("PATH")}`,
        TMPDIR,
        NO_COLOR: "1",
        TERM: "xterm",
        ROWSTREAM_HISTORY: "history",
      },
      stdin: "null",
    }).output();
    return { code, out: text(stdout), err: text(stderr) };
  } finally {
    rmSync(top, { recursive: true });
  }
}

/** Rows of `[name, script, { out, err, code }]`. What is left out has to be empty, or 0. */
export function testScripts(files, rows, test = Deno.test) {
  for (const [name, script, { out = "", err = "", code = 0 }] of rows) {
    test(name, async () => {
      const got = await shell(script, files);
      for (const [actual, expected] of [[got.err, err], [got.out, out]]) {
        if (expected instanceof RegExp) assert.match(actual, expected);
        else assert.equal(actual, expected);
      }
      assert.equal(got.code, code);
    });
  }
}

export const lines = (...all) => all.map((line) => `${line}\n`).join("");

/** 6 MB of NDJSON, which is past the look-ahead and past what a spool keeps in memory. */
export const MANY = Array.from(
  { length: 50_000 },
  (_, id) => `{"id":${id},"pad":"${"x".repeat(100)}"}\n`,
).join("");
