/** What the style of a cell tells: the format of its number, and whether it stands out. */
import { BUILT_IN, NUMBER, type NumberFormat, parseFormat } from "./number_formats.ts";
import type { Package } from "./package.ts";
import { type Attributes, readXml } from "./xml.ts";

/** The ways in which a cell can stand out, as bits. `ruled` is a line above or below it. */
export const EMPHASIS = { bold: 1, filled: 2, ruled: 4 } as const;

/** Each list is by the number that a cell has in `s`. A style that is missing is a plain one. */
export interface Styles {
  readonly formats: readonly NumberFormat[];
  readonly emphases: readonly number[];
}

export async function readStyles(archive: Package, path: string): Promise<Styles> {
  const stated = new Map<number, NumberFormat>();
  /** The emphasis of each font, fill and border. */
  const lists = new Map<string, number[]>([["fonts", []], ["fills", []], ["borders", []]]);
  const styles: number[][] = [];
  let list: number[] | undefined;
  if (archive.sizeOf(path) === undefined) return { formats: [], emphases: [] };
  await readXml(archive, path, {
    open(name, attribute, parent) {
      if (parent === "styleSheet") list = lists.get(name);
      else if (lists.has(parent)) list?.push(0);
      else if (list?.length) list[list.length - 1] |= emphasisOf(name, attribute);
      else if (name === "xf" && parent === "cellXfs") {
        styles.push(
          ["numFmtId", "fontId", "fillId", "borderId"].map((id) => Number(attribute(id))),
        );
      } else if (name === "numFmt" && parent === "numFmts") {
        stated.set(Number(attribute("numFmtId")), parseFormat(attribute("formatCode") ?? ""));
      }
    },
  });
  const [fonts, fills, borders] = lists.values();
  return {
    formats: styles.map(([id]) => stated.get(id) ?? BUILT_IN.get(id) ?? NUMBER),
    emphases: styles.map(([, font, fill, border]) => fonts[font] | fills[fill] | borders[border]),
  };
}

/** What an element inside a font, a fill or a border adds to it. */
function emphasisOf(name: string, attribute: Attributes): number {
  const has = (key: string) => (attribute(key) ?? "none") !== "none";
  if (name === "b") return ["0", "false"].includes(attribute("val") ?? "") ? 0 : EMPHASIS.bold;
  if (name === "patternFill") return has("patternType") ? EMPHASIS.filled : 0;
  return (name === "top" || name === "bottom") && has("style") ? EMPHASIS.ruled : 0;
}
