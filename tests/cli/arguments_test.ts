import assert from "node:assert/strict";
import manifest from "../../deno.json" with { type: "json" };
import { parseArguments } from "../../src/cli/command.ts";
import { CONVERSION_FLAGS } from "../../src/cli/conversion.ts";
import { asFlag } from "../../src/cli/messages.ts";
import { describeOptions, OPERATIONS } from "../../src/options/help.ts";
import { respell } from "../../src/text/error.ts";
import { shell, testScripts } from "./shell.ts";

const commandFor = (name) => ({
  name,
  operands: ["[file]"],
  about: "",
  flags: CONVERSION_FLAGS,
  schema: OPERATIONS[name],
  options: describeOptions(name),
});
const parse = (line, name = "json2csv") => parseArguments(commandFor(name), line.split(" "));

for (
  const [line, expected, name] of [
    ["--select a.b in.json", { operands: ["in.json"], options: { select: "a.b" } }],
    ["--select=$[?@.a==1]", { options: { select: "$[?@.a==1]" } }],
    ["--bom in.json", { operands: ["in.json"], options: { bom: true } }],
    ["--no-header --final-eol false", { options: { header: false, finalEol: false } }],
    ["--unwind items in.json", { operands: ["in.json"], options: { unwind: ["items"] } }],
    ["--unwind in.json", { operands: ["in.json"], options: { unwind: true } }],
    ["--unwind /dev/null", { operands: ["/dev/null"], options: { unwind: true } }],
    ["--unwind=a.json --flatten 2", { options: { unwind: ["a.json"], flatten: 2 } }],
    ["--columns a --columns b=B", { options: { columns: ["a", { path: "b", title: "B" }] } }],
    ["--null-text - -", { operands: ["-"], options: { nullText: "-" } }],
    ["--null-text= --badRows skip", { options: { nullText: "", badRows: "skip" } }],
    ["--limits.record-size 2k", { options: { limits: { recordSize: 2048 } } }],
    ["--formatters.date.time-zone UTC", { options: { formatters: { date: { timeZone: "UTC" } } } }],
    ["-oout.csv -q", { flags: { out: "out.csv", quiet: true } }],
    ["--output out", { flags: { out: "out" } }],
    ["--output a.json", { flags: { out: "a.json" } }, "csv2json"],
    ["--output ndjson", { options: { output: "ndjson" } }, "csv2json"],
    ["-- --help", { operands: ["--help"] }],
  ]
) {
  Deno.test(`arguments: ${line}`, async () => {
    assert.deepEqual(await parse(line, name), {
      operands: [],
      flags: {},
      options: {},
      ...expected,
    });
  });
}

for (
  const [line, message] of [
    ["--delimeter ;", /^Unknown option --delimeter. Did you mean --delimiter\?$/],
    ["--no-headers", /Did you mean --no-header\?$/],
    ["--no-select", /^Unknown option --no-select. See rowstream json2csv --help$/],
    ["--no-bom=true", /^--no-bom takes no value$/],
    ["--formatters.numbers.decimals 1", /Did you mean --formatters.number\?$/],
    ["-x", /^Unknown option -x/],
    ["--select", /^--select needs a value/],
    ["-o --bom", /^-o needs a value/],
    ["--quoting al", /--quoting takes .* Did you mean "all"\?$/],
    ["--bom=yes", /--bom takes true or false$/],
    ["a.json b.csv", /^Unexpected argument "b.csv"/],
  ]
) {
  Deno.test(`bad usage: ${line}`, () =>
    assert.rejects(parse(line), (error) => {
      assert.match(respell(error, asFlag), message);
      return error.code === "invalid-option";
    }));
}

Deno.test("an option is spelled as it can be pasted into a shell", () => {
  assert.equal(asFlag("badRows", "skip", "keep"), "--bad-rows skip or --bad-rows keep");
  assert.equal(asFlag("header", false), "--no-header");
  assert.equal(asFlag("delimiter", ";"), "--delimiter ';'");
  assert.equal(asFlag("quote", "'"), String.raw`--quote ''\'''`);
});

for (const [name, schema] of Object.entries(OPERATIONS)) {
  Deno.test(`${name} --help has every option but functions, in 80 columns`, async () => {
    const { out, code } = await shell(`rowstream ${name} --nonsense --help`);
    const listed = out.replaceAll("[no-]", "").replaceAll("-", "").toLowerCase();
    for (const option of Object.keys(schema)) {
      const isListed = listed.includes(`\n  ${option.toLowerCase()}`);
      assert.equal(isListed, !["onWarning", "transforms"].includes(option), option);
    }
    assert.deepEqual([code, out.split("\n").filter((line) => line.length > 80)], [0, []]);
  });
}

testScripts({}, [
  ["--version", "rowstream --version", { out: `rowstream ${manifest.version}\n` }],
  ["--help", "rowstream --help", { out: /json2csv[^]*csv2json[^]*query[^]*repl/ }],
  ["no command", "rowstream", { err: /^Usage: rowstream <file/, code: 2 }],
  ["a misspelt command", "rowstream json2cvs", { err: /Did you mean json2csv\?\n$/, code: 2 }],
  ["query without a path", "rowstream query", { err: /<path> is missing/, code: 2 }],
  ["a bad path is bad usage", "rowstream query '$.a['", { err: /^rowstream: .*\n$/, code: 2 }],
]);
