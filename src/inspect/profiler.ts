import { type JsonInputOptions, JsonReader } from "../json/scan/reader.ts";
import { Shape, SKIPPED } from "../json/scan/shape.ts";
import { readString } from "../json/scan/strings.ts";
import * as taped from "../json/scan/tape.ts";
import type { Tape } from "../json/scan/tape.ts";
import { isDigit } from "../text/bytes.ts";
import type { Chunk } from "../text/decoder.ts";
import { RowstreamError } from "../text/error.ts";
import type { Limits } from "../text/limits.ts";
import { Warnings } from "../text/warnings.ts";
import { NAME_KEYS } from "./keys.ts";
import { Node } from "./node.ts";

const { BOOLEAN, END, ENTRY_SIZE, KIND_BITS, NULL, NUMBER, START, TAG } = taped;

/** These bound the memory of a profile, whatever the document. What lies past them is only counted. */
const MAX_DEPTH = 32;
const MAX_KEYS = 200;
const MAX_ITEMS = 24;
const MAX_SAMPLES = 2000;
const MAX_NAME = 200;
const MAX_NAMES = 50_000;
/** Past the first bound, only places near the start of their parents get nodes. */
const MANY_NODES = 15_000;
const MAX_NODES = 25_000;

/** A list of records is judged at each such step of the input, once it has this many. */
const STEP = 1024 * 1024;
const ENOUGH_RECORDS = 100;

/** Where a node lies. `rank` is the product of the positions of the keys on the way. */
interface Site {
  readonly depth: number;
  readonly rank: number;
  readonly isInArray: boolean;
  readonly mayBeNames: boolean;
}

/** Counts what a document has at each place, in one pass and bounded memory. */
export class Profiler {
  /** Whether further input would not change the findings. */
  isDone = false;
  /** Whether the input needed `lenient`. */
  isLenient = false;
  readonly #reader: JsonReader;
  readonly #places: { node: Node; shape: Shape; mayBeNames: boolean }[] = [];
  readonly #most: number;
  #size = 0;
  #names = 0;

  /** It looks at no more than `most` bytes. A fault only ends it: the conversion reports that. */
  constructor(options: JsonInputOptions, limits: Required<Limits>, most = Infinity) {
    const root = this.#add(new Node(), { depth: 0, rank: 1, isInArray: false, mayBeNames: false });
    const warnings = new Warnings(({ code }) => this.isLenient ||= code === "dialect");
    this.#reader = new JsonReader(root, options, limits, warnings);
    this.#most = most;
  }

  /** Whether it stopped at `most` bytes. */
  get isCut(): boolean {
    return this.#size >= this.#most;
  }

  get encoding(): string {
    return this.#reader.encoding;
  }

  write(chunk: Chunk): void {
    // Cutting at fixed offsets keeps the findings apart from the sizes of the chunks.
    for (let at = 0; at < chunk.length && !this.isDone;) {
      const end = Math.min(
        at + STEP - this.#size % STEP,
        at + this.#most - this.#size,
        chunk.length,
      );
      this.#read(
        this.#reader.write(
          typeof chunk === "string" ? chunk.slice(at, end) : chunk.subarray(at, end),
        ),
      );
      this.#size += end - at;
      at = end;
      const records = Math.max(this.#reader.scanner.documents, this.#places[0].node.elementCount);
      this.isDone ||= this.#size >= this.#most ||
        (this.#size % STEP === 0 && records >= ENOUGH_RECORDS);
    }
  }

  /** The place of the top-level values. */
  end(): Node {
    if (!this.isDone) this.#read(this.#reader.end());
    for (const { node, shape } of this.#places) {
      node.objects = shape.asObject.opened;
      node.arrays = shape.asArray.opened;
    }
    return this.#places[0].node;
  }

  #read(tapes: Iterable<Tape>): void {
    try {
      for (const tape of tapes) this.#countScalars(tape);
    } catch (error) {
      if (!(error instanceof RowstreamError)) throw error;
      this.isDone = true;
    }
  }

  #countScalars(tape: Tape): void {
    const { entries, source } = tape;
    for (let entry = 0; entry < tape.complete; entry += ENTRY_SIZE) {
      const { node, mayBeNames } = this.#places[entries[entry + TAG] >> KIND_BITS];
      const kind = tape.kind(entry);
      const start = entries[entry + START];
      const end = entries[entry + END];
      if (kind === NULL) node.nulls++;
      else if (kind === NUMBER) node.numbers++;
      else if (kind === BOOLEAN) node.booleans++;
      else {
        node.strings++;
        if (isDigit(source.bytes[start])) node.digitStrings++;
        const isKept = mayBeNames && end - start <= MAX_NAME && node.texts.length < MAX_SAMPLES;
        if (isKept && this.#names++ < MAX_NAMES) node.texts.push(readString(source, start, end));
      }
    }
  }

  /** The shape that counts into a node. Only scalars go on the tape, so no container is held. */
  #add(node: Node, site: Site): Shape {
    const shape = new Shape(this.#places.length, true);
    const child = (
      position: number,
      isInArray: boolean,
      mayBeNames: boolean,
      keep: (node: Node) => void,
    ) => {
      if (site.depth === MAX_DEPTH || this.#places.length >= MAX_NODES) return SKIPPED;
      const node = new Node();
      keep(node);
      return this.#add(node, {
        depth: site.depth + 1,
        rank: site.rank * position,
        isInArray,
        mayBeNames,
      });
    };
    const hasRoom = (position: number, most: number) =>
      position <= most && (this.#places.length < MANY_NODES || site.rank * position <= MAX_KEYS);
    let rest: Shape | undefined;
    let later: Shape | undefined;
    const items: Shape[] = [];
    const children = {
      member: (name: string) => {
        const position = ++node.keyCount;
        if (hasRoom(position, MAX_KEYS) && !rest) {
          return child(
            position,
            site.isInArray,
            NAME_KEYS.test(name),
            (it) => node.members.set(name, it),
          );
        }
        if (position > MAX_SAMPLES) return SKIPPED;
        return rest ??= child(1, site.isInArray, false, (it) => node.rest = it);
      },
      element: (index: number) => {
        node.longest = Math.max(node.longest, index + 1);
        if (++node.elementCount > MAX_SAMPLES) return SKIPPED;
        if (index < items.length) return items[index];
        if (!site.isInArray && !later && hasRoom(index + 1, MAX_ITEMS)) {
          return items[index] = child(index + 1, true, true, (it) => node.items.push(it));
        }
        return later ??= child(1, true, true, (it) => node.later = it);
      },
    };
    shape.asObject = new Shape(0, false, children);
    shape.asArray = new Shape(0, false, children);
    this.#places.push({ node, shape, mayBeNames: site.mayBeNames });
    return shape;
  }
}
