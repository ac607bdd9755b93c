/**
 * Stored format 1, which every later release has to open. docs/tree.md specifies it.
 *
 * A tree is one ASCII text cut into pages: the document as JSON, then an index of where its
 * branches lie. Keys, their order and the size of a branch are thus no concern of any store.
 * Only the children of objects larger than a page are indexed; a smaller object is read whole.
 */
import { parseJson } from "../../json/parse.ts";
import { isObject } from "../../path/own.ts";
import { RowstreamError, show } from "../../text/error.ts";
import { branchAt } from "../branches.ts";
import type { Branch } from "../value.ts";

export const FORMAT = 1;
export const HEAD_KEY = "head";

/** Deno KV takes 64 KiB, and counts two bytes a character if V8 happens to hold the string so. */
const PAGE_SIZE = 30_000;
const ENTRIES_PER_BUCKET = 512;
/** Keeps the head, which lists the buckets, smaller than a page. */
const MAX_BUCKETS = 1024;
const MAX_NAME_LENGTH = 240;
const FNV_OFFSET = 0x811c9dc5;
const FNV_PRIME = 0x01000193;
/** Whatever was saved has to load, so limits apply on the way in only. */
const NO_LIMITS = { depth: 2 ** 30, recordSize: 2 ** 30 };
const PAGE_KEY = /^([\da-f]{16})\.([\da-f]{16})\.\d+$/;

/** Where things are in the text of one generation. */
export interface Layout {
  readonly pageSize: number;
  /** Where the document ends, then where each bucket of the index ends. */
  readonly ends: readonly number[];
}

/** The head of a tree that has been saved. */
export interface SavedHead extends Layout {
  readonly format: typeof FORMAT;
  readonly generation: string;
  /** The generation that this one replaced. */
  readonly parent: string;
}

/** The one part of a tree that changes. Until the first save is complete it names no pages. */
export type Head = SavedHead | Pick<SavedHead, "format" | "generation">;

/** A branch, known by where its parent starts and by its name, and the span of its text. */
type Entry = [parent: number, name: string, start: number, end: number];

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

/** Lays out a document that holds nothing but JSON values. */
export function encode(document: Branch, pageSize = PAGE_SIZE): Layout & { pages: string[] } {
  const entries: Entry[] = [];
  let text = "";

  function writeBranch(branch: Branch): void {
    const start = text.length;
    const children: Entry[] = [];
    text += "{";
    for (const [index, name] of Object.keys(branch).entries()) {
      text += `${index === 0 ? "" : ","}${toText(name)}:`;
      const [child, childStart] = [branch[name], text.length];
      if (isObject(child)) {
        writeBranch(child);
        children.push([start, name, childStart, text.length]);
      } else text += toText(child);
    }
    text += "}";
    if (text.length - start > pageSize) { for (const child of children) entries.push(child); }
  }

  writeBranch(document);
  const count = Math.min(Math.ceil(entries.length / ENTRIES_PER_BUCKET), MAX_BUCKETS);
  const buckets = Array.from({ length: count }, (): Entry[] => []);
  for (const entry of entries) buckets[hash(entry[1]) % count].push(entry);
  const ends = [text.length, ...buckets.map((bucket) => (text += toText(bucket)).length)];

  const pages = [];
  for (let at = 0; at < text.length; at += pageSize) pages.push(text.slice(at, at + pageSize));
  return { pageSize, ends, pages };
}

/** Finds one branch, or with no names the document, reading no more of the text than that takes. */
export async function decode(
  { pageSize, ends }: Layout,
  names: readonly string[],
  read: (start: number, end: number) => Promise<string>,
): Promise<Branch | null> {
  let [start, end, depth] = [0, ends[0], 0];
  for (; depth < names.length && end - start > pageSize; depth++) {
    if (ends.length === 1) return null;
    const bucket = hash(names[depth]) % (ends.length - 1);
    const entries = fromText(await read(ends[bucket], ends[bucket + 1])) as Entry[];
    const entry = entries.find(([parent, name]) => parent === start && name === names[depth]);
    if (!entry) return null;
    [, , start, end] = entry;
  }
  return branchAt(fromText(await read(start, end)), names.slice(depth));
}

/** JSON in printable ASCII, with each number spelled so that it reads back as the same type. */
function toText(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u${hex(unit, 4)}`);
  }
  if (typeof value === "number") {
    if (Object.is(value, -0)) return "-0";
    return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
  }
  if (Array.isArray(value)) return `[${value.map(toText).join(",")}]`;
  if (!isObject(value)) return String(value);
  return `{${
    Object.keys(value).map((name) => `${toText(name)}:${toText(value[name])}`).join(",")
  }}`;
}

function fromText(text: string): unknown {
  return parseJson(text, { bigNumbers: "bigint", limits: NO_LIMITS });
}

/** 32-bit FNV-1a over UTF-16 code units. */
function hash(name: string): number {
  let state = FNV_OFFSET;
  for (let at = 0; at < name.length; at++) {
    state = Math.imul(state ^ name.charCodeAt(at), FNV_PRIME);
  }
  return state >>> 0;
}

function hex(unit: string, digits: number): string {
  return unit.charCodeAt(0).toString(16).padStart(digits, "0");
}
