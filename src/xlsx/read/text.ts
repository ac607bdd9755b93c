/** Undoes the two layers of escapes in a workbook's text: those of XML, and `_xHHHH_`. */
import { show } from "../../text/error.ts";
import { damaged } from "./faults.ts";

const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));
const MAX_CODE_POINT = 0x10ffff;

/** Text or an attribute as XML holds it. The five entities of XML are the only ones there are. */
export function fromXml(text: string): string {
  if (text.includes("\r")) text = text.replace(/\r\n?/g, "\n");
  if (!text.includes("&")) return text;
  return text.replace(/&(?:#(\d+)|#x([\da-fA-F]+)|(\w+));/g, (reference, decimal, hex, name) => {
    const code = decimal ? Number(decimal) : parseInt(hex, 16);
    const character = code <= MAX_CODE_POINT ? String.fromCodePoint(code) : ENTITIES.get(name);
    if (character === undefined) throw damaged(`XML has no entity ${show(reference)}`);
    return character;
  });
}

/** Characters that XML cannot hold are written as `_x000D_` (ECMA-376-1, 22.9.2.19). */
export function fromEscapes(text: string): string {
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
}

/** Gathers the text of a string, which may have runs in several fonts and a guide to reading it. */
export class RichText {
  #whole = "";
  /** The text of the open `<t>`. */
  #run: string | undefined;
  #isPhonetic = false;

  open(name: string): void {
    if (name === "rPh") this.#isPhonetic = true;
    else if (name === "t" && !this.#isPhonetic) this.#run = "";
  }

  text(text: string): void {
    if (this.#run !== undefined) this.#run += text;
  }

  close(name: string): void {
    if (name === "rPh") this.#isPhonetic = false;
    if (name !== "t" || this.#run === undefined) return;
    this.#whole += fromEscapes(this.#run);
    this.#run = undefined;
  }

  /** The text since the last call. */
  take(): string {
    const whole = this.#whole;
    this.#whole = "";
    return whole;
  }
}
