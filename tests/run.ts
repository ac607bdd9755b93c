/** Runs `deno test` with the given files or flags, and ends with a plain count. */

/** These take half of the time, much of it in waiting, so a whole run gives them a process. */
const SLOW = ["browser", "package"];

async function test(args, output) {
  const report = await Deno.makeTempFile({ suffix: ".xml" });
  const child = new Deno.Command(Deno.execPath(), {
    args: ["test", "-A", "--no-check", "--unstable-kv", `--junit-path=${report}`, ...args],
    stdin: "null",
    stdout: output,
  }).spawn();
  const [{ code }, printed] = await Promise.all([
    child.status,
    output === "piped" ? new Response(child.stdout).text() : "",
  ]);
  const xml = await Deno.readTextFile(report);
  await Deno.remove(report);
  return { code, printed, xml };
}

function testEverything() {
  const others = [...Deno.readDirSync("tests")]
    .filter(({ name, isDirectory }) => isDirectory && !SLOW.includes(name))
    .map(({ name }) => name)
    .sort();
  const paths = (names) => names.map((name) => `tests/${name}`);
  return [test(paths(SLOW), "inherit"), test(paths(others), "piped")];
}

const runs = await Promise.all(
  Deno.args.length > 0 ? [test(Deno.args, "inherit")] : testEverything(),
);
for (const { printed } of runs) if (printed) console.log(printed);

const xml = runs.map(({ xml }) => xml).join("");
const code = runs.find(({ code }) => code !== 0)?.code ?? 0;
const count = (pattern) => xml.match(pattern)?.length ?? 0;
const skipped = count(/<skipped/g);
const failed = count(/<(failure|error)[ >]/g);
const passed = count(/<testcase /g) - skipped - failed;
// A file that fails to load is in no report.
const shown = code === 0 ? failed : Math.max(failed, 1);
console.log(`${passed} passed, ${shown} failed${skipped ? `, ${skipped} skipped` : ""}`);
Deno.exit(code);
