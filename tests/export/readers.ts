/** Reads exports back with programs that share no code with the writer. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

export function temporaryFolder() {
  const path = mkdtempSync(join(tmpdir(), "rowstream-export-"));
  return { path, [Symbol.dispose]: () => rmSync(path, { recursive: true }) };
}

export async function output(command, ...args) {
  const { success, stdout, stderr } = await new Deno.Command(command, { args }).output();
  assert.ok(success, `${command} failed: ${Buffer.concat([stderr, stdout])}`);
  return Buffer.from(stdout).toString();
}

export async function python(script, ...args) {
  return JSON.parse(await output("python3", "-c", script, ...args));
}

/** Runs an export into memory. */
export async function collect(run, source, options = {}) {
  const chunks = [];
  const warnings = [];
  const sink = new WritableStream({ write: (chunk) => void chunks.push(chunk) });
  const result = await run(source, sink, { onWarning: (w) => warnings.push(w), ...options });
  return { result, warnings, bytes: Buffer.concat(chunks) };
}

const READ_ZIP = `
import json, sys, zipfile
with zipfile.ZipFile(sys.argv[1]) as z:
    assert all(i.compress_type == zipfile.ZIP_DEFLATED for i in z.infolist())
    print(json.dumps([[name, z.read(name).decode()] for name in z.namelist()]))
`;

/** The text of each file by its name, once both unzip and Python have found the archive sound. */
export async function unzip(bytes) {
  using folder = temporaryFolder();
  const path = join(folder.path, "archive.zip");
  writeFileSync(path, bytes);
  await output("unzip", "-tq", path);
  return Object.fromEntries(await python(READ_ZIP, path));
}

const READ_FLAT_ODS = `
import json, sys, xml.etree.ElementTree as xml
name = lambda key: key.split("}")[1]
facts = lambda node: {name(key): value for key, value in node.attrib.items() if "calcext" not in key}
def text(node):
    own = {"s": " " * int(facts(node).get("c", 1)), "tab": "\\t", "line-break": "\\n"}
    return own.get(name(node.tag), node.text or "") + "".join(text(c) + (c.tail or "") for c in node)
def cell(node):
    f = facts(node)
    shown = "\\n".join(text(p) for p in node if name(p.tag) == "p")
    value = f.get("value") or f.get("date-value") or f.get("boolean-value") or shown
    kind = "formula" if "formula" in f else f.get("value-type")
    # LibreOffice holds a boolean cell as a call of TRUE or FALSE.
    if f.get("formula") in ("of:=TRUE()", "of:=FALSE()"): kind = "boolean"
    return [kind and [kind, value, shown]] * min(int(f.get("number-columns-repeated", 1)), 50)
def trim(items):
    while items and not items[-1]: items.pop()
    return items
print(json.dumps({
    facts(table)["name"]: trim([
        trim([c for node in row for c in cell(node)]) for row in table.findall(".//{*}table-row")
    ]) for table in xml.parse(sys.argv[1]).findall(".//{*}table")
}))
`;

/** Each sheet as LibreOffice sees it: rows of `[type, value, shown text]`, or null where blank. */
export async function openInLibreOffice(bytes) {
  using folder = temporaryFolder();
  const path = join(folder.path, "book.xlsx");
  writeFileSync(path, bytes);
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder.path, "profile"))}`;
  await output(
    "soffice",
    profile,
    "--headless",
    "--convert-to",
    "fods",
    "--outdir",
    folder.path,
    path,
  );
  return await python(READ_FLAT_ODS, join(folder.path, "book.fods"));
}

/** Records that hardly compress, of about 1 kB each. */
export function* noise(count) {
  for (let id = 0; id < count; id++) {
    yield {
      id,
      data: Buffer.from(crypto.getRandomValues(new Uint8Array(1000))).toString("base64"),
    };
  }
}

/** The first cell of each row of CSV files. */
export function firstCells(files) {
  return Object.values(files).flatMap((text) =>
    text.split("\r\n").slice(1, -1).map((line) => Number(line.slice(0, line.indexOf(","))))
  );
}

export const upTo = (count) => Array.from({ length: count }, (_, i) => i);
