/// <reference lib="dom" />

type Tags = HTMLElementTagNameMap;

/** An element of index.html. */
export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** Makes an element. Strings among the children become text, never markup. */
export function make<Tag extends keyof Tags>(
  tag: Tag,
  properties: Partial<Tags[Tag]> = {},
  ...children: (Node | string)[]
): Tags[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** The value of the checked one of a group of radio buttons. */
export function chosen<Value extends string>(group: string): Value {
  return document.querySelector<HTMLInputElement>(`[name="${group}"]:checked`)!.value as Value;
}

export function choose(group: string, value: string): void {
  document.querySelector<HTMLInputElement>(`[name="${group}"][value="${value}"]`)!.checked = true;
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function formatSize(bytes: number): string {
  if (bytes < 1000) return plural(bytes, "byte");
  const power = Math.min(Math.floor(Math.log10(bytes) / 3), 3);
  return `${(bytes / 1000 ** power).toFixed(1)} ${" kMG"[power]}B`;
}
