/**
 * The text of stored format 1, which every later release has to open. docs/tree.md specifies it.
 *
 * A tree is one ASCII text cut into pages: the document as JSON, then an index of where its
 * branches lie. Keys, their order and the size of a branch are thus no concern of any store.
 * Only the children of objects larger than a page are indexed; a smaller object is read whole.
 */
import { parseJson } from "../../json/values/parse.ts";
import { isObject } from "../../path/own.ts";
import { branchAt } from "../branches.ts";
import { scalarText } from "../source/print.ts";
import type { Branch } from "../value.ts";

/** Deno KV takes 64 KiB, and counts two bytes a character if V8 happens to hold the string so. */
const PAGE_SIZE = 30_000;
const ENTRIES_PER_BUCKET = 512;
/** Keeps the head, which lists the buckets, smaller than a page. */
const MAX_BUCKETS = 1024;
const FNV_OFFSET = 0x811c9dc5;
const FNV_PRIME = 0x01000193;
/** Whatever was saved has to load, so limits apply on the way in only. */
const NO_LIMITS = { depth: 2 ** 30, recordSize: 2 ** 30 };

/** Where things are in the text of one generation. */
export interface Layout {
  readonly pageSize: number;
  /** Where the document ends, then where each bucket of the index ends. */
  readonly ends: readonly number[];
}

/** A branch, known by where its parent starts and by its name, and the span of its text. */
type Entry = [parent: number, name: string, start: number, end: number];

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
    return JSON.stringify(value).replace(
      /[^ -~]/g,
      (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
  }
  if (Array.isArray(value)) return `[${value.map(toText).join(",")}]`;
  if (!isObject(value)) return scalarText(value);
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
