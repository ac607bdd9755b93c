/// <reference lib="dom" />
import { byId, chosen, formatSize, plural } from "./dom.ts";
import type { Preview, Result } from "./messages.ts";
import { clearPreview, showPreview } from "./table.ts";

/** The style sheet shows and hides the parts of the pane by this. */
type State = "empty" | "waiting" | "running" | "done" | "failed" | "cancelled";

/** The output pane: its preview, its status line and the download. */
export class Output {
  readonly #pane = byId("output");
  readonly #link: HTMLAnchorElement = byId("download");
  readonly #progress: HTMLProgressElement = byId("progress");
  #preview: Preview | undefined;

  constructor() {
    byId("views").addEventListener("change", () => this.#pane.dataset.view = chosen("view"));
  }

  clear(): void {
    clearPreview();
    this.#enter("empty", "");
  }

  /** Takes back the download, and frees its Blob. */
  withdraw(): void {
    URL.revokeObjectURL(this.#link.href);
    this.#link.removeAttribute("href");
    this.#pane.dataset.state = "waiting";
  }

  begin(format: string): void {
    this.#link.textContent = `Download ${format}`;
    this.advance("Converting", 0);
  }

  advance(activity: string, fraction: number): void {
    this.#progress.value = fraction;
    this.#enter("running", `${activity}…`);
  }

  preview(preview: Preview): void {
    showPreview(this.#preview = preview);
  }

  finish({ output, rowCount }: Result, name: string): void {
    const { columnCount, names, rows } = this.#preview!;
    this.#link.href = URL.createObjectURL(output);
    this.#link.download = name;
    const isCut = rows.length < rowCount || names.length < columnCount;
    const facts = [plural(rowCount, "row"), plural(columnCount, "column"), formatSize(output.size)];
    if (isCut) facts.push(`the table shows ${rows.length} × ${names.length}`);
    this.#enter("done", facts.join(" · "));
  }

  fail(): void {
    clearPreview();
    this.#enter("failed", "Not converted");
  }

  cancel(): void {
    this.#enter("cancelled", "Cancelled");
    byId("restart").focus();
  }

  #enter(state: State, status: string): void {
    this.#pane.dataset.state = state;
    // A screen reader speaks every assignment.
    if (byId("status").textContent !== status) byId("status").textContent = status;
  }
}
