/** The second phase: the rows of each segment, compressed and ready to be laid end to end. */
import { jsonRows } from "../../streams/rows.ts";
import type { Piece } from "../../export/archive.ts";
import type { Sized } from "../../export/containers.ts";
import { joinDigests } from "../../export/deflate.ts";
import { makePieces } from "../../export/pieces.ts";
import { partsOf } from "../../export/settings.ts";
import type { Warning } from "../../text/warnings.ts";
import { type PartsPlan, segmentSettings } from "./columns.ts";
import { NoteLog, type Notes } from "./notes.ts";
import type { Task } from "./phase.ts";
import { openSegment } from "./segments.ts";

export interface Converted extends Notes {
  /** What the segment's object holds, in order. */
  readonly pieces: readonly Piece<Sized>[];
}

export const convertSegment: Task<PartsPlan> = async (store, job, plan, index) => {
  const { division, sightings, before } = plan;
  const log = new NoteLog();
  function onWarning(warning: Warning): void {
    // That a segment is empty, or is one object, says nothing of an input that has more.
    const isOfTheWhole = warning.code === "wrapped-records" ||
      (warning.code === "no-match" && before[index].records === before[index + 1].records);
    if (isOfTheWhole && before.length > 2) return;
    log.add(warning);
  }
  const settings = segmentSettings(job, division, { onWarning });
  const parts = partsOf(settings, before[index].rows);
  const rows = jsonRows(parts, settings, sightings);
  const { chunks, closer } = openSegment(store.bucket, job, division, index);

  const pieces: Piece<Sized>[] = [];
  await store.upload(store.work("data", index), "application/octet-stream", async (upload) => {
    await makePieces(endingWith(chunks, closer), rows, parts, (piece) => {
      const last = pieces.at(-1);
      const joins = last?.part === piece.part;
      pieces.push(
        joins ? join(pieces.pop()!, piece) : { ...piece, data: { length: piece.data.length } },
      );
      return upload.write(piece.data);
    });
  });
  return { pieces, ...log.notes } satisfies Converted;
};

async function* endingWith(
  chunks: AsyncIterable<Uint8Array>,
  last: Uint8Array,
): AsyncGenerator<Uint8Array> {
  yield* chunks;
  yield last;
}

function join(first: Piece<Sized>, second: Piece): Piece<Sized> {
  return {
    ...joinDigests(first, second),
    part: first.part,
    widths: first.widths,
    rows: first.rows + second.rows,
    data: { length: first.data.length + second.data.length },
  };
}
