/** The names and the head of stored format 1. docs/tree.md specifies it, and pages.ts has its text. */
import { RowstreamError, show } from "../../text/error.ts";
import type { Layout } from "./pages.ts";

export const FORMAT = 1;
export const HEAD_KEY = "head";

const MAX_NAME_LENGTH = 240;
const PAGE_KEY = /^([\da-f]{16})\.([\da-f]{16})\.\d+$/;

/** The head of a tree that has been saved. */
export interface SavedHead extends Layout {
  readonly format: typeof FORMAT;
  readonly generation: string;
  /** The generation that this one replaced. */
  readonly parent: string;
  /** See {@link Stamp}. Both are absent after a first save, and after one by release 0.1.0. */
  readonly lineage?: string;
  readonly revision?: number;
}

/** A version, and its place in the history of a stored tree. */
export interface Stamp {
  readonly version: string;
  /** The version that the history starts with. */
  readonly lineage: string;
  /** The number of saves since then. */
  readonly revision: number;
}

/** The one part of a tree that changes. Until the first save is complete it names no pages. */
export type Head = SavedHead | Pick<SavedHead, "format" | "generation">;

/** The stamp of the version that a head names, if a save has finished. */
export function stampOf(head: Head | undefined): Stamp | undefined {
  if (!head || !("ends" in head)) return undefined;
  const { generation, lineage = generation, revision = 0 } = head;
  return { version: generation, lineage, revision };
}

/** The stamp of a version that replaces `previous`. */
export function nextStamp(previous: Stamp | undefined, version: string): Stamp {
  if (!previous) return { version, lineage: version, revision: 0 };
  return { version, lineage: previous.lineage, revision: previous.revision + 1 };
}

/** Spells a name in characters that are safe in every store, even one that ignores case. */
export function encodeName(name: string): string {
  if (typeof name !== "string" || name === "") {
    const advice = () => "Give it a name that is not empty";
    throw new RowstreamError(
      "invalid-value",
      "The tree has no name to be stored under",
      {},
      advice,
    );
  }
  const encoded = name.replace(
    /[^a-z\d_-]/g,
    (unit) => unit <= "\xff" ? `%${hex(unit, 2)}` : `%u${hex(unit, 4)}`,
  );
  if (encoded.length <= MAX_NAME_LENGTH) return encoded;
  const found = `The name ${show(name)} is longer than ${MAX_NAME_LENGTH} characters once escaped`;
  throw new RowstreamError("limit", found, {}, () => "Store the tree under a shorter name");
}

export function pageKey({ parent, generation }: SavedHead, page: number): string {
  return `${parent}.${generation}.${page}`;
}

/** Whether `key` is a page that is not the head's, and whose save can no longer replace the head. */
export function isGarbage(key: string, head: Head | undefined): boolean {
  const [, parent, generation] = PAGE_KEY.exec(key) ?? [];
  return parent !== undefined && parent !== head?.generation && generation !== head?.generation;
}

export function parseHead(body: string, name: string): Head {
  let head;
  try {
    head = JSON.parse(body);
  } catch {
    throw damaged(name, "its head is not JSON");
  }
  if (head?.format > FORMAT) {
    const found = `The tree ${show(name)} is stored in format ${show(head.format)}, ` +
      `and this release knows format ${FORMAT}`;
    throw new RowstreamError("storage", found, {}, () => "Upgrade Rowstream");
  }
  const isCount = (value: unknown) => Number.isSafeInteger(value) && Number(value) > 0;
  const isSound = head?.format === FORMAT && typeof head.generation === "string" &&
    (head.ends === undefined || (Array.isArray(head.ends) && head.ends.length > 0 &&
      [head.pageSize, ...head.ends].every(isCount)));
  if (!isSound) throw damaged(name, "its head is incomplete");
  return head;
}

export function damaged(name: string, how: string): RowstreamError {
  const advice = () => "Restore it from a backup, or delete it and save it again";
  return new RowstreamError("storage", `The tree ${show(name)} is damaged: ${how}`, {}, advice);
}

function hex(unit: string, digits: number): string {
  return unit.charCodeAt(0).toString(16).padStart(digits, "0");
}
