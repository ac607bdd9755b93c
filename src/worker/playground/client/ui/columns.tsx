/// <reference lib="dom" />
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { ColumnInfo } from "../../../../convert/column_stats.ts";
import type { ColumnType } from "../../../../csv/read/options.ts";
import { isWithin, type ListMode, withList, withType } from "../model/choices.ts";
import { arrange, isUntouched, move, NO_PICKS, type Picked, rename, show } from "../model/picks.ts";
import { formatCount, formatShare, KINDS, TYPE_NAMES } from "../model/words.ts";
import { Icon } from "./icon.tsx";
import type { Session } from "./use_session.ts";

const PAGE = 100;

const TYPES = ["string", "number", "date"] as const;

const MODES: [ListMode | "", string][] = [
  ["", "Keep as it is"],
  ["rows", "One row each"],
  ["join", "Join in one cell"],
  ["sheet", "Own sheet"],
];

/** The list in which columns are found, ticked, renamed and moved. */
export function Columns({ session }: { session: Session }): VNode {
  const { sheet, picks, pick, choices } = session;
  const [query, setQuery] = useState("");
  const [length, setLength] = useState(PAGE);
  const dragged = useRef<string | undefined>(undefined);
  const all = useMemo(() => arrange(sheet?.columns ?? [], picks), [sheet, picks]);
  const found = all.filter(({ name, title }) =>
    `${name}\n${title}`.toLowerCase().includes(query.trim().toLowerCase())
  );
  const namesOf = (columns: readonly ColumnInfo[]) => columns.map(({ name }) => name);
  const moveTo = (name: string, target: string) => pick(move(picks, namesOf(all), name, target));

  // An element loses the focus when it is moved.
  const focused = document.activeElement as HTMLElement | null;
  useLayoutEffect(() => {
    if (document.activeElement === document.body) focused?.focus();
  });

  const isJson = /json/.test(session.read.result?.format ?? "");
  const items = found.slice(0, length).map((column, i) => (
    <Column
      key={`column ${column.name}`}
      column={column}
      tick={(isShown) => pick(show(picks, [column.name], isShown))}
      isTaken={(title) => all.some((other) => other !== column && other.title === title)}
      rename={(title) => pick(rename(picks, column.name, title))}
      given={choices.types.get(column.name)}
      retype={isJson ? undefined : (type) => session.choose(withType(choices, [column.name], type))}
      step={(by) => found[i + by] && moveTo(column.name, found[i + by].name)}
      drag={() => dragged.current = column.name}
      drop={() => {
        if (dragged.current !== undefined) moveTo(dragged.current, column.name);
        dragged.current = undefined;
      }}
    />
  ));

  // The menu of a list stands below its column, or above the columns that it has become.
  const hasLists = session.sheetIndex === 0 && isJson;
  const paths = new Set(
    hasLists ? [...namesOf(found.filter(holdsLists)), ...choices.lists.keys()] : [],
  );
  const menus = [...paths].flatMap((path) => {
    const at = found.findIndex(({ name }) => isWithin(name, path));
    const isBelow = found[at]?.name === path;
    if (at >= length || (at < 0 && query !== "")) return [];
    return [{ path, isBelow, place: isBelow ? at + 1 : Math.max(at, 0) }];
  });
  for (const { path, isBelow, place } of menus.sort((a, b) => a.place - b.place).reverse()) {
    const mode = choices.lists.get(path) ?? "";
    items.splice(
      place,
      0,
      <li key={`list ${path}`} class={isBelow ? "list below" : "list"}>
        <span>
          {isBelow ? "Items" : (
            <>
              List <strong>{path}</strong>
            </>
          )}
        </span>
        <select
          aria-label={`Items of ${path}`}
          value={mode}
          onChange={({ currentTarget: { value } }) =>
            session.choose(withList(choices, path, value as ListMode || undefined))}
        >
          {MODES.map(([value, label]) => <option key={value} value={value}>{label}</option>)}
        </select>
      </li>,
    );
  }

  return (
    <div class="columns">
      <div class="tools">
        <input
          type="search"
          aria-label="Find a column"
          placeholder="Find a column"
          value={query}
          onInput={({ currentTarget }) => setQuery(currentTarget.value)}
        />
        <div class="row">
          <span class="muted">
            {formatCount(all.filter(({ isShown }) => isShown).length)} of {formatCount(all.length)}
            {" "}
            ticked
          </span>
          <button
            type="button"
            class="quiet"
            onClick={() => pick(show(picks, namesOf(found), true))}
          >
            All
          </button>
          <button
            type="button"
            class="quiet"
            onClick={() => pick(show(picks, namesOf(found), false))}
          >
            None
          </button>
          <button
            type="button"
            class="quiet"
            aria-disabled={isUntouched(picks)}
            onClick={() => pick(NO_PICKS)}
          >
            Reset
          </button>
        </div>
      </div>
      <ul aria-label="Columns">
        {items}
        {found.length > length && (
          <li key="more" class="more">
            <button type="button" onClick={() => setLength(length + 5 * PAGE)}>
              Show more ({formatCount(found.length - length)} left)
            </button>
          </li>
        )}
        {found.length === 0 && query !== "" && (
          <li key="none" class="more muted">No column has that name.</li>
        )}
      </ul>
      {session.sheetIndex > 0 && <Repeated session={session} />}
      <small class="hint">Click a name to change it.</small>
    </div>
  );
}

/** Lets the linked sheets show a column of the main one, such as the ID that says whose item it is. */
function Repeated({ session: { read, choices, choose } }: { session: Session }): VNode {
  const names = read.result!.sheets[0].columns.slice(1).map(({ name }) => name);
  return (
    <label class="list">
      <span>Add from the main table</span>
      <select
        value={names.indexOf(choices.repeated[0])}
        onChange={({ currentTarget: { value } }) =>
          choose({ ...choices, repeated: names.filter((_, i) => i === Number(value)) })}
      >
        <option value={-1}>No column</option>
        {names.map((name, i) => <option key={name} value={i}>{name}</option>)}
      </select>
    </label>
  );
}

function holdsLists({ type, example }: ColumnInfo): boolean {
  return type === "array" || (type === "mixed" && example!.startsWith("["));
}

interface ColumnProps {
  readonly column: Picked<ColumnInfo>;
  tick(isShown: boolean): void;
  isTaken(title: string): boolean;
  rename(title: string): void;
  /** The type that the user chose. JSON has types of its own, and offers no choice. */
  readonly given?: ColumnType;
  retype?(type: ColumnType | undefined): void;
  step(by: number): void;
  drag(): void;
  drop(): void;
}

function Column(props: ColumnProps): VNode {
  const { column, given, tick, isTaken, rename, retype, step, drag, drop } = props;
  const { name, title, type, fullness, example, isShown } = column;
  const [draft, setDraft] = useState<string>();
  const wanted = draft?.trim() || name;
  const isRefused = draft !== undefined && isTaken(wanted);
  function commit(): void {
    if (draft !== undefined && !isRefused) rename(wanted);
    setDraft(undefined);
  }
  return (
    <li
      class="column"
      onDragOver={(event) => event.preventDefault()}
      onDrop={(event) => {
        event.preventDefault();
        drop();
      }}
    >
      <span
        class="handle"
        title="Drag to move"
        draggable
        onDragStart={({ dataTransfer, currentTarget }) => {
          dataTransfer!.setData("text/plain", name);
          dataTransfer!.setDragImage(currentTarget.parentElement!, 12, 20);
          drag();
        }}
      >
        <Icon name="grip" />
      </span>
      <input
        type="checkbox"
        aria-label={`Show ${name}`}
        checked={isShown}
        onChange={({ currentTarget }) => tick(currentTarget.checked)}
      />
      <input
        type="text"
        aria-label={`Name of ${name}`}
        aria-invalid={isRefused}
        title={`${name}. Click to rename`}
        spellcheck={false}
        value={draft ?? title}
        onInput={({ currentTarget }) => setDraft(currentTarget.value)}
        onBlur={commit}
        onKeyDown={({ key }) => {
          if (key === "Enter" && !isRefused) commit();
          else if (key === "Escape") setDraft(undefined);
        }}
      />
      <span class="moves">
        <button type="button" aria-label={`Move ${name} up`} onClick={() => step(-1)}>
          <Icon name="up" />
        </button>
        <button type="button" aria-label={`Move ${name} down`} onClick={() => step(1)}>
          <Icon name="down" />
        </button>
      </span>
      {isRefused
        ? <small role="alert">Another column has that name.</small>
        : (
          <small title={example && `For example: ${example}`}>
            {retype
              ? (
                <select
                  class="kind"
                  aria-label={`Type of ${name}`}
                  value={given ?? ""}
                  onChange={({ currentTarget }) =>
                    retype(currentTarget.value as ColumnType || undefined)}
                >
                  <option value="">{given ? "Automatic" : KINDS[type]}</option>
                  {TYPES.map((it) => <option key={it} value={it}>As {TYPE_NAMES[it]}</option>)}
                </select>
              )
              : <span class="kind">{KINDS[type]}</span>}{" "}
            <span class="bar" style={{ "--share": String(fullness) }} />
            {formatShare(fullness)} filled
          </small>
        )}
    </li>
  );
}
