import type { VNode } from "preact";
import { formatCount, formatSize, plural } from "../model/words.ts";
import type { Download } from "./download.tsx";
import { Icon } from "./icon.tsx";
import type { Session } from "./use_session.ts";

/** The size of the table, and how far the work on it has come. */
export function Status({ session, download }: { session: Session; download: Download }): VNode {
  const { read } = session;
  const isSaving = download.job.status === "running";
  const job = isSaving ? download.job : read;
  const { activity = "Reading", bytes, size } = job.progress ?? {};
  const step = activity !== "Converting"
    ? activity
    : isSaving
    ? "Writing the file"
    : "Counting the rows";
  return (
    <div class="status">
      <p role="status">
        <span>{describe(session)}</span> <strong>{download.outcome}</strong>
      </p>
      {job.status === "running"
        ? (
          <div class="row working">
            <span>{step}{bytes !== undefined && ` · ${formatSize(bytes)}`}</span>
            <progress aria-label="Progress" key={!size} {...size && { value: bytes! / size }} />
            <button id="cancel" type="button" onClick={job.cancel}>Cancel</button>
          </div>
        )
        : read.status === "cancelled"
        ? <button type="button" onClick={read.restart}>Read it all</button>
        : (
          <p class="muted private">
            <Icon name="lock" /> Nothing is uploaded
          </p>
        )}
    </div>
  );
}

function describe({ read, failure, sheet, picks }: Session): string {
  if (failure) return "There is no table, because the file could not be read";
  if (!sheet || !read.isFresh) return read.status === "cancelled" ? "Cancelled" : "";
  const { rowCount, rows, columns } = sheet;
  const width = plural(columns.filter(({ name }) => !picks.hidden.has(name)).length, "column");
  if (!read.result!.isWhole) return `The first ${plural(rowCount, "row")} · ${width}`;
  const cut = rows.length < rowCount &&
    `The first ${formatCount(rows.length)} are shown, and a download has all`;
  return [plural(rowCount, "row"), width, cut].filter(Boolean).join(" · ");
}
