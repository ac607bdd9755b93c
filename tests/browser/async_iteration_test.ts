/** Safari long had no `for await` over a ReadableStream, so nothing in src may need it. */
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import ts from "npm:typescript@5.9.3";
import { CsvToJsonStream } from "../../mod.ts";
import { AsyncParser, parseAsync } from "../../src/compat/json2csv/mod.ts";
import { exportJson, exportRecords } from "../../src/export/mod.ts";
import { createApp } from "../../src/worker/mod.ts";
import { ROOT } from "../needs.ts";
import { temporaryFolder } from "../package/run.ts";

// Each test file has globals of its own. probe.js does the same in the browsers.
delete ReadableStream.prototype[Symbol.asyncIterator];
delete ReadableStream.prototype.values;

const streamOf = (...chunks) => ReadableStream.from(chunks);
const bytesOf = (text) => new Blob([text]).stream();

async function exported(run, source) {
  const chunks = [];
  await run(source, new WritableStream({ write: (chunk) => void chunks.push(chunk.slice()) }), {
    format: "gzip",
  });
  return gunzipSync(await new Blob(chunks).bytes()).toString();
}

async function posted(body, headers) {
  const request = { method: "POST", body, headers };
  return (await createApp().request("/json2csv", request)).text();
}

const JSON_TEXT = '[{"a":1}]';

// deno-fmt-ignore
const uses = [
  ["a core stream", () => new Response(bytesOf("a\n1\n").pipeThrough(new CsvToJsonStream({ output: "ndjson" }))).text(), '{"a":1}\n'],
  ["exportRecords", () => exported(exportRecords, streamOf({ a: 1 })), "\ufeffa\r\n1\r\n"],
  ["exportJson", () => exported(exportJson, bytesOf(JSON_TEXT)), "\ufeffa\r\n1\r\n"],
  ["json2csv's AsyncParser", () => new AsyncParser().parse(bytesOf(JSON_TEXT)).promise(), '"a"\n1'],
  ["json2csv's parseAsync", () => parseAsync(bytesOf(JSON_TEXT)), '"a"\n1'],
  ["the app", () => posted(bytesOf(JSON_TEXT)), "a\n1\n"],
  ["the app, with gzip", () => posted(bytesOf(JSON_TEXT).pipeThrough(new CompressionStream("gzip"))), "a\n1\n"],
];

for (const [name, use, expected] of uses) {
  Deno.test(`${name} reads a stream that cannot be iterated`, async () => {
    assert.equal(await use(), expected);
  });
}

/** Where these files iterate a stream: the errors of a compiler that is not told that one can. */
function iterationsIn(paths) {
  const program = ts.createProgram(paths, {
    strict: true,
    noEmit: true,
    allowImportingTsExtensions: true,
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    lib: ["lib.esnext.d.ts", "lib.dom.d.ts", "lib.dom.iterable.d.ts"],
    types: [],
  });
  const isIteration = ({ messageText }) =>
    /ReadableStream.*(asyncIterator|AsyncIterable)/s
      .test(ts.flattenDiagnosticMessageText(messageText, " "));
  return paths.flatMap((path) => program.getSemanticDiagnostics(program.getSourceFile(path)))
    .filter(isIteration)
    .map(({ file, start }) => [file.fileName, file.getLineAndCharacterOfPosition(start).line + 1]);
}

Deno.test("no file in src iterates a stream, or passes one on as an iterable", () => {
  using folder = temporaryFolder();
  const bait = join(folder.path, "bait.ts");
  Deno.writeTextFileSync(
    bait,
    `for await (const _ of new Blob().stream());
    export const chunks: AsyncIterable<Uint8Array> = new Blob().stream();
    await Array.fromAsync(new Blob().stream());`,
  );
  const sources = readdirSync(join(ROOT, "src"), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => join(ROOT, "src", name));
  assert.deepEqual(iterationsIn([bait, ...sources]), [[bait, 1], [bait, 2], [bait, 3]]);
});
