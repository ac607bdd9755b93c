import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "../needs.ts";
import { deno, temporaryFolder } from "./run.ts";

const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)]
  .filter((page) => page.endsWith(".md"));

const read = (page) => Deno.readTextFileSync(join(ROOT, page));
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))]
    .map(([, code]) => code);

Deno.test("the README's first command prints what it shows", () => {
  const [command] = blocks("README.md", "sh")[0].split("\n");
  assert.equal(deno(command.replace("npx -y deno ", "").split(" ")), blocks("README.md", "csv")[0]);
});

Deno.test("each example in the manual that asserts something compiles and runs", () => {
  using folder = temporaryFolder();
  const examples = PAGES.flatMap((page) => blocks(page, "ts"))
    .filter((code) => code.includes("node:assert"));
  assert.ok(examples.length > 0);
  for (const [i, code] of examples.entries()) {
    Deno.writeTextFileSync(join(folder.path, `${i}.ts`), code);
  }
  const main = examples.map((_, i) => `await import("./${i}.ts");\n`).join("");
  Deno.writeTextFileSync(join(folder.path, "main.ts"), main);
  deno(["run", "--check", "-A", `--config=${join(ROOT, "deno.json")}`, "main.ts"], {
    cwd: folder.path,
  });
});

Deno.test("each link in the manual leads to a file, and to a heading in it", () => {
  const anchor = (heading) => heading.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-");
  for (const page of PAGES) {
    const prose = read(page).replace(/```.*?```|`[^`\n]*`/gs, "");
    for (const [link, path, hash] of prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = path === "" ? page : join(dirname(page), path);
      assert.ok(existsSync(join(ROOT, target)), `${page}: ${link}`);
      if (hash === "") continue;
      const anchors = read(target).match(/(?<=^#+ ).*/gm).map(anchor);
      assert.ok(anchors.includes(hash), `${page}: ${link}`);
    }
  }
});
