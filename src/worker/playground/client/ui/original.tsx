/// <reference lib="dom" />
import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { formatJson, startsAsJson } from "../model/format_json.ts";
import { EDITABLE_LENGTH, type Head, headOf } from "../text.ts";

const TYPING_PAUSE_MS = 200;
/** As in style.css. */
const LINE_HEIGHT = 20;

interface Props {
  readonly files: readonly File[];
  readonly encoding?: string;
  readonly isShown: boolean;
  readonly takesFocus?: boolean;
  /** The line to mark, and the place to go to. */
  readonly fault?: number;
  readonly place?: { readonly line: number; readonly column: number };
  edit(text: string): void;
  /** Is called instead of `edit` when nothing of the last text is left. */
  replace(text: string): void;
}

/** The input as text, with line numbers. It stays mounted while hidden, and so keeps its edits. */
export function Original(props: Props): VNode {
  const { files, encoding, isShown, fault, place } = props;
  const area = useRef<HTMLTextAreaElement>(null);
  const [head, setHead] = useState<Head>();
  const [top, setTop] = useState(0);
  const timer = useRef<ReturnType<typeof setTimeout> | undefined>(undefined);
  const isEdited = useRef(false);
  const text = head?.text ?? "";
  const isEditable = head?.isWhole === true && files.length === 1;
  const lineCount = useMemo(() => text.split("\n").length, [text]);

  useEffect(() => {
    if (!isEdited.current) headOf(files[0], encoding).then(setHead);
    return () => clearTimeout(timer.current);
  }, [encoding]);

  useLayoutEffect(() => {
    if (head && props.takesFocus) area.current?.focus();
  }, [!head]);

  useLayoutEffect(() => {
    if (!place || !area.current || place.line > lineCount) return;
    const lines = area.current.value.split("\n", place.line);
    const before = [...lines.pop()!].slice(0, place.column - 1).join("");
    const index = [...lines, before].join("\n").length;
    // Taking focus scrolls to a caret, but not to a selection.
    area.current.setSelectionRange(index, index);
    area.current.focus();
    area.current.setSelectionRange(index, index + 1);
  }, [place]);

  function change(text: string): void {
    setHead({ ...head!, text });
    if (!isEditable) return;
    isEdited.current = true;
    clearTimeout(timer.current);
    timer.current = setTimeout(() => props.edit(text), TYPING_PAUSE_MS);
  }

  function paste(event: ClipboardEvent): void {
    const pasted = event.clipboardData?.getData("text/plain") ?? "";
    const { selectionStart, selectionEnd, textLength } = area.current!;
    const isAll = selectionEnd - selectionStart === textLength;
    if (pasted === "" || (!isAll && pasted.length <= EDITABLE_LENGTH)) return;
    event.preventDefault();
    event.stopPropagation();
    props.replace(pasted);
  }

  const above = Math.floor(top / LINE_HEIGHT);
  const length = Math.min(Math.ceil(innerHeight / LINE_HEIGHT), lineCount - above);
  return (
    <div class="original" hidden={!isShown}>
      <div class="tools row">
        <span class="muted">{head && describe(head, files)}</span>
        {startsAsJson(text) && (
          <button type="button" onClick={() => change(formatJson(text))}>Format</button>
        )}
      </div>
      <div class="editor" hidden={!isEditable && text === ""}>
        <div
          class="gutter"
          aria-hidden="true"
          style={{ translate: `0 ${above * LINE_HEIGHT - top}px` }}
        >
          {Array.from({ length }, (_, i) => above + i + 1).map((line) =>
            line === fault ? <mark key={line}>{line}</mark> : <span key={line}>{line}</span>
          )}
        </div>
        <textarea
          ref={area}
          aria-label="Original text"
          placeholder="Paste JSON, CSV or cells from a spreadsheet"
          wrap="off"
          spellcheck={false}
          autocapitalize="off"
          autocomplete="off"
          readOnly={!isEditable}
          value={text}
          onInput={({ currentTarget }) => change(currentTarget.value)}
          onPaste={paste}
          onScroll={({ currentTarget }) => setTop(currentTarget.scrollTop)}
        />
      </div>
    </div>
  );
}

function describe({ text, isWhole }: Head, files: readonly File[]): string {
  if (text === "" && !isWhole) return "This file has no text to show.";
  if (files.length > 1) return `The first of the files, ${files[0].name}`;
  return isWhole
    ? "Edit it, and the table follows."
    : "The start of the file. It cannot be edited.";
}
