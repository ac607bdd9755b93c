/// <reference lib="dom" />
import { describeOptions, type OptionInfo } from "../../../options/help.ts";
import { byId, make, plural } from "./dom.ts";
import type { Direction, Entry } from "./messages.ts";
import { EMPTY_TEXT, labelOf } from "./notice.ts";

/** The options that are always in view. All others are one click away. */
const COMMON: Record<Direction, string[]> = {
  json2csv: ["select", "columns", "unwind", "delimiter", "arrays", "excel"],
  csv2json: ["delimiter", "header", "types", "output", "indent", "nest"],
};

const SUGGESTIONS = new Map([
  ["delimiter", ["comma", "semicolon", "tab", "pipe"]],
  ["eol", ["lf", "crlf"]],
  ["encoding", ["utf-8", "utf-16le", "windows-1252", "windows-1251", "shift_jis", "gb18030"]],
]);

/** One option, whose text is empty as long as it has its default. */
class Field {
  readonly element: HTMLElement;
  readonly control: HTMLInputElement | HTMLSelectElement;
  readonly #byDefault: string;

  constructor(option: OptionInfo) {
    const id = `option-${option.name}`;
    this.#byDefault = String(option.default ?? "");
    this.control = Object.assign(controlFor(option, this.#byDefault), { id });
    this.control.setAttribute("aria-describedby", `${id}-help`);
    this.element = make(
      "div",
      { className: `field ${option.kind}` },
      make("label", { htmlFor: id }, labelOf(option.name)),
      this.control,
      make("small", { id: `${id}-help` }, option.help),
    );
    if (this.control.type === "text") this.#suggest(option);
    this.text = "";
  }

  get text(): string {
    const { control } = this;
    if (!isCheckbox(control)) return control.value;
    return String(control.checked) === this.#byDefault ? "" : String(control.checked);
  }

  set text(text: string) {
    const { control } = this;
    if (isCheckbox(control)) control.checked = (text || this.#byDefault) === "true";
    else control.value = control.type !== "text" && text === this.#byDefault ? "" : text;
  }

  #suggest({ name, kind, choices }: OptionInfo): void {
    const words = SUGGESTIONS.get(name) ?? (kind === "switch" ? ["true", "false"] : choices);
    if (words.length === 0) return;
    const id = `${this.control.id}-words`;
    this.control.setAttribute("list", id);
    this.element.append(make("datalist", { id }, ...words.map((word) => new Option(word))));
  }
}

function controlFor({ kind, choices }: OptionInfo, byDefault: string): Field["control"] {
  if (kind === "boolean") return make("input", { type: "checkbox" });
  if (kind === "choice") {
    const others = choices.filter((word) => word !== byDefault).map((word) => new Option(word));
    return make("select", {}, new Option(byDefault || "auto", ""), ...others);
  }
  return make("input", {
    placeholder: byDefault,
    spellcheck: false,
    autocomplete: "off",
    autocapitalize: "off",
  });
}

function isCheckbox(control: Field["control"]): control is HTMLInputElement & { type: "checkbox" } {
  return control.type === "checkbox";
}

/** The form for one direction, made from the description of its options. */
export class OptionsForm {
  readonly #common: string[];
  readonly #fields: Map<string, Field>;

  constructor(direction: Direction) {
    this.#common = COMMON[direction];
    this.#fields = new Map(
      describeOptions(direction).map((option) => [option.name, new Field(option)]),
    );
  }

  /** The options that differ from their defaults. */
  get entries(): Entry[] {
    return [...this.#fields]
      .filter(([, { text }]) => text !== "")
      .map(([name, { text }]) => [name, text === EMPTY_TEXT ? "" : text]);
  }

  /** Puts this form on the page, in place of the other. */
  show(): void {
    const elementOf = (name: string) => this.#fields.get(name)!.element;
    const others = [...this.#fields.keys()].filter((name) => !this.#common.includes(name));
    if (!elementOf(others[0]).isConnected) {
      byId("common-options").replaceChildren(...this.#common.map(elementOf));
      byId("other-options").replaceChildren(...others.map(elementOf));
    }
    const changed = this.entries.filter(([name]) => others.includes(name)).length;
    byId("other-count").textContent = plural(others.length, "more option") +
      (changed > 0 ? `, ${changed} set` : "");
  }

  has(name: string): boolean {
    return this.#fields.has(name);
  }

  set(name: string, text: string): void {
    this.#fields.get(name)!.text = text;
  }

  reset(): void {
    for (const field of this.#fields.values()) field.text = "";
  }

  focus(name: string): void {
    const { control } = this.#fields.get(name)!;
    control.closest("details")?.setAttribute("open", "");
    control.focus();
  }
}
