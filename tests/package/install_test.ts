/** The package as npm delivers it, outside the checkout, on Node and on Bun. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import process from "node:process";
import { gunzipSync, gzipSync } from "node:zlib";
import { bundle } from "../../scripts/deno.ts";
import { program, ROOT, testNeeding } from "../needs.ts";
import { checkApplications } from "./applications.ts";
import { checkCommonJs } from "./commonjs.ts";
import { config, npmInstall, succeed, temporaryFolder, writeFiles } from "./run.ts";

const TOOLS = [
  "typescript@5.9.3",
  "@types/node@20.19.0",
  "bun@1.5.0",
  "jest@30.5.2",
  "publint@0.3.25",
  "@arethetypeswrong/cli@0.18.5",
];

const LIBRARIES = Object.keys(config.exports)
  .filter((entry) => entry !== "./cli")
  .map((entry) => config.name + entry.slice(1));

const THREADS_AT_WORK = /^.*threads \(1\) read \d+ .*\n.*threads \(\d\) compressed [1-9].*\n$/;

const USE = `
import assert from "node:assert/strict";
import { CsvToJsonStream, jsonToCsv } from "@rowstream/core";
import { createApp } from "@rowstream/core/worker";

for (const entry of ${JSON.stringify(LIBRARIES)}) await import(entry);
assert.equal(jsonToCsv('[{"a":{"b":1.50}}]'), "a.b\\n1.50\\n");
const json = new Response("zip\\n00501\\n").body.pipeThrough(new CsvToJsonStream());
assert.deepEqual(await new Response(json).json(), [{ zip: "00501" }]);
const app = createApp();
assert.match(await (await app.request("/")).text(), /<title>Rowstream/);
const response = await app.request("/json2csv", { method: "POST", body: '{"a":1}' });
assert.equal(await response.text(), "a\\n1\\n");
`;

const USE_TYPES = `
${LIBRARIES.map((entry, i) => `export * as entry${i} from "${entry}";`).join("\n")}
import { jsonToCsv, JsonToCsvStream } from "@rowstream/core";

export const text: string = jsonToCsv("[]", { delimiter: ";" });
export const bytes: ReadableStream<Uint8Array> = new Response("[]").body!
  .pipeThrough(new JsonToCsvStream());
// @ts-expect-error: there is no such option
jsonToCsv("[]", { delimitter: ";" });
`;

/** A repository of the files as they are now, committed or not. */
function snapshot(folder) {
  const files = succeed("git", ["ls-files", "-coz", "--exclude-standard"]).split("\0");
  for (const file of files.filter((file) => file && existsSync(join(ROOT, file)))) {
    cpSync(join(ROOT, file), join(folder, file));
  }
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
  for (const args of [["init"], ["add", "."], [...author, "commit", "-m", "Snapshot"]]) {
    succeed("git", args, { cwd: folder });
  }
}

function install(cwd, ...packages) {
  writeFiles(cwd, { "package.json": { type: "module", private: true } });
  npmInstall(cwd, ...packages);
}

/** `rowstream` is the command line that starts the CLI. */
function checkCommand([command, ...start], cwd) {
  const run = (args, input = "") => succeed(command, [...start, ...args], { cwd, input });
  const json = '[{"id":9007199254740993},{"id":2,"geo":{"x":1.50}}]';
  writeFileSync(join(cwd, "in.json.gz"), gzipSync(json));
  run(["json2csv", "in.json.gz", "-o", "out.csv"]);
  assert.equal(
    Deno.readTextFileSync(join(cwd, "out.csv")),
    "id,geo.x\n9007199254740993,\n2,1.50\n",
  );
  assert.equal(run(["csv2json", "--output=ndjson"], "a;b\n1,5;x\n"), '{"a":1.5,"b":"x"}\n');
  assert.equal(run(["query", "$[*].id"], json), "9007199254740993\n2\n");
  assert.throws(() => run(["json2csv"], '[{"a":'), { actual: 1 });

  const ids = Array.from({ length: 800_000 }, (_, id) => id);
  writeFileSync(join(cwd, "large.json"), ids.map((id) => `{"id":${id},"n":1}\n`).join(""));
  const notes = (...args) =>
    spawnSync(command, [...start, ...args, "--threads", "2"], {
      cwd,
      env: { ...process.env, NODE_DEBUG: "rowstream" },
      encoding: "utf8",
    }).stderr;
  // A thread that cannot start says so here, and one that is slow is not waited for.
  assert.match(notes("json2csv", "large.json", "-o", "large.csv.gz"), THREADS_AT_WORK);
  const csv = gunzipSync(readFileSync(join(cwd, "large.csv.gz"))).toString();
  assert.ok(csv === `id,n\n${ids.map((id) => `${id},1\n`).join("")}`);
}

testNeeding("npm", program("npm"), "the npm package", async (t) => {
  using folder = temporaryFolder();
  const [repository, tools] = ["repository", "tools"].map((name) => join(folder.path, name));
  const tool = (name) => join(tools, "node_modules/.bin", name);
  snapshot(repository);
  install(tools, ...TOOLS);

  const packed = succeed("npm", ["pack"], { cwd: repository }).trim().split("\n").at(-1);
  const tarball = join(repository, packed);
  await t.step("CommonJS", (t) => checkCommonJs(t, { tarball, folder: folder.path, tools }));
  await t.step(
    "an application",
    (t) => checkApplications(t, { tarball, folder: folder.path, tools }),
  );

  const sources = {
    "npm install git+file": `git+${pathToFileURL(repository)}`,
    "npm pack": tarball,
  };
  for (const [name, source] of Object.entries(sources)) {
    await t.step(name, async (t) => {
      const cwd = join(folder.path, name.replace(/\W/g, "_"));
      install(cwd, source);
      writeFileSync(join(cwd, "use.js"), USE);
      writeFileSync(join(cwd, "use_types.ts"), USE_TYPES);

      await t.step("imports on Node", () => void succeed("node", ["use.js"], { cwd }));
      await t.step("has types for every entry point", () => {
        const flags = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022"];
        const types = ["--typeRoots", join(tools, "node_modules/@types"), "--types", "node"];
        succeed(tool("tsc"), [...flags, ...types, "--skipDefaultLibCheck", "use_types.ts"], {
          cwd,
        });
      });
      await t.step("runs as npx rowstream", () => checkCommand(["npx", "--no", "rowstream"], cwd));
      await t.step("imports on Bun", () => void succeed(tool("bun"), ["use.js"], { cwd }));
      await t.step("runs as a command on Bun", () => {
        checkCommand([tool("bun"), "node_modules/.bin/rowstream"], cwd);
      });
    });
  }

  const cases = join(folder.path, "cases.mjs");
  writeFileSync(cases, await bundle("tests/core/harness.ts"));
  const script = `import(${JSON.stringify(pathToFileURL(cases))})
    .then(({ runAll }) => runAll()).then((result) => console.log(JSON.stringify(result)))`;
  for (const [name, runtime] of [["Node", "node"], ["Bun", tool("bun")]]) {
    await t.step(`the core's cases pass on ${name}`, () => {
      const { passed, failures } = JSON.parse(succeed(runtime, ["-e", script], { cwd: tools }));
      assert.deepEqual(failures, []);
      assert.ok(passed > 0);
    });
  }
});
