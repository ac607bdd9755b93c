/** The command with real threads. `NODE_DEBUG` tells what they did. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { shell } from "../cli/shell.ts";
import { ROOT } from "../needs.ts";

const COUNT = 200_000;
const each = (write) => Array.from({ length: COUNT }, (_, id) => write(id)).join("");
const TEXT = `Zoë ${"x".repeat(40)}`;
const NDJSON = each((id) => `{"id":${id},"text":"${TEXT}\\n"}\n`);
const CSV = `id,text\n${each((id) => `${id},"${TEXT}\n"\n`)}`;
const FILES = { "in.ndjson": NDJSON, "in.csv": CSV };

const NOTE = /^ROWSTREAM \d+: (.*)\n/gm;

/** `expected` is the output of `script`. Returns what the threads said, and what else was said. */
async function run(script, expected, files = FILES) {
  const { out, err, code } = await shell(`export NODE_DEBUG=rowstream; ${script}`, files);
  assert.ok(out === expected, `${out.length} characters, not ${expected.length}. ${err}`);
  const notes = [...err.matchAll(NOTE)].map(([, note]) => note);
  return { notes, said: err.replace(NOTE, ""), code };
}

/** Holds up the leader's writes until the others have started, however busy the machine is. */
const SLOW_READER = "(head -c 1; sleep 3; cat)";

function assertHelped({ notes, said, code }, ...patterns) {
  assert.deepEqual({ said, code }, { said: "", code: 0 });
  assert.equal(notes.length, patterns.length, notes.join("\n"));
  patterns.forEach((pattern, i) => assert.match(notes[i], pattern));
}

const STARTED = /^Other threads \(1\) read \d+ of/;
const HELPED = /^Other threads \(1\) read [1-9]\d* of/;

Deno.test("json2csv shares the survey and the conversion", async () => {
  const result = await run(`rowstream json2csv in.ndjson --threads 2 | ${SLOW_READER}`, CSV);
  assertHelped(result, STARTED, HELPED);
});

Deno.test("the automatic command shares a table, and counts its lines", async () => {
  const script = `rowstream in.csv --to ndjson --threads 2 | ${SLOW_READER}`;
  const { notes, said } = await run(script, NDJSON);
  assert.match(notes.join("\n"), HELPED);
  assert.match(said, new RegExp(`lines 1 to ${2 * COUNT + 1}\\b`));
});

Deno.test("an error has its place in the whole file", async () => {
  const { said, code } = await run(
    `rowstream csv2json bad.csv --output ndjson --threads 2 | ${SLOW_READER}`,
    NDJSON,
    { "bad.csv": `${CSV}1,2,3\n${CSV}` },
  );
  assert.match(said, new RegExp(`line ${2 * COUNT + 2}, column 5\\)`));
  assert.equal(code, 1);
});

Deno.test("a late key starts the file over", async () => {
  const rows = each((id) => `${id},"${TEXT}\n",\n`);
  const result = await run(
    "rowstream late.ndjson -q -o out.csv --threads 2 && cat out.csv",
    `id,text,late\n${rows},,1\n${rows}`,
    { "late.ndjson": `${NDJSON}{"late":1}\n${NDJSON}` },
  );
  assertHelped(result, STARTED, STARTED);
});

Deno.test("compressed output has the same bytes on any number of threads", async () => {
  const result = await run(
    `for n in 1 2; do rowstream json2csv - < in.ndjson -o $n.csv.gz --threads $n; done
    cmp 1.csv.gz 2.csv.gz && gzip -dc 2.csv.gz`,
    CSV,
  );
  assertHelped(result, /compressed [1-9]/);
});

Deno.test("a workbook that threads have compressed reads back", async () => {
  const result = await run(
    "rowstream in.csv -q -o out.xlsx --threads 2 && rowstream out.xlsx -q --to ndjson",
    NDJSON,
  );
  assertHelped(result, /compressed [1-9]/);
});

Deno.test("no thread starts for a small file, for one thread, or where none can help", async () => {
  const result = await run(
    `rowstream json2csv in.ndjson -o out.csv
    rowstream json2csv in.ndjson -o out.csv --threads 1
    rowstream json2csv in.ndjson --limit 0 --threads 2`,
    "id,text\n",
  );
  assertHelped(result);
});

Deno.test("without the permission to start a thread, one does the work", async () => {
  const deno = `"${Deno.execPath()}" run -q --no-prompt --allow-env`;
  const [main, source] = ["src/cli/main.ts", "src"].map((path) => join(ROOT, path));
  const script =
    `${deno} --allow-read="$PWD,${source}" --deny-read="${source}/cli/threads/helper_main.ts" "${main}" json2csv in.ndjson --threads 2`;
  assertHelped(await run(script, CSV), /needs --allow-read/);
});
