/** The XML of a workbook, apart from its rows (ECMA-376, SpreadsheetML). */

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const TYPES = "application/vnd.openxmlformats";

/** The formats that a cell can have, by their index in {@link STYLES}. */
export const STYLE = { header: 1, integer: 2, date: 3, dateTime: 4, literal: 5 } as const;

const STYLES = `<styleSheet xmlns="${MAIN}">` +
  '<numFmts count="2"><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd"/>' +
  '<numFmt numFmtId="165" formatCode="yyyy\\-mm\\-dd\\ hh:mm:ss"/></numFmts>' +
  '<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>' +
  '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>' +
  '<fills count="2"><fill><patternFill patternType="none"/></fill>' +
  '<fill><patternFill patternType="gray125"/></fill></fills>' +
  '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>' +
  '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>' +
  '<cellXfs count="6">' +
  '<xf numFmtId="0" fontId="0" xfId="0"/>' +
  '<xf numFmtId="0" fontId="1" xfId="0" applyFont="1" quotePrefix="1"/>' +
  '<xf numFmtId="1" fontId="0" xfId="0" applyNumberFormat="1"/>' +
  '<xf numFmtId="164" fontId="0" xfId="0" applyNumberFormat="1"/>' +
  '<xf numFmtId="165" fontId="0" xfId="0" applyNumberFormat="1"/>' +
  '<xf numFmtId="0" fontId="0" xfId="0" quotePrefix="1"/>' +
  "</cellXfs>" +
  '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>' +
  "</styleSheet>";

/** In characters. A date with its time shows as #### in a column that is any narrower. */
const MIN_WIDTH = 20;
const MAX_WIDTH = 60;

export const SHEET_END = "</sheetData></worksheet>";

/** A sheet up to its first row. */
export function sheetStart(names: readonly string[], isFrozen: boolean): string {
  const pane = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
  const columns = names.map((name, i) => {
    const width = Math.min(Math.max(name.length + 2, MIN_WIDTH), MAX_WIDTH);
    return `<col min="${i + 1}" max="${i + 1}" width="${width}" customWidth="1"/>`;
  }).join("");
  return `${DECLARATION}<worksheet xmlns="${MAIN}">` +
    `<sheetViews><sheetView workbookViewId="0">${isFrozen ? pane : ""}</sheetView></sheetViews>` +
    `${columns && `<cols>${columns}</cols>`}<sheetData>`;
}

export function sheetName(number: number): string {
  return `Sheet${number}`;
}

export function sheetPath(number: number): string {
  return `xl/worksheets/sheet${number}.xml`;
}

/** The files that make a workbook of this many sheets, by path. */
export function workbookFiles(count: number): Record<string, string> {
  const numbers = Array.from({ length: count }, (_, i) => i + 1);
  const sheets = numbers.map((n) =>
    `<sheet name="${sheetName(n)}" sheetId="${n}" r:id="rId${n}"/>`
  );
  const type = (path: string, kind: string) =>
    `<Override PartName="/${path}" ContentType="${TYPES}-officedocument.spreadsheetml.${kind}+xml"/>`;
  return {
    "xl/styles.xml": DECLARATION + STYLES,
    "xl/workbook.xml": `${DECLARATION}<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}">` +
      `<bookViews><workbookView/></bookViews><sheets>${sheets.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relations([
      ...numbers.map((n) => ["worksheet", sheetPath(n).slice("xl/".length)]),
      ["styles", "styles.xml"],
    ]),
    "_rels/.rels": relations([["officeDocument", "xl/workbook.xml"]]),
    "[Content_Types].xml": `${DECLARATION}<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
      `<Default Extension="rels" ContentType="${TYPES}-package.relationships+xml"/>` +
      '<Default Extension="xml" ContentType="application/xml"/>' +
      type("xl/workbook.xml", "sheet.main") + type("xl/styles.xml", "styles") +
      `${numbers.map((n) => type(sheetPath(n), "worksheet")).join("")}</Types>`,
  };
}

function relations(targets: string[][]): string {
  const list = targets.map(([kind, target], i) =>
    `<Relationship Id="rId${i + 1}" Type="${RELATIONS}/${kind}" Target="${target}"/>`
  );
  return `${DECLARATION}<Relationships xmlns="${SCHEMAS}/package/2006/relationships">` +
    `${list.join("")}</Relationships>`;
}
