/** All that belongs to one input: what the user chose, and what was found with those choices. */
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { ConvertOptions } from "../../../../convert/options.ts";
import { noticeOf } from "../jobs/notices.ts";
import type { Failure, Listing, Reading, Request, Sheet } from "../messages.ts";
import {
  type Choices,
  NO_CHOICES,
  optionsOf,
  withFileSettings,
  withSetting,
} from "../model/choices.ts";
import { MAIN, NO_PICKS, type Picks } from "../model/picks.ts";
import { type JobState, useJob } from "./use_job.ts";

export interface Session {
  readonly files: readonly File[];
  readonly choices: Choices;
  readonly read: JobState<Reading>;
  readonly failure?: Failure;
  /** The tables of the input, once they are known. */
  readonly listing?: Listing;
  /** Whether the search for them is over. */
  readonly isListed: boolean;
  readonly tableIndex: number;
  /** The sheet in view, with its picks. */
  readonly sheet?: Sheet;
  readonly sheetIndex: number;
  readonly picks: Picks;
  choose(choices: Choices): void;
  set(name: string, text: string): void;
  pick(picks: Picks): void;
  /** What was chosen for any of the tables. */
  workOn(index: number): Work;
  showTable(index: number): void;
  /** Shows a linked table, or without a name the main one. */
  showSheet(name?: string): void;
}

/** What the user did to one table. It is kept while another is in view. */
export interface Work {
  readonly choices: Choices;
  readonly picks: ReadonlyMap<string, Picks>;
}

export function useSession(files: readonly File[]): Session {
  const [choices, choose] = useState(NO_CHOICES);
  const [picksBySheet, setPicks] = useState<Work["picks"]>(new Map());
  const [tableIndex, setTableIndex] = useState(0);
  const [sheetName, showSheet] = useState<string>();
  const setAside = useRef(new Map<number, Work>());

  const [request, refusal] = useRequest(files, choices);
  const read = useJob("read", request);
  // The tables are listed once the first has been read, which would otherwise have to wait.
  const [listRequest] = useRequest(files, withFileSettings(NO_CHOICES, choices));
  const listed = useRef<Request | undefined>(undefined);
  if (read.status === "done" || read.status === "failed") listed.current = listRequest;
  const list = useJob("list", listed.current === listRequest ? listRequest : undefined);
  const listing = list.status === "failed" ? undefined : list.result;

  const failure = refusal ?? read.failure;
  const sheets = failure ? [] : read.result?.sheets ?? [];
  const sheetIndex = Math.max(sheets.findIndex((it, i) => i > 0 && isCalled(it, sheetName)), 0);
  const key = sheetIndex === 0 ? MAIN : sheets[sheetIndex].name!;

  function workOn(index: number): Work {
    if (index === tableIndex) return { choices, picks: picksBySheet };
    const work = setAside.current.get(index) ?? { choices: NO_CHOICES, picks: new Map() };
    const table = index === 0 ? undefined : listing?.tables[index]?.options;
    return { ...work, choices: { ...withFileSettings(work.choices, choices), table } };
  }

  function showTable(index: number): void {
    const next = workOn(index);
    setAside.current.set(tableIndex, workOn(tableIndex));
    showSheet(undefined);
    setTableIndex(index);
    setPicks(next.picks);
    choose(next.choices);
  }

  // After an edit, the table in view may lie at other lines, or be gone.
  useEffect(() => {
    if (listing && tableIndex > 0) {
      const table = listing.tables[tableIndex]?.options;
      if (table) choose((choices) => ({ ...choices, table }));
      else showTable(0);
    }
  }, [listing]);

  return {
    files,
    choices,
    read,
    failure,
    listing,
    isListed: list.status === "done" || list.status === "failed",
    tableIndex,
    sheet: sheets[sheetIndex],
    sheetIndex,
    picks: picksBySheet.get(key) ?? NO_PICKS,
    choose,
    set: (name, text) => choose((choices) => withSetting(choices, name, text)),
    pick: (picks) => setPicks(new Map(picksBySheet).set(key, picks)),
    workOn,
    showTable,
    showSheet,
  };
}

/** A linked sheet that has the name of its parent is numbered. */
export function isCalled(sheet: Sheet, name: string | undefined): boolean {
  return name !== undefined && (sheet.name === name || sheet.name === `${name}-2`);
}

/** The same object for as long as the options are the same, or why there are none. */
function useRequest(files: readonly File[], choices: Choices): [Request?, Failure?] {
  let options: ConvertOptions | undefined;
  let refusal: Failure | undefined;
  try {
    options = optionsOf(choices);
  } catch (error) {
    refusal = noticeOf(error as Error);
  }
  const key = JSON.stringify(
    options,
    (_, value) => value instanceof RegExp || value === Infinity ? String(value) : value,
  );
  return [useMemo(() => options && { files, options }, [files, key]), refusal];
}
