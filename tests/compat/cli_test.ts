import assert from "node:assert/strict";
import { ROOT } from "../needs.ts";
import { COMMANDS } from "./deps.ts";
import { table } from "./harness.ts";

const CARS = [
  { car: "Audi's", price: 10000, spec: { "h.p": 150, new: true }, colors: ["blue", "red"] },
  { car: " =BMW ", price: null, spec: { "h.p": 1200.5, new: false }, colors: [] },
];
const FILES = {
  "cars.json": JSON.stringify(CARS),
  "cars.ndjson": CARS.map((car) => JSON.stringify(car)).join("\n"),
  "cars.csv": "\ufeffcar; spec . hp ;n\r\n'a;b'; 150 ;1\r\n x ;[1];2",
  "bare.csv": "x,1\ny,2",
  "fields.json": '["car", {"label": "HP", "value": "spec[\\"h.p\\"]"}]',
  "config.mjs": 'export default { fields: [{ value: (row) => row.car.length }], quote: "\'" };',
  "config.json": '{"fields": "price", "delimiter": ";"}',
  "cut.json": '[{"a":1},{"a":',
  "ids.json": '[{"id":9007199254740993,"note":"a, b"}]',
};

/** Runs a command in a folder with the files. `out` is what it wrote to the file of that name. */
async function run(program, line) {
  const cwd = await Deno.makeTempDir();
  try {
    for (const [name, text] of Object.entries(FILES)) {
      Deno.writeTextFileSync(`${cwd}/${name}`, text);
    }
    const [words, redirected] = line.split(" < ");
    const child = new Deno.Command(Deno.execPath(), {
      args: ["run", "-Aq", "--no-lock", ...program, ...words.split(" ")],
      cwd,
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
    await new Response(FILES[redirected] ?? "").body.pipeTo(child.stdin).catch(() => {});
    const { code, stdout, stderr } = await child.output();
    const decode = (bytes) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
    const out = await Deno.readFile(`${cwd}/out`).then(decode, () => undefined);
    return { code, stdout: decode(stdout), stderr: decode(stderr), out };
  } finally {
    await Deno.remove(cwd, { recursive: true });
  }
}

const compat = (line) => run([`${ROOT}src/cli/main.ts`, "compat"], line);

table("compat agrees with the command", {
  "v7, fields": ["v7", "-f car,price,nope -v n/a -d; -e | -Hab < cars.json"],
  "v7, quotes": ["v7", "--input=cars.json -q ' --escaped-quote \\' -o out"],
  "v7, transforms": [
    "v7",
    "-i cars.json --unwind --unwind-blank --flatten-objects --flatten-separator __",
  ],
  "v7, NDJSON in memory": ["v7", "-ns -E --flatten-arrays -i cars.ndjson"],
  "v7, a config module": ["v7", "-i cars.json -c config.mjs"],
  "v7, a table": ["v7", "-i cars.json -p --flatten-objects --unwind colors"],
  "v4, transforms": ["v4", "-i cars.json -u colors -B -F -S _ -v n/a -q ' --double-quote ''"],
  "v4, fields from a file": ["v4", "-i cars.json -c fields.json -E -o out"],
  "v4, in memory": ["v4", "-s -F -H < cars.json"],
  "v4, a table": ["v4", "-i cars.json -p -F -f car,spec.new"],
  "json2csv, defaults": ["json2csv", "cars.json"],
  "json2csv, nesting": ["json2csv", "cars.json -ndUsSB -E n/a -f ; -w ' -o out"],
  "json2csv, cleaning": ["json2csv", "cars.json -napFHbWL"],
  "csv2json": ["csv2json", "cars.csv -bFH -f ; -w ' -e \r\n"],
  "csv2json, to a file": ["csv2json", "bare.csv -k x -o out"],
}, async (command, line) => {
  const name = command.startsWith("v") ? "json2csv" : `json-2-csv ${command}`;
  const [found, expected] = await Promise.all([
    compat(`${name} ${line}`),
    run([COMMANDS[command]], line),
  ]);
  assert.equal(expected.code, 0, expected.stderr);
  assert.deepEqual(found, { ...expected, stderr: "" });
});

table("compat mends", {
  "lists of keys": [
    "json-2-csv json2csv cars.json -k car,price,colors -x car,colors",
    "price\n10000\nnull\n",
  ],
  "names for the columns": [
    "json-2-csv csv2json -c bare.csv -h k,v",
    `${JSON.stringify([{ k: "x", v: 1 }, { k: "y", v: 2 }], null, 2)}\n`,
  ],
  "a long integer": ["json-2-csv json2csv ids.json -W", '9007199254740993,"a, b"\n'],
  "a delimiter in a cell of a table": [
    "json2csv -i ids.json -f note -pH",
    '┌───────────────┐\n│ "a, b"        │\n└───────────────┘',
  ],
}, async (line, stdout) => {
  assert.deepEqual(await compat(line), { code: 0, stdout, stderr: "", out: undefined });
});

table("compat reports", {
  "cut-off JSON, and writes no file": ["json2csv -i cut.json -o out", 1, /cut off.*line 1/],
  "the place of a fault": ["json-2-csv json2csv cut.json", 1, /cut off.*column 15/],
  "a missing file": ["json2csv -i nope.json", 1, /nope\.json/],
  "a misspelt flag": ["json2csv --field a", 2, /Did you mean --fields/],
  "a missing value": ["json2csv -f", 2, /-f needs a value/],
  "flags of both versions": ["json2csv -F --flatten-arrays", 2, /cannot go with/],
  "an unknown command": ["json-2-csv convert", 2, /json-2-csv csv2json/],
  "a setting that a config cannot make": ["json2csv -i cars.json -c config.json", 0, /--delimiter/],
}, async (line, expectedCode, message) => {
  const { code, stderr, out } = await compat(line);
  assert.match(stderr, message);
  assert.deepEqual([code, out], [expectedCode, undefined]);
});

Deno.test("compat shows the flags of a command", async () => {
  assert.match((await compat("json-2-csv csv2json -h")).stdout, /--header-fields <names>/);
});
