/** All that a program can depend on, one line each. Run it to add to surface.txt. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createApp } from "../../src/worker/mod.ts";
import { exportRoutes } from "../../src/worker/exports/routes.ts";
import { ROOT } from "../needs.ts";

export const LIST = join(ROOT, "tests", "api", "surface.txt");

const COMMANDS = [
  "convert",
  "inspect",
  ..."json2csv csv2json query repl export serve".split(" "),
  "compat json2csv",
  "compat json2csv --v4",
  "compat json-2-csv json2csv",
  "compat json-2-csv csv2json",
];

async function deno(...args) {
  const command = new Deno.Command(Deno.execPath(), { args, cwd: ROOT, env: { NO_COLOR: "1" } });
  const { success, stdout, stderr } = await command.output();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout);
}

/** The strings that a type allows by name. */
function words(type) {
  if (type?.kind === "union") return type.value.flatMap(words);
  return type?.kind === "literal" && type.value.kind === "string" ? [`"${type.value.string}"`] : [];
}

/** The interfaces that one extends, directly or through others of `symbols`. */
function basesOf(def, symbols) {
  return (def?.extends instanceof Array ? def.extends : []).flatMap(({ repr }) => [
    repr,
    ...basesOf(symbols.find(({ name }) => name === repr)?.declarations[0].def, symbols),
  ]);
}

/** Each export, with its members, its options and their choices. */
async function exportsOf() {
  const entries = Object.entries(
    JSON.parse(Deno.readTextFileSync(join(ROOT, "deno.json"))).exports,
  );
  const { nodes } = JSON.parse(await deno("doc", "--json", ...entries.map(([, path]) => path)));
  return entries.flatMap(([entry, path]) => [
    `entry ${entry}`,
    ...nodes[pathToFileURL(join(ROOT, path))].symbols.flatMap((
      { name, declarations },
      _,
      symbols,
    ) =>
      declarations.filter(({ declarationKind }) => declarationKind !== "private").flatMap(
        ({ def = {} }) => {
          const members = [...def.properties ?? [], ...def.methods ?? []];
          return [
            name,
            ...words(def.tsType).map((word) => `${name} ${word}`),
            ...basesOf(def, symbols).map((base) => `${name} extends ${base}`),
            ...members.flatMap((member) => [
              `${name}.${member.name}`,
              ...words(member.tsType).map((word) => `${name}.${member.name} ${word}`),
            ]),
          ].map((line) => `export ${entry} ${line}`);
        },
      )
    ),
  ]);
}

async function flagsOf(command) {
  const help = await deno("run", "-A", "src/cli/main.ts", ...command.split(" "), "--help");
  const flags = [...help.matchAll(/^ {1,8}(?:(-\w), )?(--[\w.[\]-]+)/gm)].flatMap((m) =>
    m.slice(1)
  );
  // `--unwind[` may take a value, and is also the flag without one.
  return flags.filter(Boolean).flatMap((flag) => [flag, flag.replace(/\[$/, "")])
    .map((flag) => `flag ${command} ${flag}`);
}

async function routesOf() {
  const app = createApp().route("/", exportRoutes());
  const { paths } = await (await app.request("/openapi.json")).json();
  const parameters = Object.entries(paths).flatMap(([path, { post }]) =>
    (post?.parameters ?? []).map(({ name }) => `parameter ${path} ${name}`)
  );
  const routes = app.routes.filter(({ method }) => method !== "ALL");
  return [...routes.map(({ method, path }) => `route ${method} ${path}`), ...parameters];
}

export async function surface() {
  const parts = await Promise.all([exportsOf(), routesOf(), ...COMMANDS.map(flagsOf)]);
  return [...new Set(parts.flat())].sort();
}

if (import.meta.main) {
  // A line that is gone stays in the list, so that the test goes on failing.
  const lines = new Set([...Deno.readTextFileSync(LIST).trim().split("\n"), ...await surface()]);
  Deno.writeTextFileSync(LIST, `${[...lines].sort().join("\n")}\n`);
}
