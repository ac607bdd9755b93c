/** Runs `deno test` with the given files or flags, and ends with a plain count. */
const report = await Deno.makeTempFile({ suffix: ".xml" });
const { code } = await new Deno.Command(Deno.execPath(), {
  args: ["test", "-A", "--no-check", "--unstable-kv", `--junit-path=${report}`, ...Deno.args],
  stdin: "null",
}).spawn().status;
const xml = await Deno.readTextFile(report);
await Deno.remove(report);

const count = (pattern) => xml.match(pattern)?.length ?? 0;
const skipped = count(/<skipped/g);
const failed = count(/<(failure|error)[ >]/g);
const passed = count(/<testcase /g) - skipped - failed;
// A file that fails to load is in no report.
const shown = code === 0 ? failed : Math.max(failed, 1);
console.log(`${passed} passed, ${shown} failed${skipped ? `, ${skipped} skipped` : ""}`);
Deno.exit(code);
