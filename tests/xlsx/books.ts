/** Builds workbooks from their XML, and reads them as a user would. */
import { strToU8, zipSync } from "fflate/browser";
import { convert } from "../../src/convert/mod.ts";

const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;

export const relations = (...targets) =>
  `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${
    targets.map(([kind, target, more = ""], i) =>
      `<Relationship Id="r${i}" Type="${RELATIONS}/${kind}" Target="${target}" ${more}/>`
    ).join("")
  }</Relationships>`;

export const worksheet = (rows, after = "") =>
  `<worksheet xmlns="${MAIN}"><sheetData>${rows}</sheetData>${after}</worksheet>`;

/** A sheet of values from A1 on, of up to 26 columns, with these ranges merged. */
export function grid(rows, ...merges) {
  const cell = (value, name) =>
    value === null
      ? ""
      : typeof value === "number"
      ? `<c r="${name}"><v>${value}</v></c>`
      : `<c r="${name}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const xml = rows.map((row, y) =>
    `<row r="${y + 1}">${
      row.map((v, x) => cell(v, String.fromCharCode(65 + x) + (y + 1))).join("")
    }</row>`
  );
  const merged = merges.map((range) => `<mergeCell ref="${range}"/>`).join("");
  return worksheet(xml.join(""), merged && `<mergeCells>${merged}</mergeCells>`);
}

/**
 * `sheets` has the XML of each sheet by name. Style `n` has the format `formats[n - 1]`, which is a
 * code or the number of a built-in one. `files` are added last, and `edit` changes every file.
 */
export function book(sheets, settings = {}) {
  const { strings = [], formats = [], hidden = [], before = "", after = "", level = 6 } = settings;
  const { files = {}, edit = (xml) => xml } = settings;
  const names = Object.keys(sheets);
  const tabs = names.map((name, i) =>
    `<sheet name="${name}" r:id="r${i}"${hidden.includes(name) ? ' state="hidden"' : ""}/>`
  );
  const codes = formats.map((code, i) =>
    typeof code === "number"
      ? ""
      : `<numFmt numFmtId="${200 + i}" formatCode="${code.replaceAll('"', "&quot;")}"/>`
  );
  const styles = formats.map((code, i) =>
    `<xf numFmtId="${typeof code === "number" ? code : 200 + i}"/>`
  );
  const all = {
    "_rels/.rels": relations(["officeDocument", "xl/workbook.xml"]),
    "xl/workbook.xml": `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}">${before}<sheets>${
      tabs.join("")
    }</sheets>${after}</workbook>`,
    "xl/_rels/workbook.xml.rels": relations(
      ...names.map((_, i) => ["worksheet", `s${i}.xml`]),
      ["sharedStrings", "/xl/strings.xml"],
      ["styles", "../xl/styles.xml"],
    ),
    ...Object.fromEntries(names.map((name, i) => [`xl/s${i}.xml`, sheets[name]])),
    "xl/strings.xml": `<sst>${strings.map((xml) => `<si>${xml}</si>`).join("")}</sst>`,
    "xl/styles.xml":
      `<styleSheet><numFmts>${
        codes.join("")
      }</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>` +
      `<cellXfs><xf numFmtId="0"/>${styles.join("")}</cellXfs></styleSheet>`,
    ...files,
  };
  return zip(
    Object.fromEntries(Object.entries(all).map(([path, xml]) => [path, edit(xml)])),
    level,
  );
}

export function zip(files, level = 6) {
  const entries = Object.entries(files).filter(([, data]) => data !== undefined)
    .map(([path, data]) => [path, typeof data === "string" ? strToU8(data) : data]);
  return zipSync(Object.fromEntries(entries), { level });
}

/** Gives every element a prefix, which keeps all of a file from the fast path. */
export const withPrefix = (xml) => xml.replace(/<(\/?)(?=[a-zA-Z])/g, "<$1x:");

/** A file whose bytes come `size` at a time. */
export function trickled(bytes, size) {
  function* chunks() {
    for (let at = 0; at < bytes.length; at += size) yield bytes.slice(at, at + size);
  }
  return {
    size: bytes.length,
    slice: (start, end) => trickled(bytes.subarray(start, end), size),
    stream: () => ReadableStream.from(chunks()),
  };
}

/** A workbook as text, as records if that is JSON, and the warnings. */
export async function read(source, options = {}) {
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning);
  const text = await (await convert(source, { to: "json", onWarning, ...options })).text();
  return {
    records: options.to ? undefined : JSON.parse(text),
    text,
    warnings,
    messages: warnings.map((w) => w.message).join("\n"),
  };
}
