// Runs the suites in suites/ and prints a Markdown report. See README.md.

import { rmSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { compare } from "./harness/compare.ts";
import { fromRoot } from "./harness/process.ts";
import { failuresIn, report } from "./harness/report.ts";
import { loadSuite, type Part, type Settings } from "./harness/suite.ts";

const SUITES = [...Deno.readDirSync(fromRoot("bench/suites"))]
  .flatMap(({ name }) => name.endsWith(".ts") ? [name.slice(0, -".ts".length)] : [])
  .sort();

const USAGE =
  `Usage: deno task bench [suite...] [--only contender] [--data name] [--size MB] [--rounds N]
Suites: ${SUITES.join(", ")}`;

function refuse(reason: string): never {
  console.error(`${reason}\n${USAGE}`);
  Deno.exit(2);
}

function readArguments() {
  try {
    return parseArgs({
      args: Deno.args,
      allowPositionals: true,
      options: {
        only: { type: "string" },
        data: { type: "string" },
        size: { type: "string", default: "20" },
        rounds: { type: "string", default: "1" },
        help: { type: "boolean", short: "h" },
      },
    });
  } catch (error) {
    refuse((error as Error).message);
  }
}

/** A directory beside the data, because the system's temporary directory may live in memory. */
function makeScratch(): string {
  const dir = fromRoot("bench/.data");
  Deno.mkdirSync(dir, { recursive: true });
  const scratch = Deno.makeTempDirSync({ dir, prefix: "scratch-" });
  addEventListener("unload", () => rmSync(scratch, { recursive: true, force: true }));
  Deno.addSignalListener("SIGINT", () => Deno.exit(130));
  return scratch;
}

const { values: flags, positionals: named } = readArguments();
if (flags.help) {
  console.log(USAGE);
  Deno.exit();
}
for (const name of named) if (!SUITES.includes(name)) refuse(`There is no suite "${name}".`);
if (!(Number(flags.size) > 0)) refuse(`--size must be a positive number, not "${flags.size}".`);
if (!/^[1-9]\d*$/.test(flags.rounds)) refuse(`--rounds must be a count, not "${flags.rounds}".`);

const settings: Settings = {
  size: Number(flags.size),
  only: flags.only?.toLowerCase().split(",") ?? [],
  data: flags.data?.split(",") ?? [],
  rounds: Number(flags.rounds),
  scratch: makeScratch(),
};
const filtered = settings.only.length > 0 || settings.data.length > 0;
const failures: string[] = [];
let sections = 0;

function print({ title, method }: Part, body: string): void {
  console.log(`\n## ${title}\n\n${method}\n\n${body}`);
  sections++;
}

function fail(suite: string, message: string): void {
  failures.push(`${suite}: ${message.split("\n")[0]}`);
  console.log(`\n**FAILED** in ${suite}:\n\n\`\`\`\n${message}\n\`\`\``);
}

async function runSuite(suite: string): Promise<void> {
  for (const [index, part] of (await loadSuite(suite)).entries()) {
    if ("measure" in part) {
      // A filter asks for a quick round, which a measurement joins only when it is named.
      if (!filtered || named.length > 0) print(part, await part.measure(settings));
      continue;
    }
    const results = await compare(part, { suite, part: index }, settings);
    if (results.length > 0) print(part, report(part, results));
    for (const message of failuresIn(results)) fail(suite, message);
  }
}

console.log(
  `\`${["deno task bench", ...Deno.args].join(" ")}\` with Deno ${Deno.version.deno} on ` +
    `${Deno.build.os}, ${cpus().length} cores of ${cpus()[0]?.model}.`,
);
for (const suite of named.length > 0 ? named : SUITES) {
  await runSuite(suite).catch((error) => fail(suite, String(error)));
}
if (failures.length > 0) {
  console.error(`\n${failures.length} FAILED\n${failures.join("\n")}`);
  Deno.exit(1);
}
if (sections === 0) refuse("No contender and case match --only and --data.");
