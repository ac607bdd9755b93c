/// <reference lib="dom" />
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { OutputFormatName } from "../../../../convert/options.ts";
import { noticeOf } from "../jobs/notices.ts";
import type { Notice, Order, Remedy, Saved, Value } from "../messages.ts";
import { optionsOf, pathsWith } from "../model/choices.ts";
import { clipboardData } from "../model/clipboard.ts";
import { isOtherTable } from "../model/notes.ts";
import { shownColumns } from "../model/picks.ts";
import { allOf, formatSize, nameOfTable, plural, sentence, stemOf } from "../model/words.ts";
import { copy } from "./copy.ts";
import { Icon } from "./icon.tsx";
import { type JobState, useJob } from "./use_job.ts";
import type { Session } from "./use_session.ts";

const OTHER_FORMATS = [
  ["csv", "CSV", "For other programs. Excel would spoil its long IDs and leading zeros"],
  ["json", "JSON", "One list of records"],
  ["ndjson", "NDJSON", "A record on each line"],
] as const;

const LINKED_HINTS = {
  csv: "A ZIP archive with a file for each sheet",
  json: "The main table's records, with their lists inside",
  ndjson: "The same, with a record on each line",
};

/** More cells than this would make the page, and the spreadsheet, stand still. */
const COPIED_CELLS = 500_000;

export interface Download {
  readonly job: JobState<Saved>;
  /** What came of the last download or copy. */
  readonly outcome?: string;
  /** What writing had to say that reading had not. */
  readonly notices: readonly Notice[];
  save(format: OutputFormatName): void;
  /** Saves a workbook with a sheet for each table of the input. */
  saveAll(): void;
  copy(): void;
}

export function useDownload(session: Session): Download {
  const { files, choices, listing, read } = session;
  type Deed = { request?: Order; outcome?: string };
  const [deed, setDeed] = useState<Deed>({});
  const job = useJob("save", deed.request);
  const saved = job.status === "done" ? job.result : undefined;
  const filename = deed.request?.parts[0].options.filename;

  useEffect(() => {
    if (!saved) return;
    const href = URL.createObjectURL(saved.blob);
    Object.assign(document.createElement("a"), { href, download: filename }).click();
    // The browser may read it only once the user has said where it goes.
    return () => void setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }, [saved]);

  // What was said of the last table does not hold for the next. A download that runs goes on.
  useEffect(() => {
    if (job.status !== "running") setDeed({});
  }, [choices, files, session.picks]);

  function order(indexes: readonly number[], to: OutputFormatName): void {
    const isAll = indexes.length > 1;
    const filename = outputName(isAll ? { ...session, tableIndex: 0 } : session, to);
    try {
      const parts = indexes.map((index) => {
        const { choices, picks } = session.workOn(index);
        const name = isAll ? nameOfTable(listing!.tables[index], listing!.tables) : undefined;
        return { name, options: { ...optionsOf(choices, to), filename }, picks };
      });
      setDeed({ request: { files, parts } });
    } catch (error) {
      setDeed({ outcome: sentence(noticeOf(error as Error).found) });
    }
  }

  const isLinked = pathsWith(choices, "sheet").length > 0;
  const known = new Set(read.result?.notices.map(({ found }) => found));
  return {
    job,
    outcome: saved
      ? `Saved ${filename} (${formatSize(saved.blob.size)})`
      : job.status === "cancelled"
      ? "The download was cancelled"
      : job.failure
      ? "The download failed. The note below the table says why"
      : deed.outcome,
    notices: (job.failure ? [job.failure] : saved?.notices ?? [])
      .filter(({ found, remedies }) => !known.has(found) && !remedies.some(isOfPlace))
      .map(asOfWriting),
    save: (format) => order([session.tableIndex], format === "csv" && isLinked ? "zip" : format),
    saveAll: () => order([...listing!.tables.keys()], "xlsx"),
    copy: () => setDeed({ outcome: copySheet(session) }),
  };
}

/** What lies outside the table has been said in other words. */
function isOfPlace(remedy: Remedy): boolean {
  return isOtherTable(remedy) || remedy.name === "select";
}

/** A writer's advice names `formulas`, which for the page is `write.formulas`. */
function asOfWriting(notice: Notice): Notice {
  if (notice.code !== "formula") return notice;
  return {
    ...notice,
    remedies: notice.remedies.map((it) => ({ ...it, name: `write.${it.name}` })),
  };
}

export function outputName({ files, listing, tableIndex }: Session, extension: string): string {
  const table = tableIndex > 0 && listing?.tables[tableIndex];
  const part = table ? nameOfTable(table, listing.tables).replace(/[^\p{L}\p{N}]+/gu, "-") : "";
  const stem = [files.length > 1 ? "combined" : stemOf(files[0].name), part].filter(Boolean).join(
    "-",
  );
  // A command that is copied must not write over its own input.
  const isTaken = files.some(({ name }) =>
    name.toLowerCase() === `${stem}.${extension}`.toLowerCase()
  );
  return `${stem}${isTaken ? "-table" : ""}.${extension}`;
}

function copySheet({ sheet, picks, read }: Session): string {
  const columns = shownColumns(sheet!.columns, picks);
  const rows = sheet!.rows.slice(0, COPIED_CELLS / columns.length).map((row) => {
    const values: Value[] = JSON.parse(row);
    return columns.map(({ index }) => values[index]);
  });
  if (!copy(clipboardData([columns.map(({ title }) => ["string", title]), ...rows]))) {
    return "This browser does not allow copying. Download the table instead";
  }
  return rows.length === sheet!.rowCount && read.result!.isWhole
    ? `Copied ${plural(rows.length, "row")}. Paste into a spreadsheet`
    : `Copied only the first ${plural(rows.length, "row")}. Download the table to get all`;
}

export function DownloadButtons(
  { session, download }: { session: Session; download: Download },
): VNode {
  const { read, sheet, picks, choices } = session;
  const menu = useRef<HTMLDivElement>(null);
  const [isOpen, setOpen] = useState(false);
  const isReady = read.isFresh && sheet !== undefined && read.result!.sheets[0].rowCount > 0 &&
    sheet.columns.some(({ name }) => !picks.hidden.has(name));
  const isLinked = pathsWith(choices, "sheet").length > 0;
  const tableCount = session.listing?.tables.length ?? 0;
  function close(): void {
    setOpen(false);
    menu.current!.querySelector("button")!.focus();
  }
  useEffect(() => {
    const closeFromOutside = ({ target }: Event) => {
      if (!menu.current!.contains(target as Node)) setOpen(false);
    };
    const events = ["pointerdown", "focusin"];
    for (const type of events) document.addEventListener(type, closeFromOutside);
    return () => events.forEach((type) => document.removeEventListener(type, closeFromOutside));
  }, []);
  return (
    <div class="downloads">
      <button id="copy" type="button" disabled={!isReady} onClick={download.copy}>
        <Icon name="copy" />Copy
      </button>
      <div class="menu" ref={menu} onKeyDown={({ key }) => key === "Escape" && close()}>
        <button
          id="formats"
          type="button"
          disabled={!isReady}
          aria-expanded={isOpen}
          onClick={() => setOpen(!isOpen)}
        >
          <span>
            Other <span class="long">formats</span>
          </span>
          <Icon name="down" />
        </button>
        <div hidden={!isOpen}>
          {tableCount > 1 && (
            <button
              type="button"
              onClick={() => {
                close();
                download.saveAll();
              }}
            >
              <strong>Download {allOf(tableCount)} tables</strong>{" "}
              <small>An Excel workbook with a sheet for each</small>
            </button>
          )}
          {OTHER_FORMATS.map(([format, label, hint]) => (
            <button
              key={format}
              id={`save-${format}`}
              type="button"
              onClick={() => {
                close();
                download.save(format);
              }}
            >
              <strong>Download {label}</strong>{" "}
              <small>
                {isLinked ? LINKED_HINTS[format] : hint}
              </small>
            </button>
          ))}
        </div>
      </div>
      <button
        id="save-xlsx"
        type="button"
        class="primary"
        disabled={!isReady}
        onClick={() => download.save("xlsx")}
      >
        <Icon name="download" />Download Excel
      </button>
    </div>
  );
}
