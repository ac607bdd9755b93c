/// <reference lib="dom" />
import { byId, make } from "./dom.ts";
import type { Cell, Preview } from "./messages.ts";

export function showPreview({ names, rows, text, isTextCut }: Preview): void {
  const head = ["#", ...names].map((name) => make("th", { scope: "col" }, name));
  const body = rows.map((cells, i) =>
    make("tr", {}, make("th", { scope: "row" }, String(i + 1)), ...cells.map(cellElement))
  );
  byId("table").replaceChildren(
    make("thead", {}, make("tr", {}, ...head)),
    make("tbody", {}, ...body),
  );
  byId("text").textContent = isTextCut ? `${text}…` : text;
}

export function clearPreview(): void {
  byId("table").replaceChildren();
  byId("text").replaceChildren();
}

function cellElement({ type, text }: Cell): HTMLElement {
  if (type === "string" && text === "") return make("td", { className: "null" }, '""');
  return make("td", { className: type, title: text.length > 30 ? text : "" }, text);
}
