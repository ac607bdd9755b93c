import { LF } from "../text/bytes.ts";
import { KIND_BITS } from "./tape.ts";

/** Decides, once per key, what happens to the children of a container. */
export interface Plan {
  member(name: string): Shape;
  element(index: number): Shape;
}

/** A map with ever-new keys must not fill the memory. Past this many, keys are not remembered. */
const MAX_KEYS = 4096;

/**
 * What to do with the values at one place in a document. Shapes form a tree of the keys seen so
 * far, grown on demand by a {@link Plan}. It tells a scanner what is wanted, and what comes next.
 */
export class Shape {
  /** The id that entries get, shifted into place in a tag. */
  readonly tag: number;
  /** Whether a value here goes on the tape. One that is not inside another is a record. */
  readonly taped: boolean;
  /** Present if the children of a container here are wanted one by one. */
  readonly plan: Plan | undefined;
  /** The shape that takes over if the value is an array. */
  asArray: Shape = this;
  /** The shape of every element, if the index makes no difference. */
  everyElement: Shape | undefined = undefined;
  /** Stands before the first key of an object, to predict it. */
  readonly head: Key = new Key("", this);
  #byName: Map<string, Key> | undefined = undefined;
  #byHash: Map<number, Key> | undefined = undefined;

  constructor(id: number, taped: boolean, plan?: Plan) {
    this.tag = id << KIND_BITS;
    this.taped = taped;
    this.plan = plan;
  }

  /** A shape that treats arrays as `asArray` does, and all else as this one does. */
  withArray(asArray: Shape): Shape {
    const shape = new Shape(this.tag >> KIND_BITS, this.taped, this.plan);
    shape.asArray = asArray;
    return shape;
  }

  element(index: number): Shape {
    return this.everyElement ?? this.plan!.element(index);
  }

  /** The key called `name`. From now on it is the one expected after `previous`. */
  keyNamed(name: string, previous: Key): Key {
    const known = this.#byName ??= new Map();
    let key = known.get(name);
    if (key === undefined) {
      key = new Key(name, this.plan!.member(name));
      if (known.size === MAX_KEYS) return key;
      known.set(name, key);
    }
    return previous.next = key;
  }

  /** The key whose spelling last had this hash. It is a guess until its gap has matched. */
  keyHashed(hash: number): Key | undefined {
    return this.#byHash?.get(hash);
  }

  /** Lets `key` be recognised by the bytes of its gap. */
  learn(key: Key, hash: number, bytes: Uint8Array, start: number, end: number): void {
    const known = this.#byHash ??= new Map();
    if (known.size < MAX_KEYS && key.learnGap(bytes, start, end)) known.set(hash, key);
  }
}

/** The shortest gap is one word, and a longer one than this is not worth keeping. */
const MIN_GAP = 4;
const MAX_GAP = 256;
const NO_WORDS: number[] = [-1];

/** A member name, with the shape of its values and the name that followed it last time. */
export class Key {
  readonly name: string;
  readonly shape: Shape;
  next: Key = this;
  /** The gap is the text from after `{` or `,` up to the value: `⏎  "name": `, as last seen. */
  gapLength = MIN_GAP;
  gapLines = 0;
  /** The gap as words. The last one overlaps the one before, so that it ends with the gap. */
  #words = NO_WORDS;

  constructor(name: string, shape: Shape) {
    this.name = name;
    this.shape = shape;
  }

  /** Whether the gap stands at `at`. It holds no zero, so the end of a window stops the loop. */
  gapIsAt(view: DataView, at: number): boolean {
    const words = this.#words;
    const last = words.length - 1;
    for (let i = 0; i < last; i++) if (view.getInt32(at + 4 * i, true) !== words[i]) return false;
    return view.getInt32(at + this.gapLength - 4, true) === words[last];
  }

  learnGap(bytes: Uint8Array, start: number, end: number): boolean {
    if (end - start < MIN_GAP || end - start > MAX_GAP) return false;
    const word = (at: number) =>
      bytes[at] | bytes[at + 1] << 8 | bytes[at + 2] << 16 | bytes[at + 3] << 24;
    this.#words = [];
    for (let at = start; at + 4 < end; at += 4) this.#words.push(word(at));
    this.#words.push(word(end - 4));
    this.gapLength = end - start;
    this.gapLines = 0;
    for (let at = start; at < end; at++) if (bytes[at] === LF) this.gapLines++;
    return true;
  }
}

/** For values that nobody wants. They are still validated. */
export const SKIPPED: Shape = /* @__PURE__ */ new Shape(0, false);
