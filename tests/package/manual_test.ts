import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { CONVERT } from "../../src/convert/schema.ts";
import { CSV_PARSE, CSV_STRINGIFY } from "../../src/options/schemas.ts";
import { ROOT } from "../needs.ts";
import { MANUAL } from "./doc_examples/run.ts";
import { deno } from "./run.ts";

const PAGES = [...MANUAL, "CONTRIBUTING.md"];

const read = (page) => Deno.readTextFileSync(join(ROOT, page));
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))]
    .map(([, code]) => code);

Deno.test("the README's first command prints what it shows", () => {
  const [command] = blocks("README.md", "sh")[0].split("\n");
  assert.equal(deno(command.replace("npx -y deno ", "").split(" ")), blocks("README.md", "csv")[0]);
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

Deno.test("the reference lists every option", () => {
  const names = [CONVERT, CSV_PARSE, CSV_STRINGIFY].flatMap(Object.keys);
  assert.deepEqual(names.filter((name) => !read("docs/options.md").includes(`\`${name}\``)), []);
});
