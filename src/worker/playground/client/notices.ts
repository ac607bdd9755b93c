/// <reference lib="dom" />
import { byId, make, plural } from "./dom.ts";
import type { Excerpt, Notice } from "./messages.ts";

/** The buttons that act on a notice. */
export type Actions = (notice: Notice) => HTMLElement[];

export function showWarnings(notices: Notice[], count: number, actions: Actions): void {
  const items = notices.map((notice) => make("li", {}, ...describe(notice, actions)));
  if (count > notices.length) {
    items.push(make("li", {}, `And ${plural(count - notices.length, "more warning")}`));
  }
  byId("warnings").replaceChildren(...items);
}

export function showError(notice: Notice, excerpt: Excerpt | undefined, actions: Actions): void {
  const [message, buttons] = describe(notice, actions);
  byId("error").replaceChildren(message, ...excerpt ? [excerptElement(excerpt)] : [], buttons);
}

export function clearNotices(): void {
  byId("error").replaceChildren();
  byId("warnings").replaceChildren();
}

function describe(notice: Notice, actions: Actions): HTMLElement[] {
  return [make("p", {}, notice.message), make("div", { className: "row" }, ...actions(notice))];
}

function excerptElement({ line, previous, before, after }: Excerpt): HTMLElement {
  const [fault = " ", ...rest] = after;
  const lines = [
    ...previous.map((text) => [text]),
    [before, make("mark", {}, fault), rest.join("")],
  ];
  return make(
    "div",
    { className: "excerpt" },
    ...lines.flatMap((parts, i) => [
      make("span", {}, String(line - previous.length + i)),
      make("code", {}, ...parts),
    ]),
  );
}
