import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { ROOT } from "../needs.ts";

const CORE = ["text", "path", "json", "csv", "table", "convert", "lite"];
const LAYERS = [...CORE, "tree", "export", "compat", "worker", "cli"];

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
  assert.deepEqual([...new Set(files.map(({ layer }) => layer))].sort(), LAYERS.toSorted());
  assert.ok(files.flatMap(({ imports }) => imports).length > 500);
  for (const { name, path, layer, imports } of files) {
    for (const target of imports.filter((target) => target.startsWith("."))) {
      const other = target.endsWith("../mod.ts") ? "convert" : layerOf(join(dirname(path), target));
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
