/// <reference lib="dom" />
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { withType } from "../model/choices.ts";
import type { Action } from "../model/notes.ts";
import { formatSize, plural, sizeOf } from "../model/words.ts";
import { Columns } from "./columns.tsx";
import { DownloadButtons, useDownload } from "./download.tsx";
import { Grid } from "./grid.tsx";
import { Notes, Problem } from "./notes.tsx";
import { Options } from "./options.tsx";
import { Original } from "./original.tsx";
import { isWide } from "./screen.ts";
import { sessionNotes } from "./session_notes.ts";
import { Brand } from "./start.tsx";
import { Status } from "./status.tsx";
import { Tables } from "./tables.tsx";
import { useSession } from "./use_session.ts";

export interface Input {
  /** The files that were opened together, and those of them that are in view. */
  readonly all: readonly File[];
  readonly files: readonly File[];
  /** Whether the user is at work in the editor. */
  readonly isTyping?: boolean;
}

interface Props {
  readonly input: Input;
  open(input: Input): void;
  openText(text: string, isTyping: boolean): void;
  choose(): void;
}

/** The table alone, or with a panel: beside it, or on a phone in its place. */
const VIEWS = ["Table", "Columns", "Options", "Original"] as const;
type View = typeof VIEWS[number];

export function Workspace({ input, open, openText, choose }: Props): VNode {
  const [files, setFiles] = useState(input.files);
  const session = useSession(files);
  const download = useDownload(session);
  const [view, setView] = useState<View>(
    input.isTyping ? "Original" : isWide() ? "Columns" : "Table",
  );
  /** Where the panel is to put the focus. Each request is a new object. */
  const [field, setField] = useState<{ name: string }>();
  const [place, setPlace] = useState<{ line: number; column: number }>();
  const result = useRef<HTMLElement>(null);
  // What had the focus is gone with the last view, and the keyboard's place must not go with it.
  const keepFocus = () => result.current!.focus({ preventScroll: true });
  useEffect(() => void (input.isTyping || keepFocus()), []);

  function act(action: Action): void {
    if ("run" in action) action.run();
    else if ("columns" in action) session.choose(withType(choices, action.columns, action.type));
    else if (action.text !== undefined) session.set(action.name, action.text);
    else {
      setView("Options");
      return setField({ name: action.name });
    }
    keepFocus();
  }

  const { read, failure, sheet, choices } = session;
  const isBlank = input.isTyping && sizeOf(files) === 0;
  const notes = isBlank ? [] : sessionNotes(session, download);
  return (
    <>
      <header>
        <Brand />
        <FileChoice input={input} size={sizeOf(files)} open={open} />
        <button type="button" onClick={choose}>Open…</button>
        <DownloadButtons session={session} download={download} />
      </header>
      <main class="workspace" data-view={view} data-state={failure ? "failed" : read.status}>
        <Tables session={session} />
        <div class="views" role="group" aria-label="View">
          {VIEWS.map((name) => (
            <button
              key={name}
              type="button"
              aria-pressed={name === view}
              onClick={() => {
                setView(name);
                setField(undefined);
                setPlace(undefined);
              }}
            >
              {name}
            </button>
          ))}
        </div>
        <section class="result" aria-label="Table" tabIndex={-1} ref={result}>
          {failure
            ? (
              <Problem
                failure={failure}
                act={act}
                goTo={({ line, column }) => {
                  setView("Original");
                  setPlace({ line, column });
                }}
              />
            )
            : isBlank
            ? <p class="blank">The table appears here as you paste or type.</p>
            : sheet
            ? (
              <Grid
                key={`${session.tableIndex} ${session.sheetIndex}`}
                sheet={sheet}
                picks={session.picks}
              />
            )
            : <p class="blank">{read.status === "running" ? "Reading…" : "Nothing was read."}</p>}
          <Notes notes={notes} act={act} />
        </section>
        <section class="panel" aria-label={`${view} panel`} hidden={view === "Table"}>
          {view === "Columns" && <Columns session={session} />}
          {view === "Options" && <Options session={session} field={field} />}
          <Original
            files={input.files}
            encoding={choices.settings.encoding}
            isShown={view === "Original"}
            takesFocus={input.isTyping}
            fault={failure?.excerpt?.line}
            place={place}
            edit={(text) => setFiles([new File([text], files[0].name)])}
            replace={(text) => openText(text, true)}
          />
        </section>
        <Status session={session} download={download} />
      </main>
    </>
  );
}

/** The name of the file. Of several, all are one table unless one is chosen. */
function FileChoice(
  { input, size, open }: Pick<Props, "input" | "open"> & { size: number },
): VNode {
  const { all, files } = input;
  return (
    <p class="file">
      {all.length === 1 ? <strong>{all[0].name}</strong> : (
        <select
          aria-label="File"
          value={files.length > 1 ? -1 : all.indexOf(files[0])}
          onChange={({ currentTarget: { value } }) =>
            open({ all, files: value === "-1" ? all : [all[Number(value)]] })}
        >
          <option value={-1}>{plural(all.length, "file")} together</option>
          {all.map(({ name }, i) => <option key={i} value={i}>{name}</option>)}
        </select>
      )}
      <span class="muted">{formatSize(size)}</span>
    </p>
  );
}
