/// <reference lib="dom" />
/** The playground's page. Every change of the input or of an option converts again. */
import { Converter } from "./converter.ts";
import { byId, choose, chosen, formatSize, make } from "./dom.ts";
import { Editor } from "./editor.ts";
import { OptionsForm } from "./form.ts";
import { receiveInput } from "./intake.ts";
import type { Direction, Notice, Report } from "./messages.ts";
import { labelOf } from "./notice.ts";
import { clearNotices, showError, showWarnings } from "./notices.ts";
import { Output } from "./output.ts";
import { type Sample, SAMPLES } from "./samples.ts";
import { SNIPPETS } from "./snippets.ts";
import { detectDirection, headOf, sizeOf, type Source } from "./source.ts";

const TYPING_PAUSE_MS = 150;

const editor = new Editor();
const output = new Output();
const converter = new Converter(receive);
const forms = { json2csv: new OptionsForm("json2csv"), csv2json: new OptionsForm("csv2json") };

let source: Source = "";
let sourceName: string | undefined;
/** The sample that the input came from. Its options go when it goes. */
let sample: Sample | undefined;
/** Whether the user has overruled the detection, for this input. */
let isDirectionFixed = false;
let hadLateColumn = false;
let timer: ReturnType<typeof setTimeout> | undefined;

const direction = () => chosen<Direction>("direction");
const form = () => forms[direction()];

async function load(next: Source, name?: string): Promise<void> {
  interrupt();
  forgetOrigin();
  source = next;
  const [text, isWhole] = typeof next === "string" ? [next, true] : await headOf(next);
  if (source !== next) return;
  sourceName = name;
  isDirectionFixed = false;
  editor.show(text, isWhole);
  choose("direction", detectDirection(text, name));
  convert();
}

function loadSample(next: Sample): void {
  forgetOrigin();
  forms[next.direction].reset();
  for (const [option, text] of next.entries ?? []) forms[next.direction].set(option, text);
  load(next.text, next.name);
  sample = next;
}

function forgetOrigin(): void {
  if (sample?.entries) forms[sample.direction].reset();
  sample = sourceName = undefined;
}

/** Stops what runs and withdraws its result, which no longer matches the page. */
function interrupt(): void {
  clearTimeout(timer);
  converter.cancel();
  output.withdraw();
}

function convertSoon(): void {
  interrupt();
  timer = setTimeout(convert, TYPING_PAUSE_MS);
}

function convert(): void {
  interrupt();
  clearNotices();
  editor.markLine(undefined);
  hadLateColumn = false;
  form().show();
  showFacts([]);
  showSnippet();
  if (source === "") return output.clear();
  output.begin(direction() === "json2csv" ? "CSV" : "JSON");
  converter.start({ source, direction: direction(), entries: form().entries });
}

function receive(report: Report): void {
  switch (report.type) {
    case "detected":
      return showFacts(report.facts);
    case "progress":
      return output.advance(report.activity, report.fraction);
    case "preview":
      return output.preview(report.preview);
    case "warnings":
      return showWarnings(report.notices, report.count, actionsFor);
    case "done":
      hadLateColumn = report.result.hadLateColumn;
      showSnippet();
      return output.finish(report.result, fileNames().outputName);
    case "failed":
      output.fail();
      editor.markLine(report.notice.line);
      return showError(report.notice, report.excerpt, actionsFor);
  }
}

function actionsFor({ remedies, line, column = 1 }: Notice): HTMLElement[] {
  const button = (label: string, onclick: () => void) => make("button", { onclick }, label);
  const buttons = remedies.filter(({ name }) => form().has(name)).map(({ name, text }) =>
    text === undefined
      ? button(`${labelOf(name)}…`, () => form().focus(name))
      : button(`${labelOf(name)}: ${text}`, () => {
        form().set(name, text);
        convert();
        // The button is gone now, and the keyboard's place must not go with it.
        byId("output").focus();
      })
  );
  if (line === undefined || editor.area.readOnly) return buttons;
  return [button(`Go to line ${line}`, () => editor.goTo(line, column)), ...buttons];
}

function showFacts(dialect: string[]): void {
  const cut = editor.area.readOnly && "read-only, start shown";
  const facts = source === "" ? [] : [sourceName, formatSize(sizeOf(source)), cut, ...dialect];
  byId("facts").replaceChildren(...facts.flatMap((fact) => fact ? [make("li", {}, fact)] : []));
}

function fileNames(): { inputName: string; outputName: string } {
  const isNdjson = new Map(form().entries).get("output") === "ndjson";
  const [from, to] = direction() === "json2csv"
    ? ["json", "csv"]
    : ["csv", isNdjson ? "ndjson" : "json"];
  const inputName = sourceName ?? `data.${from}`;
  const stem = inputName.replace(/\.\w+$/, "");
  // A command that is copied must not write over its own input.
  const isTaken = inputName.toLowerCase().endsWith(`.${to}`);
  return { inputName, outputName: `${isTaken ? inputName : stem}.${to}` };
}

function showSnippet(): void {
  const { entries } = form();
  const recipe = { direction: direction(), entries, address: location.href, hadLateColumn };
  let text = "";
  try {
    text = SNIPPETS[chosen<keyof typeof SNIPPETS>("snippet")]({ ...recipe, ...fileNames() });
  } catch {
    // The conversion reports the bad option.
  }
  byId("snippet").textContent = text;
  byId("copy").textContent = "Copy";
}

async function copySnippet(): Promise<void> {
  try {
    await navigator.clipboard.writeText(byId("snippet").textContent);
    byId("copy").textContent = "Copied";
  } catch {
    // Pages on plain HTTP have no clipboard.
    getSelection()?.selectAllChildren(byId("snippet"));
    byId("copy").textContent = "Selected";
  }
}

editor.area.addEventListener("beforeinput", () => {
  if (editor.isAllSelected) forgetOrigin();
});
editor.area.addEventListener("input", () => {
  source = editor.area.value;
  if (source === "") isDirectionFixed = false;
  if (!isDirectionFixed) choose("direction", detectDirection(source, sourceName));
  convertSoon();
});
byId("direction").addEventListener("change", () => {
  isDirectionFixed = true;
  convert();
});
byId("options").addEventListener("input", convertSoon);
byId("reset").addEventListener("click", () => {
  form().reset();
  convert();
});
byId("cancel").addEventListener("click", () => {
  interrupt();
  output.cancel();
});
byId("restart").addEventListener("click", convert);
byId("clear").addEventListener("click", () => load("").then(() => editor.area.focus()));
byId("snippets").addEventListener("change", showSnippet);
byId("copy").addEventListener("click", copySnippet);
byId("samples").append(
  ...SAMPLES.map((sample) => make("button", { onclick: () => loadSample(sample) }, sample.title)),
);
receiveInput(editor.area, load);
loadSample(SAMPLES[0]);
