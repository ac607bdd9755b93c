/// <reference lib="dom" />
import { byId } from "./dom.ts";
import { EDITABLE_SIZE, type Source } from "./source.ts";

/** Calls `load` with whatever is picked, dropped, or pasted other than as an edit of `area`. */
export function receiveInput(
  area: HTMLTextAreaElement,
  load: (source: Source, name?: string) => void,
): void {
  const loadFile = (file: File | undefined) => file && load(file, file.name);

  const picker = byId<HTMLInputElement>("file");
  byId("open").addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    loadFile(picker.files?.[0]);
    // So that the same file can be picked again after it was mended.
    picker.value = "";
  });

  const overlay = byId("drop");
  document.addEventListener("dragenter", ({ dataTransfer }) => {
    if (dataTransfer?.types.includes("Files")) overlay.hidden = false;
  });
  overlay.addEventListener("dragover", (event) => event.preventDefault());
  overlay.addEventListener("dragleave", () => overlay.hidden = true);
  overlay.addEventListener("drop", (event) => {
    event.preventDefault();
    overlay.hidden = true;
    loadFile(event.dataTransfer?.files[0]);
  });

  document.addEventListener("paste", (event) => {
    if (event.target instanceof HTMLInputElement && event.target.type === "text") return;
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const file = event.clipboardData?.files[0];
    const isEdit = event.target === area && !area.readOnly;
    // Cells from a spreadsheet come as text, and as a picture of themselves.
    if (file && !file.type.startsWith("image/")) loadFile(file);
    else if (text.length > EDITABLE_SIZE) load(new File([text], ""));
    else if (text !== "" && !isEdit) load(text);
    else return;
    event.preventDefault();
  });
}
