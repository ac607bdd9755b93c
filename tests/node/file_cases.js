/** Files and responses. Each case gets a function that gives paths in an empty folder. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { once } from "node:events";
import * as fs from "node:fs";
import { createServer } from "node:http";
import { pipeline } from "node:stream/promises";
import { pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import { convert } from "@rowstream/core/convert";
import { exportRecords } from "@rowstream/core/export";
import {
  convertFile,
  CsvStringifyTransform,
  diskSpill,
  fileDestination,
  fileSource,
} from "@rowstream/core/node";

const read = (path) => fs.readFileSync(path, "utf8");
const IDS = Array.from({ length: 120_000 }, (_, id) => id);
/** More than the look-ahead, with a key that only the last record has. */
const LATE_JSON = `${IDS.map((id) => `{"id":${id}}\n`).join("")}{"late":"x"}\n`;
const LATE_CSV = `id,late\n${IDS.map((id) => `${id},\n`).join("")},x\n`;

async function* failing() {
  yield* IDS.map((id) => ({ id }));
  throw new Error("The cursor broke");
}

/** Serves one request with `handle`, and gives what `use` makes of its address and its outcome. */
async function serving(handle, use) {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const outcome = once(server, "request").then(([, response]) => handle(response)).catch((e) => e);
  try {
    await use(`http://127.0.0.1:${server.address().port}/`, outcome);
  } finally {
    server.close();
    server.closeAllConnections();
  }
}

export const FILE_CASES = {
  async "a file is read twice, with nothing spooled"(at) {
    fs.writeFileSync(at("in.ndjson"), LATE_JSON);
    const source = fileSource(pathToFileURL(at("in.ndjson")));
    const response = await convert(source, { spill: false, limits: { spoolSize: 0 } });
    assert.equal(await response.text(), LATE_CSV);
  },

  async "a file is sliced as a Blob is"(at) {
    fs.writeFileSync(at("digits"), "0123456789");
    const text = (file) => new Response(file.slice(1, 9).slice(-5, 99).stream()).text();
    assert.equal(await text(fileSource(at("digits"))), await text(new Blob(["0123456789"])));
  },

  async "a file that is missing, a folder or changed is refused"(at) {
    assert.throws(() => fileSource(at("none")), { code: "not-found", message: /no such file/ });
    assert.throws(() => fileSource(at("")), /it is a folder/);
    fs.writeFileSync(at("in.json"), "[1]");
    const source = fileSource(at("in.json"));
    fs.writeFileSync(at("in.json"), "[1,2]");
    await assert.rejects(convert(source), { code: "storage", message: /has changed/ });
  },

  async "a stream spills to the given folder, and leaves nothing there"(at) {
    const run = async (folder) => {
      const options = { spill: diskSpill(folder), limits: { spoolSize: 0 } };
      return await (await convert(new Response(LATE_JSON).body, options)).text();
    };
    assert.equal(await run(at("")), LATE_CSV);
    assert.deepEqual(fs.readdirSync(at("")), []);
    await assert.rejects(run(at("none")), /Cannot keep a copy of the input/);
  },

  async "convertFile takes the format from the name"(at) {
    await convertFile([{ id: 1, geo: { x: 5 } }], at("a.tsv"));
    assert.equal(read(at("a.tsv")), "id\tgeo.x\n1\t5\n");
    await convertFile(at("a.tsv"), at("a.NDJSON.gz"));
    assert.equal(
      gunzipSync(fs.readFileSync(at("a.NDJSON.gz"))).toString(),
      '{"id":1,"geo":{"x":5}}\n',
    );
    await convertFile(at("a.NDJSON.gz"), at("a.xlsx"));
    assert.ok(read(at("a.xlsx")).includes("xl/workbook.xml"));
    await convertFile([at("a.tsv"), at("a.xlsx")], at("both.csv"));
    assert.equal(read(at("both.csv")), "id,geo.x\n1,5\n1,5\n");
    await assert.rejects(convertFile(at("a.tsv"), at("a.pdf")), { code: "invalid-option" });
    await convertFile(at("a.tsv"), at("a.pdf"), { to: "csv" });
    assert.equal(read(at("a.pdf")), "id,geo.x\n1,5\n");
  },

  async "a file is converted onto itself, through a link, and keeps its permissions"(at) {
    fs.writeFileSync(at("real"), "a;b\n1;2\n", { mode: 0o640 });
    fs.symlinkSync("real", at("link.csv"));
    await convertFile(at("link.csv"), at("link.csv"));
    assert.equal(read(at("real")), "a,b\n1,2\n");
    assert.equal(fs.statSync(at("real")).mode & 0o777, 0o640);
  },

  async "a failure leaves the old file, and no other"(at) {
    const attempts = [
      (path) =>
        pipeline(failing(), new CsvStringifyTransform({ lookahead: 1 }), fileDestination(path)),
      (path) => exportRecords(failing(), fileDestination(path), { lookahead: 1 }),
      (path) => exportRecords([], fileDestination(path), { formt: "zip" }),
      (path) => convertFile(new Response(`a,b\n${"1,2\n".repeat(500_000)}"cut`), path),
    ];
    fs.writeFileSync(at("out"), "old");
    for (const attempt of attempts) {
      await assert.rejects(attempt(at("out")), /cursor broke|formt|not closed/);
      assert.deepEqual([fs.readdirSync(at("")), read(at("out"))], [["out"], "old"]);
    }
  },

  async "an empty output makes an empty file, and a missing folder is named"(at) {
    await pipeline([], fileDestination(at("empty")));
    assert.equal(read(at("empty")), "");
    const missing = { code: "not-found", message: /Cannot write/ };
    await assert.rejects(convertFile([{ a: 1 }], at("none/a.csv")), missing);
    await assert.rejects(exportRecords([{ a: 1 }], fileDestination(at("none/a.zip"))), missing);
  },

  async "an export takes its format from the name of a file's stream"(at) {
    for (const open of [fileDestination, fs.createWriteStream]) {
      const path = at(`${open.name}.csv.gz`);
      await exportRecords([{ a: 1 }], open(path), { excel: false });
      assert.equal(gunzipSync(fs.readFileSync(path)).toString(), "a\n1\n");
    }
    await assert.rejects(exportRecords([{ a: 1 }], fileDestination(at("a.csv"))), /convertFile/);
  },

  "an export goes to a response": () =>
    serving(
      (response) => exportRecords([{ a: 1 }], response, { format: "gzip", excel: false }),
      async (url, outcome) => {
        const body = Buffer.from(await (await fetch(url)).arrayBuffer());
        assert.equal(gunzipSync(body).toString(), "a\n1\n");
        assert.equal((await outcome).rows, 1);
      },
    ),

  "a response that has not begun can report a failed export": () =>
    serving(
      (response) =>
        exportRecords(failing(), response, { lookahead: Infinity }).catch(() =>
          response.writeHead(500).end()
        ),
      async (url) => {
        const response = await fetch(url);
        await response.text();
        assert.equal(response.status, 500);
      },
    ),

  "a client that leaves ends the export and its cursor"() {
    let onClosed;
    const closed = new Promise((resolve) => onClosed = resolve);
    async function* endless() {
      try {
        for (;;) yield { id: Math.random() };
      } finally {
        onClosed();
      }
    }
    return serving((response) => exportRecords(endless(), response), async (url, outcome) => {
      const leaving = new AbortController();
      await fetch(url, { signal: leaving.signal });
      leaving.abort();
      assert.ok((await outcome).message);
      await closed;
    });
  },
};
