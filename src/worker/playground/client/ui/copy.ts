/// <reference lib="dom" />

/**
 * Puts text of several types on the clipboard, and says whether that worked. `navigator.clipboard`
 * would strip the HTML of what a spreadsheet needs, and pages on plain HTTP do not have it.
 */
export function copy(data: Record<string, string>): boolean {
  let isCopied = false;
  function onCopy(event: ClipboardEvent): void {
    for (const [type, text] of Object.entries(data)) event.clipboardData?.setData(type, text);
    event.preventDefault();
    isCopied = true;
  }
  // Safari copies only if something is selected.
  getSelection()?.selectAllChildren(document.querySelector("h1")!);
  document.addEventListener("copy", onCopy);
  document.execCommand("copy");
  document.removeEventListener("copy", onCopy);
  getSelection()?.removeAllRanges();
  return isCopied;
}
