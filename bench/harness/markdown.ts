/** A Markdown table, padded so that it also reads well in a terminal. */
export function table(header: string[], rows: string[][]): string {
  const widths = header.map((title, i) =>
    Math.max(3, title.length, ...rows.map((row) => row[i].length))
  );
  const rule = widths.map((width, i) => i === 0 ? "-".repeat(width) : "-".repeat(width - 1) + ":");
  return [header, rule, ...rows]
    .map((row) => row.map((cell, i) => i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i])))
    .map((row) => `| ${row.join(" | ")} |`)
    .join("\n");
}

/** How a target is reported. */
export function verdict(met: boolean): string {
  return met ? "met" : "**MISSED**";
}

/** Three significant digits, and whole numbers from 100 up. */
export function figure(value: number): string {
  return value >= 99.95 ? Math.round(value).toLocaleString("en-US") : value.toPrecision(3);
}
