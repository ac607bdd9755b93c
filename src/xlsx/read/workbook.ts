/** Finds the sheets of a workbook, and what their cells refer to. */
import type { RandomAccess } from "../../rows/random_access.ts";
import type { Limits } from "../../text/limits.ts";
import { type CellRange, parseRange } from "../cell_names.ts";
import { damaged, otherFormat } from "./faults.ts";
import { NumberReader } from "./numbers.ts";
import { checkContainer, notAWorkbook } from "./other_formats.ts";
import { Package } from "./package.ts";
import { SharedStrings } from "./shared_strings.ts";
import { readStyles, type Styles } from "./styles.ts";
import { fromEscapes } from "./text.ts";
import { readXml } from "./xml.ts";

export interface Sheet {
  readonly name: string;
  /** Its place among the tabs, from 1. */
  readonly number: number;
  readonly isHidden: boolean;
  /** Where its cells are. A chart or a dialog has none. */
  readonly path: string | undefined;
  /** The cells that its filter covers, if it has one. */
  filter?: CellRange;
}

export interface Workbook extends Styles {
  readonly archive: Package;
  readonly sheets: readonly Sheet[];
  readonly strings: SharedStrings;
  readonly numbers: NumberReader;
}

export interface Relation {
  /** The last word of its type, which is the same in the strict and the transitional format. */
  readonly kind: string;
  readonly path: string;
}

export async function openWorkbook(
  file: RandomAccess,
  limits: Required<Limits>,
): Promise<Workbook> {
  await checkContainer(file);
  const archive = await Package.open(file, limits);
  const path = pathOf(await readRelations(archive, ""), "officeDocument") ?? "xl/workbook.xml";
  if (archive.sizeOf(path) === undefined || path.endsWith(".bin")) throw notAWorkbook(archive);
  const relations = await readRelations(archive, path);
  const sheets: Sheet[] = [];
  let is1904 = false;
  /** The sheet whose filter is being named. */
  let filtered: Sheet | undefined;
  await readXml(archive, path, {
    open(name, attribute, parent) {
      if (parent === "" && name !== "workbook") throw notAWorkbook(archive);
      if (name === "workbookPr" && parent === "workbook") {
        is1904 = ["1", "true"].includes(attribute("date1904") ?? "");
      }
      const isFilter = name === "definedName" && attribute("name") === "_xlnm._FilterDatabase";
      filtered = isFilter ? sheets[Number(attribute("localSheetId"))] : undefined;
      if (name !== "sheet" || parent !== "sheets") return;
      const relation = relations.get(attribute(":id") ?? "");
      sheets.push({
        name: fromEscapes(attribute("name") ?? "").toWellFormed(),
        number: sheets.length + 1,
        isHidden: (attribute("state") ?? "visible") !== "visible",
        path: relation?.kind === "worksheet" ? relation.path : undefined,
      });
    },
    text(range) {
      if (filtered) filtered.filter ??= parseRange(range.slice(range.lastIndexOf("!") + 1));
    },
  });
  const paths = sheets.flatMap(({ path }) => path?.toLowerCase() ?? []);
  if (paths.length === 0) {
    throw otherFormat("a workbook without a sheet of cells", "Check which file it is");
  }
  if (new Set(paths).size < paths.length) throw damaged("two sheets share their cells");
  const find = (kind: string) => pathOf(relations, kind) ?? resolve(path, `${kind}.xml`);
  return {
    archive,
    sheets,
    strings: await SharedStrings.read(archive, find("sharedStrings")),
    ...await readStyles(archive, find("styles")),
    numbers: new NumberReader(is1904),
  };
}

/** What a file of the package refers to, by id. Whatever lies outside the package is left out. */
export async function readRelations(
  archive: Package,
  from: string,
): Promise<Map<string, Relation>> {
  const relations = new Map<string, Relation>();
  const list = from.replace(/[^/]*$/, (name) => `_rels/${name}.rels`);
  if (archive.sizeOf(list) === undefined) return relations;
  await readXml(archive, list, {
    open(name, attribute) {
      if (name !== "Relationship" || attribute("TargetMode") === "External") return;
      const kind = (attribute("Type") ?? "").split("/").at(-1)!;
      const path = resolve(from, attribute("Target") ?? "");
      const plain = path.replace(/%20/g, " ");
      relations.set(attribute("Id") ?? "", { kind, path: archive.sizeOf(plain) ? plain : path });
    },
  });
  return relations;
}

function pathOf(relations: Map<string, Relation>, kind: string): string | undefined {
  return [...relations.values()].find((relation) => relation.kind === kind)?.path;
}

/** The name in the package of a `target` that is relative to the file `from`. */
function resolve(from: string, target: string): string {
  const steps = /^[/\\]/.test(target) ? [] : from.split("/").slice(0, -1);
  for (const step of target.split(/[/\\]/)) {
    if (step === "..") steps.pop();
    else if (step !== "." && step !== "") steps.push(step);
  }
  return steps.join("/");
}
