/// <reference lib="dom" />
import type { VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { InputFormatName } from "../../../../convert/options.ts";
import { optionsOf, pathsWith } from "../model/choices.ts";
import { type Field, fieldsFor } from "../model/fields.ts";
import { isUntouched, MAIN, shownColumns } from "../model/picks.ts";
import { SNIPPETS } from "../model/snippets.ts";
import { copy } from "./copy.ts";
import { outputName } from "./download.tsx";
import type { Session } from "./use_session.ts";

/** The settings. `field` is one to put the focus on. */
export function Options({ session, field }: { session: Session; field?: { name: string } }): VNode {
  const { files, read, choices: { settings } } = session;
  const root = useRef<HTMLDivElement>(null);
  const byName = /\.(?:[ct]sv|txt|dat)(?:\.gz)?$/i.test(files[0].name) ? "csv" : "json";
  const format = settings.from as InputFormatName ?? read.result?.format ?? byName;
  const { reading, writing, others } = fieldsFor(format, files.length);

  useLayoutEffect(() => {
    const control = field && root.current!.querySelector<HTMLElement>(`[name="${field.name}"]`);
    control?.closest("details")?.setAttribute("open", "");
    control?.focus();
  }, [field]);

  const controls = (fields: readonly Field[]) =>
    fields.map((it) => (
      <Control
        key={it.name}
        field={it}
        text={settings[it.name] ?? ""}
        set={(text) => session.set(it.name, text)}
      />
    ));
  return (
    <div class="options" ref={root}>
      <h2>Reading</h2>
      {controls(reading)}
      <h2>Downloads</h2>
      {controls(writing)}
      <details id="more">
        <summary>More options</summary>
        {others.map(([heading, fields]) => (
          <div key={heading}>
            <h3>{heading}</h3>
            {controls(fields)}
          </div>
        ))}
      </details>
      <details id="snippets">
        <summary>Do the same in a script</summary>
        <Snippet session={session} />
      </details>
    </div>
  );
}

function Control(
  { field, text, set }: { field: Field; text: string; set(text: string): void },
): VNode {
  const { name, label, help, menu, on, off, placeholder } = field;
  const id = useId();
  // What is typed counts once it is entered. Half of a path would only be an error.
  const [draft, setDraft] = useState<string>();
  const shared = { id, name, "aria-describedby": help && `${id}-help` };
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {menu
        ? (
          <select
            {...shared}
            value={text}
            onChange={({ currentTarget }) => set(currentTarget.value)}
          >
            {menu.map(([value, label]) => <option key={value} value={value}>{label}</option>)}
            {menu.every(([value]) => value !== text) && <option value={text}>{text}</option>}
          </select>
        )
        : on !== undefined
        ? (
          <input
            {...shared}
            type="checkbox"
            role="switch"
            checked={text === on}
            onChange={({ currentTarget }) => set(currentTarget.checked ? on : off!)}
          />
        )
        : (
          <input
            {...shared}
            type="text"
            spellcheck={false}
            autocomplete="off"
            autocapitalize="off"
            placeholder={placeholder}
            value={draft ?? text}
            onInput={({ currentTarget }) => setDraft(currentTarget.value)}
            onChange={({ currentTarget }) => {
              setDraft(undefined);
              set(currentTarget.value);
            }}
          />
        )}
      {help && <small id={`${id}-help`}>{help}</small>}
    </div>
  );
}

function Snippet({ session }: { session: Session }): VNode {
  const [kind, setKind] = useState<keyof typeof SNIPPETS>("Command line");
  const [copied, setCopied] = useState<string>();
  const text = session.failure ? "" : snippetOf(session, kind);
  const { picks } = session.workOn(session.tableIndex);
  const isLinked = pathsWith(session.choices, "sheet").length > 0;
  return (
    <div class="snippet">
      <div class="row">
        <select
          aria-label="Kind of script"
          value={kind}
          onChange={({ currentTarget }) => setKind(currentTarget.value as typeof kind)}
        >
          {Object.keys(SNIPPETS).map((name) => <option key={name}>{name}</option>)}
        </select>
        <button
          type="button"
          aria-live="polite"
          onClick={() => copy({ "text/plain": text }) && setCopied(text)}
        >
          {copied === text ? "Copied" : "Copy script"}
        </button>
      </div>
      <pre>{text}</pre>
      {isLinked && ![...picks.values()].every(isUntouched) && (
        <small>The script keeps all columns of linked tables, under their own names.</small>
      )}
    </div>
  );
}

function snippetOf(session: Session, kind: keyof typeof SNIPPETS): string {
  const { files, choices, read: { result } } = session;
  const picks = session.workOn(session.tableIndex).picks.get(MAIN);
  const columns = picks && !isUntouched(picks) && result?.sheets.length === 1 &&
    shownColumns(result.sheets[0].columns, picks)
      .map(({ name, title }) => name === title ? name : { path: name, title });
  return SNIPPETS[kind]({
    inputNames: files.map(({ name }) => name),
    outputName: outputName(session, "xlsx"),
    options: { ...optionsOf(choices, "xlsx"), ...columns && { columns } },
    address: location.href,
  });
}
