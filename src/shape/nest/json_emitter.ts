import { writeString } from "../../json/scan/strings.ts";
import type { Cell } from "../../rows/cell.ts";
import type { Row } from "../../rows/row.ts";
import { ByteBuffer } from "../../text/buffer.ts";
import { COMMA, isDigit } from "../../text/bytes.ts";
import type { Root, Slot } from "./nest.ts";
import { isCell, isNull, lengthOf, split, surplusKey } from "./slots.ts";

/** Writes the rows of one source as records in compact JSON. */
export class JsonEmitter {
  readonly row: Row;
  readonly #root: Root;

  constructor(root: Root, row: Row) {
    this.#root = root;
    this.row = row;
  }

  /** Writes the current row. */
  write(out: ByteBuffer): void {
    const root = this.#root;
    const { count } = this.row;
    const width = root.names.length;
    out.writeText(root.isArray ? "[" : "{");
    const start = out.length;
    this.#writeChildren(root, root.isRagged ? Math.min(count, width) : root.children.length, out);
    const hasSurplus = count > width && (root.isRagged || !root.isArray);
    if (hasSurplus && out.length > start) out.writeByte(COMMA);
    if (hasSurplus && !root.isArray) out.writeText(`"${surplusKey(root)}":[`);
    for (let column = width; hasSurplus && column < count; column++) {
      if (column > width) out.writeByte(COMMA);
      if (!this.#writeCell(column, out)) out.writeText("null");
    }
    out.writeText(root.isArray ? "]" : hasSurplus ? "]}" : "}");
  }

  #writeChildren({ children, isArray }: Slot, count: number, out: ByteBuffer): void {
    const first = out.length;
    for (let i = 0; i < count; i++) {
      const start = out.length;
      if (start > first) out.writeByte(COMMA);
      if (!isArray) writeKey(children[i], out);
      const value = out.length;
      if (this.#writeSlot(children[i], out)) continue;
      out.length = isArray ? value : start;
      if (isArray) out.writeText("null");
    }
  }

  /** False if the slot is left out. The caller then takes back what was written of it. */
  #writeSlot(slot: Slot, out: ByteBuffer): boolean {
    const row = this.row;
    if (isCell(slot, row, this.#root)) {
      if (slot.separator === undefined) return this.#writeCell(slot.column, out);
      out.writeText(JSON.stringify(split(slot, row)));
      return true;
    }
    if (isNull(slot, row, this.#root)) {
      out.writeText("null");
      return true;
    }
    out.writeText(slot.isArray ? "[" : "{");
    const start = out.length;
    this.#writeChildren(slot, slot.isArray ? lengthOf(slot, row) : slot.children.length, out);
    const isPresent = out.length > start || (slot.isArray && !row.omits);
    out.writeText(slot.isArray ? "]" : "}");
    return isPresent;
  }

  #writeCell(column: number, out: ByteBuffer): boolean {
    return writeCell(this.row.cell(column), out);
  }
}

function writeKey(slot: Slot, out: ByteBuffer): void {
  if (slot.keyText === undefined) {
    (slot.keyText = new ByteBuffer()).writeText(`${JSON.stringify(slot.key)}:`);
  }
  out.writeSpan(slot.keyText, 0, slot.keyText.length);
}

/** Writes a cell as JSON. False, with nothing written, if it is missing. */
export function writeCell({ type, source, start, end, illFormed }: Cell, out: ByteBuffer): boolean {
  if (type === "missing") return false;
  // JSON has no NaN or Infinity.
  const isBlank = type === "null" || (type === "number" && !isDigit(source.bytes[end - 1]));
  if (isBlank) out.writeText("null");
  else if (type === "number" || type === "boolean" || type === "json") {
    out.writeSpan(source, start, end);
  } else if (illFormed !== undefined) out.writeText(JSON.stringify(illFormed));
  else writeString(source, start, end, out);
  return true;
}
