/// <reference lib="dom" />
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { Start } from "./start.tsx";
import { type Input, Workspace } from "./workspace.tsx";

/** The name of text that comes from no file. */
const PASTED = "Pasted text";

/** Takes files from the picker, a drop or the clipboard. Each new input gets a new workspace. */
export function App(): VNode {
  const [input, setInput] = useState<Input & { id: number }>();
  const [isDragging, setDragging] = useState(false);
  const picker = useRef<HTMLInputElement>(null);
  const open = (next: Input) => setInput((last) => ({ ...next, id: (last?.id ?? 0) + 1 }));
  const openFiles = (files: Iterable<File> | null = []) => {
    const all = [...files ?? []];
    if (all.length > 0) open({ all, files: all });
  };
  const openText = (text: string, isTyping = false) => {
    const files = [new File([text], PASTED)];
    open({ all: files, files, isTyping });
  };

  useEffect(() => {
    document.ondragenter = ({ dataTransfer }) => {
      if (dataTransfer?.types.includes("Files")) setDragging(true);
    };
    document.onpaste = (event) => {
      // Cells from a spreadsheet come as text, and as a picture of themselves.
      const files = [...event.clipboardData?.files ?? []]
        .filter(({ type }) => !type.startsWith("image/"));
      const text = event.clipboardData?.getData("text/plain");
      const isEdit = (event.target as Element).matches?.(":read-write");
      if (files.length > 0) openFiles(files);
      else if (text && !isEdit) openText(text);
      else return;
      event.preventDefault();
    };
  }, []);

  const choose = () => picker.current!.click();
  return (
    <>
      {input
        ? <Workspace key={input.id} input={input} open={open} openText={openText} choose={choose} />
        : <Start choose={choose} openFiles={openFiles} type={() => openText("", true)} />}
      <input
        id="file"
        type="file"
        multiple
        hidden
        ref={picker}
        onChange={({ currentTarget }) => {
          openFiles(currentTarget.files);
          // So that the same file can be picked again after it was mended.
          currentTarget.value = "";
        }}
      />
      {isDragging && (
        <div
          id="drop"
          onDragOver={(event) => event.preventDefault()}
          onDragLeave={() => setDragging(false)}
          onDrop={(event) => {
            event.preventDefault();
            setDragging(false);
            openFiles(event.dataTransfer?.files);
          }}
        >
          Drop it anywhere
        </div>
      )}
    </>
  );
}
