import * as ascii from "../../text/bytes.ts";
import { KIND_BITS } from "./tape.ts";

const { LF, marksBelow, SPACE } = ascii;

/** Decides, once per key, what happens to the children of a container. */
export interface ChildShapes {
  member(name: string): Shape;
  element(index: number): Shape;
  /** Whether the container is also wanted whole, so that its span has to be its JSON text. */
  readonly needsText?: boolean;
}

/** A map with ever-new keys must not fill the memory. Past this many, keys are not remembered. */
const MAX_KEYS = 4096;

/**
 * What to do with the values at one place in a document. Shapes form a tree of the keys seen so
 * far, grown on demand by {@link ChildShapes}. It tells a scanner what is wanted, and what comes next.
 */
export class Shape {
  /** The id that entries get, shifted into place in a tag. */
  readonly tag: number;
  /** Whether a value here goes on the tape. One that is not inside another is a record. */
  readonly taped: boolean;
  /** Present if the children of a container here are wanted one by one. */
  readonly children: ChildShapes | undefined;
  /** The shape that takes over if the value is an array. */
  asArray: Shape = this;
  /** Likewise for an object, where only scalars are to be taped. */
  asObject: Shape = this;
  /** How many arrays or objects a scanner has opened in this shape. */
  opened = 0;
  /** The shape of every element, if the index makes no difference. */
  everyElement: Shape | undefined = undefined;
  /** Stands before the first key of an object, to predict it. */
  readonly head: Key = new Key("", this);
  #byName: Map<string, Key> | undefined = undefined;
  #byHash: Map<number, Key> | undefined = undefined;

  constructor(id: number, taped: boolean, children?: ChildShapes) {
    this.tag = id << KIND_BITS;
    this.taped = taped;
    this.children = children;
  }

  /** A shape that treats arrays as `asArray` does, and all else as this one does. */
  withArray(asArray: Shape): Shape {
    const shape = new Shape(this.tag >> KIND_BITS, this.taped, this.children);
    shape.asArray = asArray;
    return shape;
  }

  element(index: number): Shape {
    return this.everyElement ?? this.children!.element(index);
  }

  /** The key called `name`. From now on it is the one expected after `previous`. */
  keyNamed(name: string, previous: Key): Key {
    const known = this.#byName ??= new Map();
    // V8 keeps a string that was looked up until a full collection, so a map is spared that.
    if (known.size === MAX_KEYS) return new Key(name, this.children!.member(name));
    let key = known.get(name);
    if (key === undefined) known.set(name, key = new Key(name, this.children!.member(name)));
    return previous.next = key;
  }

  /** The known key whose gap stands at `at`, looked up without decoding its name. */
  keyAt(bytes: Uint8Array, view: DataView, at: number): Key | undefined {
    const key = this.#byHash?.get(hashOfName(bytes, view, at));
    return key?.gapIsAt(view, at) ? key : undefined;
  }

  /** Lets `key` be recognised by the bytes of its gap. */
  learn(key: Key, bytes: Uint8Array, view: DataView, start: number, end: number): void {
    const known = this.#byHash ??= new Map();
    if (known.size < MAX_KEYS && key.learnGap(view, start, end)) {
      known.set(hashOfName(bytes, view, start), key);
    }
  }
}

/** Mixes the words of the name in a gap, up to its next quote or the end of the window. */
function hashOfName(bytes: Uint8Array, view: DataView, gap: number): number {
  let at = gap;
  while (bytes[at] <= SPACE && bytes[at] > 0) at++;
  for (let hash = 0;; at += 4) {
    const word = view.getInt32(at + 1, true);
    const marks = marksBelow(word ^ 0x02020202, 0x21212121);
    // `marks - 1 & ~marks` has ones up to the first mark.
    hash = Math.imul(hash ^ hash >>> 15 ^ word & (marks - 1 & ~marks), 0x9e3779b1);
    if (marks !== 0) return hash >>> 2;
  }
}

/** The shortest gap is one word, and a longer one than this is not worth keeping. */
const MIN_GAP = 4;
const MAX_GAP = 256;
const NO_DOUBLES = [0.5];

/** A member name, with the shape of its values and the name that followed it last time. */
export class Key {
  readonly name: string;
  readonly shape: Shape;
  next: Key = this;
  /** The gap is the text from after `{` or `,` up to the value: `⏎  "name": `, as last seen. */
  gapLength = MIN_GAP;
  gapLines = 0;
  /**
   * The gap's first and last eight bytes, and those between, as doubles; of a shorter gap, four as
   * integers. UTF-8 never spells a NaN, and a gap holds no zero, so equal doubles are equal bytes.
   */
  #first = 0.5;
  #last = 0.5;
  #between = NO_DOUBLES;

  constructor(name: string, shape: Shape) {
    this.name = name;
    this.shape = shape;
  }

  /** Whether the gap stands at `at`. The zeros that end a window stop the comparison. */
  gapIsAt(view: DataView, at: number): boolean {
    const length = this.gapLength;
    if (length < 8) {
      return view.getInt32(at, true) === this.#first &&
        view.getInt32(at + length - 4, true) === this.#last;
    }
    if (view.getFloat64(at, true) !== this.#first) return false;
    for (let i = 8; i + 8 < length; i += 8) {
      if (view.getFloat64(at + i, true) !== this.#between[(i >> 3) - 1]) return false;
    }
    return view.getFloat64(at + length - 8, true) === this.#last;
  }

  learnGap(view: DataView, start: number, end: number): boolean {
    const length = end - start;
    if (length < MIN_GAP || length > MAX_GAP) return false;
    this.#first = length < 8 ? view.getInt32(start, true) : view.getFloat64(start, true);
    this.#last = length < 8 ? view.getInt32(end - 4, true) : view.getFloat64(end - 8, true);
    if (length > 16) this.#between = [0.5];
    for (let i = 8; i + 8 < length; i += 8) {
      this.#between[(i >> 3) - 1] = view.getFloat64(start + i, true);
    }
    this.gapLength = length;
    this.gapLines = 0;
    for (let at = start; at < end; at++) if (view.getUint8(at) === LF) this.gapLines++;
    return true;
  }
}

/** For values that nobody wants. They are still validated. */
export const SKIPPED: Shape = /* @__PURE__ */ new Shape(0, false);
