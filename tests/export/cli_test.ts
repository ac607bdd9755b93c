import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { ROOT } from "../needs.ts";
import { firstCells, noise, temporaryFolder, unzip, upTo } from "./readers.ts";
import { ACCOUNT, startS3 } from "./s3_server.ts";

const ndjson = (records) => [...records].map((record) => `${JSON.stringify(record)}\n`).join("");
/** The key `late` comes after the look-ahead. */
const LATE = ndjson([...noise(1000), { id: 1000, late: "x" }]);

function start(cwd, args, input = "", env = {}) {
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--quiet", join(ROOT, "src/cli/main.ts"), "export", ...args],
    cwd,
    env: { AWS_ACCESS_KEY_ID: "", AWS_SECRET_ACCESS_KEY: "", AWS_SESSION_TOKEN: "", ...env },
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const sent = new Response(input).body.pipeTo(child.stdin).catch(() => {});
  const ended = Promise.all([child.output(), sent]).then(([{ code, signal, stdout, stderr }]) => (
    { code, signal, stdout: Buffer.from(stdout), stderr: Buffer.from(stderr).toString() }
  ));
  return Object.assign(ended, { child });
}

function credentials({ options: { endpoint } }) {
  return {
    AWS_ACCESS_KEY_ID: ACCOUNT.accessKeyId,
    AWS_SECRET_ACCESS_KEY: ACCOUNT.secretAccessKey,
    AWS_ENDPOINT_URL_S3: endpoint,
  };
}

Deno.test("cli: a file to a ZIP, with a late key in the header of every part", async () => {
  using folder = temporaryFolder();
  writeFileSync(join(folder.path, "in.ndjson"), LATE);
  const args = ["in.ndjson", "-o", "orders.zip", "--rows-per-file", "600", "--formulas", "keep"];
  const { code, stderr } = await start(folder.path, args);
  assert.match(stderr, /^Exported 1,001 rows in 2 CSV files, [\d,]+ bytes\n$/);
  assert.equal(code, 0);
  const files = await unzip(readFileSync(join(folder.path, "orders.zip")));
  assert.deepEqual(Object.keys(files), ["orders-001.csv", "orders-002.csv"]);
  for (const text of Object.values(files)) assert.ok(text.startsWith("\ufeffid,data,late\r\n"));
  assert.deepEqual(firstCells(files), upTo(1001));
});

Deno.test("cli: a pipe to XLSX and to gzip, with shaping flags", async () => {
  using folder = temporaryFolder();
  const json = '{"data":[{"id":1,"t":["p","q"]}]}';
  const shape = ["--select", "data", "--unwind", "t", "-q"];
  assert.equal((await start(folder.path, [...shape, "-o", "a.xlsx"], json)).stderr, "");
  const book = await unzip(readFileSync(join(folder.path, "a.xlsx")));
  assert.match(book["xl/worksheets/sheet1.xml"], /<v>1<\/v>.*<t>p<.*<v>1<\/v>.*<t>q</);
  const args = [...shape, "-o", "-", "--format", "gzip", "--no-excel"];
  const { stdout } = await start(folder.path, args, json);
  assert.equal(gunzipSync(stdout).toString(), "id,t\n1,p\n1,q\n");
});

const FAILURES = [
  [["-o", "a.zip", "--columns", "id"], 1, /cut off.*line 1002/],
  [[], 2, /The output is missing/],
  [["-o", "a.csv"], 2, /give --format/],
  [["-o", "a.zip", "--region", "auto"], 2, /--region is for uploads/],
  [["-o", "a.xlsx", "--delimiter", ";"], 2, /Leave out --delimiter/],
  [["-o", "s3://files/a.zip", "--endpoint", "http://127.0.0.1"], 2, /Set AWS_ACCESS_KEY_ID/],
];

for (const [args, expected, message] of FAILURES) {
  Deno.test(`cli: export ${args.join(" ")} fails and leaves no file`, async () => {
    using folder = temporaryFolder();
    const { code, stderr } = await start(folder.path, args, `${LATE}{"id":`);
    assert.match(stderr, message);
    assert.deepEqual([code, readdirSync(folder.path)], [expected, []]);
  });
}

Deno.test("cli: an upload prints its link and nothing else", async () => {
  await using s3 = await startS3();
  const args = ["-o", "s3://files/q1/orders.zip", "--expires-in", "60"];
  const { stdout, stderr } = await start(ROOT, args, LATE, credentials(s3));
  assert.match(stderr, /The link works until/);
  assert.match(stdout.toString(), /^http\S+X-Amz-Expires=60\S+\n$/);
  const files = await unzip(await (await fetch(stdout.toString())).bytes());
  assert.deepEqual(firstCells([files["orders-001.csv"]]), upTo(1001));
});

Deno.test("cli: Ctrl+C aborts the upload before the program dies of it", async () => {
  await using s3 = await startS3({ "part 1": [() => running.child.kill("SIGINT")] });
  const args = ["-o", "s3://files/a.zip", "--part-size", "5m", "--level", "0"];
  const running = start(ROOT, args, ndjson(noise(5000)), credentials(s3));
  assert.equal((await running).signal, "SIGINT");
  assert.deepEqual(await s3.contents(), []);
});
