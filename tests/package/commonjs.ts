/** Steps of install_test.ts: the packed package in projects that use `require`. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { ESM_ONLY } from "../../scripts/npm.ts";
import { ROOT } from "../needs.ts";
import { config, npmInstall, succeed, writeFiles } from "./run.ts";

const REQUIRED = Object.keys(config.exports)
  .filter((entry) => !ESM_ONLY.includes(entry))
  .map((entry) => config.name + entry.slice(1));

/** Node before 20.19 cannot require an ES module, or tell one by its syntax. These undo both. */
const AS_OLD_NODE = ["--no-experimental-require-module", "--no-experimental-detect-module"];

const USE = `
const assert = require("node:assert/strict");
const names = (module) => Object.keys(module).filter((name) => name !== "__esModule").sort();

(async () => {
  assert.equal(require("@rowstream/core/package.json").version, "${config.version}");
  const copies = [];
  for (const entry of ${JSON.stringify(REQUIRED)}) {
    const [required, imported] = [require(entry), await import(entry)];
    assert.deepEqual(names(required), names(imported), entry);
    copies.push(required, imported);
  }
  const classes = new Set(copies.map((copy) => copy.RowstreamError).filter(Boolean));
  assert.ok(classes.size > 1);
  for (const { parseCsv } of copies.filter((copy) => copy.parseCsv)) {
    assert.deepEqual(parseCsv("a.b\\n1\\n"), [{ a: { b: 1 } }]);
    for (const RowstreamError of classes) assert.throws(() => parseCsv('a\\n"'), RowstreamError);
  }
  const isOneCopy = require("@rowstream/core").parseCsv === (await import("@rowstream/core")).parseCsv;
  assert.equal(isOneCopy, process.features.require_module === true);
})();
`;

const USE_TYPES = `
${REQUIRED.map((entry, i) => `export * as entry${i} from "${entry}";`).join("\n")}
import { stringifyCsv } from "@rowstream/core";
import { parseCsv } from "@rowstream/core/lite";
import converter from "@rowstream/core/compat/json-2-csv";
import JSONStream = require("@rowstream/core/compat/jsonstream");

const text: string = stringifyCsv(parseCsv("a\\n1\\n")) + converter.json2csv([{ b: 2 }]);
console.log(text, typeof JSONStream.parse("*").pipe);
// @ts-expect-error: there is no such option
() => parseCsv("", { delimitter: ";" });
`;

/** Jest runs tests in a realm of their own, where `instanceof Array` and the like can mislead. */
const JEST_TEST = `
const { readFileSync, writeFileSync } = require("node:fs");
const core = require("@rowstream/core");
const lite = require("@rowstream/core/lite");
const csvWriter = require("@rowstream/core/compat/csv-writer");

test.each(${JSON.stringify(REQUIRED)})("%s loads", (entry) => {
  expect(Object.keys(require(entry))).not.toHaveLength(0);
});

test.each([core, lite])("records go there and back", ({ parseCsv, stringifyCsv }) => {
  const records = [{ zip: "00501", geo: { x: 5 }, tags: ["a"] }];
  expect(parseCsv(stringifyCsv(records))).toStrictEqual(records);
  expect(() => parseCsv('a\\n"')).toThrow(core.RowstreamError);
});

test("values from outside the realm are taken", async () => {
  const records = structuredClone([{ at: new Date(0), geo: { x: [5] } }]);
  const options = structuredClone({ columns: ["at", { path: "geo.x", title: "x" }] });
  for (const { stringifyCsv } of [core, lite]) {
    expect(stringifyCsv(records, options)).toBe("at,x\\n1970-01-01T00:00:00.000Z,[5]\\n");
  }
  expect(core.parseCsv(Buffer.from("a\\n1\\n"))).toEqual([{ a: 1 }]);
  const csv = new Response('[{"a":1}]').body.pipeThrough(new core.JsonToCsvStream());
  expect(await new Response(csv).text()).toBe("a\\n1\\n");
});

test("an adapter writes a file", async () => {
  writeFileSync("out.csv", "");
  await csvWriter.createArrayCsvWriter({ path: "out.csv" }).writeRecords([[1, "a,b"]]);
  expect(readFileSync("out.csv", "utf8")).toBe('1,"a,b"\\n');
});

test.each([[core, "parseCsv"], [csvWriter, "createObjectCsvWriter"]])("spies work", (api, name) => {
  const spy = jest.spyOn(api, name).mockReturnValue("replaced");
  expect(api[name]()).toBe("replaced");
  spy.mockRestore();
});
`;

export async function checkCommonJs(t, { tarball, folder, tools }) {
  const tool = (name) => join(tools, "node_modules/.bin", name);
  const cwd = join(folder, "commonjs");
  writeFiles(cwd, {
    "package.json": { private: true },
    "use.js": USE,
    "use_types.ts": USE_TYPES,
    "use.test.js": JEST_TEST,
  });
  npmInstall(cwd, tarball);

  await t.step("publint finds nothing", () => void succeed(tool("publint"), ["--strict", tarball]));
  await t.step("attw finds the right types in every resolution", () => {
    succeed(tool("attw"), [tarball, "--exclude-entrypoints", ...ESM_ONLY]);
    succeed(tool("attw"), [tarball, "--profile", "esm-only", "--entrypoints", ...ESM_ONLY]);
  });
  await t.step("require gives what import gives, and errors are known across the two", () => {
    for (const flags of [[], AS_OLD_NODE]) succeed("node", [...flags, "use.js"], { cwd });
  });
  await t.step("a default Jest project passes", () => {
    const flags = ["--json", `--cacheDirectory=${join(folder, "jest")}`];
    const { numPassedTests } = JSON.parse(succeed(tool("jest"), flags, { cwd }));
    assert.ok(numPassedTests > REQUIRED.length);
  });
  for (const module of ["commonjs", "node16"]) {
    await t.step(`tsc --module ${module} compiles a program that runs`, () => {
      const flags = ["--strict", "--esModuleInterop", "--target", "es2022", "--module", module];
      const types = ["--typeRoots", join(tools, "node_modules/@types"), "--types", "node"];
      succeed(tool("tsc"), [...flags, ...types, "--skipDefaultLibCheck", "use_types.ts"], { cwd });
      const output = succeed("node", [...AS_OLD_NODE, "use_types.js"], { cwd });
      assert.equal(output, "a\n1\nb\n2 function\n");
    });
  }
  await t.step("the manual's overrides give a dependency the adapters", () => {
    checkOverrides(tarball, folder);
  });
}

/** Each library that has an adapter, and an export of it. */
const REPLACED = {
  "json-2-csv": ["json-2-csv", "json2csv"],
  "@json2csv/plainjs": ["json2csv", "Parser"],
  "@json2csv/node": ["json2csv/node", "AsyncParser"],
  "json2csv": ["json2csv/v4", "parse"],
  "csv-writer": ["csv-writer", "createObjectCsvWriter"],
  "JSONStream": ["jsonstream", "parse"],
};

/** Follows the recipe in docs/migrating.md for each library, as its text says to. */
function checkOverrides(tarball, folder) {
  const recipe = Deno.readTextFileSync(join(ROOT, "docs/migrating.md"))
    .split(/^## /m).find((section) => section.startsWith("In a dependency"));
  const [shimManifest, shim, additions] = recipe.match(/(?<=^```\w+\n).*?(?=^```)/gms);

  // A dependency that loads every original, both ways.
  const libraries = Object.entries(REPLACED);
  writeFiles(join(folder, "reports"), {
    "package.json": {
      name: "reports",
      version: "1.0.0",
      dependencies: Object.fromEntries(libraries.map(([name]) => [name, ">=1"])),
    },
    "required.js": libraries
      .map(([name, [, used]], i) => `exports.f${i} = require("${name}").${used};`).join("\n"),
    "imported.mjs": libraries
      .map(([name, [, used]], i) => `export { ${used} as f${i} } from "${name}";`).join("\n"),
  });
  succeed("npm", ["pack", "./reports"], { cwd: folder });

  const cwd = join(folder, "overrides");
  const manifest = { dependencies: { reports: "file:../reports-1.0.0.tgz" }, overrides: {} };
  for (const [name, [adapter]] of libraries) {
    writeFiles(join(cwd, "shims", name), {
      "package.json": shimManifest.replace("json-2-csv", name),
      "index.js": shim.replace("json-2-csv", adapter),
    });
    const added = JSON.parse(additions.replaceAll("json-2-csv", name));
    for (const field of Object.keys(manifest)) Object.assign(manifest[field], added[field]);
  }
  writeFiles(cwd, {
    "package.json": manifest,
    "check.js": `
      const assert = require("node:assert/strict");
      import("reports/imported.mjs").then((imported) => {
        for (const [i, [adapter, used]] of ${JSON.stringify(Object.values(REPLACED))}.entries()) {
          const wanted = require("@rowstream/core/compat/" + adapter)[used];
          assert.equal(typeof wanted, "function");
          assert.equal(require("reports/required.js")["f" + i], wanted);
          assert.equal(imported["f" + i], wanted);
        }
      });`,
  });
  npmInstall(cwd, tarball);
  for (const flags of [[], AS_OLD_NODE]) succeed("node", [...flags, "check.js"], { cwd });
}
