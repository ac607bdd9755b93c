/// <reference lib="dom" />

/** Whether there is room for a panel beside the table. style.css has the same width. */
export function isWide(): boolean {
  return matchMedia("(min-width: 861px)").matches;
}
