import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { ROOT } from "../needs.ts";

const CORE = "text path rows json csv shape inspect options streams lite".split(" ");
const LAYERS = [...CORE, ..."xlsx export convert node tree compat worker cli".split(" ")];

const source = join(ROOT, "src");
const layerOf = (path) => relative(source, path).split(sep)[0];
const files = readdirSync(source, { recursive: true })
  .filter((name) => name.endsWith(".ts") && !name.endsWith(".generated.ts"))
  .map((name) => {
    const path = join(source, name);
    const code = readFileSync(path, "utf8").replace(/^\s*(\/\/|\/?\*).*$/gm, "");
    const imports = [
      ...code.matchAll(/(?:^(?:import|export|\}) [^"\n]*from |\bimport\()"([^"]+)"/gm),
    ];
    return { name, path, code, layer: layerOf(path), imports: imports.map(([, name]) => name) };
  });

Deno.test("imports point up the list of layers", () => {
  assert.deepEqual(files.filter(({ layer }) => !LAYERS.includes(layer)), []);
  assert.ok(files.flatMap(({ imports }) => imports).length > 500);
  for (const { name, path, layer, imports } of files) {
    for (const target of imports.filter((target) => target.startsWith("."))) {
      const other = target.endsWith("../mod.ts") ? "streams" : layerOf(join(dirname(path), target));
      assert.ok(LAYERS.indexOf(other) <= LAYERS.indexOf(layer), `${name} imports ${target}`);
    }
  }
});

Deno.test("the core uses web standards only, and generates no code", () => {
  for (const { name, code, imports } of files.filter(({ layer }) => CORE.includes(layer))) {
    assert.deepEqual(imports.filter((target) => !target.startsWith(".")), [], name);
    assert.doesNotMatch(code, /\b(Deno\.|process\.|Buffer\.|eval\(|Function\(|WebAssembly)/, name);
  }
});

Deno.test("no files import each other in a circle", () => {
  const byPath = new Map(files.map((file) => [file.path, file]));
  const checked = new Set();
  const visit = (file, trail) => {
    assert.ok(!trail.includes(file.name), [...trail, file.name].join(" -> "));
    if (checked.has(file)) return;
    // What is loaded later, with import(), is no part of a circle.
    for (const target of file.imports.filter((name) => !file.code.includes(`import("${name}")`))) {
      const next = byPath.get(join(dirname(file.path), target));
      if (next) visit(next, [...trail, file.name]);
    }
    checked.add(file);
  };
  for (const file of files) visit(file, []);
});
