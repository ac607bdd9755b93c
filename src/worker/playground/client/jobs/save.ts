/** The job that makes a download. */
import { Conversion } from "../../../../convert/conversion.ts";
import { convert, respond } from "../../../../convert/convert.ts";
import type { ConvertOptions } from "../../../../convert/options.ts";
import { openSource } from "../../../../export/source.ts";
import { PickedRow } from "../../../../rows/row.ts";
import type { RowSink } from "../../../../rows/sink.ts";
import { WarningDigest } from "../../../../text/warning_digest.ts";
import type { Order, Part, Saved } from "../messages.ts";
import { isUntouched, MAIN, NO_PICKS, type Picks, shownColumns } from "../model/picks.ts";
import { NOTES_OF_A_KIND, noticesOf } from "./notices.ts";

/** Output leaves the heap in Blobs of this size, which the browser may keep on disk. */
const PART_SIZE = 8 * 1024 * 1024;

export async function save(
  { files, parts: given }: Order,
  onProgress: ConvertOptions["onProgress"],
): Promise<Saved> {
  const digest = new WarningDigest(NOTES_OF_A_KIND);
  const parts = given.map((part) => (
    { ...part, options: { ...part.options, onProgress, onWarning: digest.add } }
  ));
  const response = parts.length === 1 && [...parts[0].picks.values()].every(isUntouched)
    ? await convert(files, parts[0].options)
    : await convertParts(files, parts);
  return { blob: await blobOf(response), notices: noticesOf(digest) };
}

/** Picks among the finished columns, as the page does, so that the file is the table that was seen. */
async function convertParts(files: readonly File[], parts: readonly Part[]): Promise<Response> {
  const first = await Conversion.open(files, parts[0].options);
  async function* read(open: (name?: string) => RowSink): AsyncGenerator<void> {
    for (const [i, { name: title, options, picks }] of parts.entries()) {
      const conversion = i === 0 ? first : await Conversion.open(files, options);
      await conversion.guarded(conversion.surveyRows());
      let opened = 0;
      yield* conversion.tables({ warnings: conversion.plan.warnings, isLast: true }).read(
        (name) => {
          const isMain = opened++ === 0;
          const sink = open(isMain ? title ?? name : name);
          return picking(sink, picks.get(isMain ? MAIN : name!) ?? NO_PICKS);
        },
      );
      if (i > 0) await conversion.close();
    }
  }
  return await respond(first, first.writeTables({ read }));
}

function picking(sink: RowSink, picks: Picks): RowSink {
  let picked: PickedRow;
  return {
    get isFull() {
      return sink.isFull;
    },
    start(names, withHeader) {
      const shown = shownColumns(names.map((name) => ({ name })), picks);
      picked = new PickedRow(shown.map(({ index }) => index));
      sink.start(shown.map(({ title }) => title), withHeader || picks.titles.size > 0);
    },
    row: (row) => sink.row(picked.of(row)),
  };
}

async function blobOf({ body, headers }: Response): Promise<Blob> {
  const parts: Blob[] = [];
  let chunks: BlobPart[] = [];
  let pending = 0;
  for await (const chunk of openSource<Uint8Array<ArrayBuffer>>(body!)) {
    chunks.push(chunk);
    if ((pending += chunk.length) < PART_SIZE) continue;
    parts.push(new Blob(chunks));
    chunks = [];
    pending = 0;
  }
  const blob = new Blob([...parts, ...chunks], { type: headers.get("content-type")! });
  // A Blob for which there was no room says so only when it is read.
  await blob.slice(-1).arrayBuffer().catch((cause) => {
    throw new Error("The browser has no room for a file of this size", { cause });
  });
  return blob;
}
