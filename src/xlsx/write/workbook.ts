/** The XML of a workbook, apart from its rows (ECMA-376, SpreadsheetML). */
import { escapeText } from "./sheet_values.ts";

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const TYPES = "application/vnd.openxmlformats";

/** The formats that a cell can have, by their index in {@link CELL_FORMATS}. */
export const STYLE = {
  header: 1,
  integer: 2,
  date: 3,
  dateTime: 4,
  literal: 5,
  wrapped: 6,
  wrappedHeader: 7,
  boolean: 8,
} as const;

/** Cells start at the top, so that a row reads as one line beside a cell that has several. */
function cellFormat(numberFormat: number, font: number, more = "", wraps = false): string {
  return `<xf numFmtId="${numberFormat}" fontId="${font}" fillId="0" borderId="0" xfId="0" ` +
    `applyNumberFormat="1" applyFont="1" applyAlignment="1"${more}>` +
    `<alignment vertical="top"${wraps ? ' wrapText="1"' : ""}/></xf>`;
}

/** Keeps a cell text even when somebody edits it. */
const AS_TEXT = ' quotePrefix="1"';

const CELL_FORMATS = [
  cellFormat(0, 0),
  cellFormat(0, 1, AS_TEXT),
  cellFormat(1, 0),
  cellFormat(164, 0),
  cellFormat(165, 0),
  cellFormat(0, 0, AS_TEXT),
  cellFormat(0, 0, AS_TEXT, true),
  cellFormat(0, 1, AS_TEXT, true),
  // Without a format, LibreOffice prints some booleans as 1.
  cellFormat(166, 0),
];

const STYLES = `<styleSheet xmlns="${MAIN}">` +
  '<numFmts count="3"><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd"/>' +
  '<numFmt numFmtId="165" formatCode="yyyy\\-mm\\-dd\\ hh:mm:ss"/>' +
  `<numFmt numFmtId="166" formatCode="&quot;TRUE&quot;;&quot;TRUE&quot;;&quot;FALSE&quot;"/></numFmts>` +
  '<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>' +
  '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>' +
  '<fills count="2"><fill><patternFill patternType="none"/></fill>' +
  '<fill><patternFill patternType="gray125"/></fill></fills>' +
  '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>' +
  '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0">' +
  '<alignment vertical="top"/></xf></cellStyleXfs>' +
  `<cellXfs count="${CELL_FORMATS.length}">${CELL_FORMATS.join("")}</cellXfs>` +
  '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>' +
  "</styleSheet>";

const MAX_SHEET_NAME = 31;
/** What Excel forbids in the name of a sheet, and what would be read there as an escape. */
const UNFIT_IN_SHEET_NAME = /[\p{Cc}\ufffe\uffff\\/?*:[\]]|^'/gu;
const ESCAPE_LIKE = /_(?=x[\da-fA-F]{4}_)/g;

/** What the workbook says of a sheet. */
export interface SheetEntry {
  readonly name: string;
  /** The cells that its filter covers, such as `A1:C9`. */
  readonly filter?: string;
}

/** A sheet up to its first row. */
export function sheetStart(widths: readonly number[], isFrozen: boolean): string {
  const pane = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
  const columns = widths.map((width, i) =>
    `<col min="${i + 1}" max="${i + 1}" width="${width}" customWidth="1"/>`
  ).join("");
  return `${DECLARATION}<worksheet xmlns="${MAIN}">` +
    `<sheetViews><sheetView workbookViewId="0">${isFrozen ? pane : ""}</sheetView></sheetViews>` +
    `${columns && `<cols>${columns}</cols>`}<sheetData>`;
}

/** A sheet after its last row. */
export function sheetEnd(filter: string | undefined): string {
  return `</sheetData>${filter ? `<autoFilter ref="${filter}"/>` : ""}</worksheet>`;
}

/** The nearest name to `wanted` that Excel takes for a sheet, ending in `suffix`. */
export function sheetName(wanted: string, suffix: string): string {
  const start = wanted.slice(0, MAX_SHEET_NAME - suffix.length).toWellFormed();
  const name = (start + suffix).replace(UNFIT_IN_SHEET_NAME, "_").replace(/'$/, "_")
    .replace(ESCAPE_LIKE, "-");
  // Excel keeps "History" for itself.
  return /^(history|\s*)$/i.test(name) ? `${name.trim()}_` : name;
}

export function sheetPath(number: number): string {
  return `xl/worksheets/sheet${number}.xml`;
}

/** The files that make a workbook of these sheets, by path. */
export function workbookFiles(entries: readonly SheetEntry[]): Record<string, string> {
  const numbers = entries.map((_, i) => i + 1);
  const sheets = entries.map(({ name }, i) => {
    const quoted = escapeText(name).replaceAll('"', "&quot;");
    return `<sheet name="${quoted}" sheetId="${i + 1}" r:id="rId${i + 1}"/>`;
  });
  const filters = entries.map(filterName).join("");
  const type = (path: string, kind: string) =>
    `<Override PartName="/${path}" ContentType="${TYPES}-officedocument.spreadsheetml.${kind}+xml"/>`;
  return {
    "xl/styles.xml": DECLARATION + STYLES,
    "xl/workbook.xml": `${DECLARATION}<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}">` +
      `<bookViews><workbookView/></bookViews><sheets>${sheets.join("")}</sheets>` +
      `${filters && `<definedNames>${filters}</definedNames>`}</workbook>`,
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

/** Spreadsheets find the range of a filter under this hidden name. */
function filterName({ name, filter }: SheetEntry, index: number): string {
  if (filter === undefined) return "";
  const range = `'${name.replaceAll("'", "''")}'!${filter.replace(/[A-Z]+|\d+/g, "$$$&")}`;
  return `<definedName name="_xlnm._FilterDatabase" localSheetId="${index}" hidden="1">` +
    `${escapeText(range)}</definedName>`;
}

function relations(targets: string[][]): string {
  const list = targets.map(([kind, target], i) =>
    `<Relationship Id="rId${i + 1}" Type="${RELATIONS}/${kind}" Target="${target}"/>`
  );
  return `${DECLARATION}<Relationships xmlns="${SCHEMAS}/package/2006/relationships">` +
    `${list.join("")}</Relationships>`;
}
