import { EOL } from "node:os";

const MIN_WIDTH = 15;

/** Draws json2csv's `--pretty` table, a row at a time. The first row decides the widths. */
export class BoxTable {
  #widths: number[] | undefined;

  row(cells: string[]): string {
    const isFirst = this.#widths === undefined;
    const widths = this.#widths ??= cells.map((cell) => Math.max(cell.length * 2, MIN_WIDTH));
    const wrapped = cells.map((cell, i) => wrap(cell, widths[i] - 2));
    const height = wrapped.reduce((most, lines) => Math.max(most, lines.length), 0);
    const lines = Array.from({ length: height }, (_, y) => {
      const texts = wrapped.map((lines) => lines[y - Math.ceil((height - lines.length) / 2)] ?? "");
      return `│${texts.map((text, i) => ` ${text}`.padEnd(widths[i])).join("│")}│`;
    });
    return this.#rule(isFirst ? "┌┬┐" : "├┼┤") + EOL + lines.join(EOL) + EOL;
  }

  end(): string {
    return this.#widths ? this.#rule("└┴┘") : "";
  }

  #rule([left, middle, right]: string): string {
    return left + this.#widths!.map((width) => "─".repeat(width)).join(middle) + right;
  }
}

function wrap(cell: string, width: number): string[] {
  return cell.match(new RegExp(`.{1,${width}}`, "gu")) ?? [];
}
