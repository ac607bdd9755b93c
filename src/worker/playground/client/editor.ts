/// <reference lib="dom" />
import { byId, make } from "./dom.ts";

/** The text area, with a gutter of line numbers. */
export class Editor {
  readonly area: HTMLTextAreaElement = byId("input");
  readonly #gutter = byId("gutter");
  #lineCount = 0;
  #faultyLine: number | undefined;

  constructor() {
    this.area.addEventListener("scroll", () => this.#drawGutter());
    this.area.addEventListener("input", () => this.#countLines());
    new ResizeObserver(() => this.#drawGutter()).observe(this.area);
    this.#countLines();
  }

  get isAllSelected(): boolean {
    return this.area.selectionEnd - this.area.selectionStart === this.area.textLength;
  }

  show(text: string, isEditable: boolean): void {
    this.area.value = text;
    this.area.readOnly = !isEditable;
    this.area.scrollTo(0, 0);
    this.#countLines();
  }

  markLine(line: number | undefined): void {
    this.#faultyLine = line;
    this.#drawGutter();
  }

  /** Selects the character at a position, and scrolls to it. */
  goTo(line: number, column: number): void {
    const { area } = this;
    const lines = area.value.split("\n", line);
    const before = [...lines.pop()!].slice(0, column - 1).join("");
    const index = [...lines, before].join("\n").length;
    // Taking focus scrolls to a caret, but not to a selection.
    area.setSelectionRange(index, index);
    area.focus();
    area.setSelectionRange(index, index + 1);
  }

  #countLines(): void {
    this.#lineCount = this.area.value.split("\n").length;
    this.#drawGutter();
  }

  /** Draws only the numbers that are in view. */
  #drawGutter(): void {
    const { scrollTop, clientHeight } = this.area;
    const height = parseFloat(getComputedStyle(this.area).lineHeight);
    const above = Math.floor(scrollTop / height);
    const length = Math.min(Math.ceil(clientHeight / height) + 1, this.#lineCount - above);
    this.#gutter.replaceChildren(...Array.from({ length }, (_, i) => {
      const line = above + i + 1;
      return make(line === this.#faultyLine ? "mark" : "span", {}, String(line));
    }));
    this.#gutter.style.translate = `0 ${above * height - scrollTop}px`;
  }
}
