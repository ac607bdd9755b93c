import type { Step } from "../../path/form.ts";
import * as ascii from "../../text/bytes.ts";
import { type Key, type Shape, SKIPPED } from "./shape.ts";
import * as taped from "./tape.ts";
import type { Tape } from "./tape.ts";

const { CLOSE_BRACE, CLOSE_BRACKET } = ascii;
const { ARRAY, EMPTY_ARRAY, EMPTY_OBJECT, END, JSON_TEXT, NEXT, OBJECT, TAG } = taped;

/** An open array or object, or at depth 0 the input itself. Each depth reuses one frame. */
export class Frame {
  readonly parent: Frame | undefined;
  readonly depth: number;
  /** The byte that ends it. */
  closer = -1;
  shape: Shape = SKIPPED;
  /** The last key read. Where keys are of no interest, one that predicts nothing. */
  key: Key = SKIPPED.head;
  /** How many children have begun. */
  count = 0;
  /** Its entry on the tape, or -1. */
  entry = -1;
  /** Whether it or an ancestor is on the tape. */
  inRecord = false;
  #child: Frame | undefined = undefined;

  constructor(parent: Frame | undefined) {
    this.parent = parent;
    this.depth = parent === undefined ? 0 : parent.depth + 1;
  }

  /** The frame of a child that starts at index `start`. */
  open(shape: Shape, isArray: boolean, tape: Tape, start: number): Frame {
    const child = this.#child ??= new Frame(this);
    child.closer = isArray ? CLOSE_BRACKET : CLOSE_BRACE;
    child.shape = shape;
    shape.opened++;
    child.key = isArray || shape.children === undefined ? SKIPPED.head : shape.head;
    child.count = 0;
    child.entry = shape.taped ? tape.push(shape.tag, start, start) : -1;
    child.inRecord = this.inRecord || shape.taped;
    return child;
  }

  nextElement(): Shape {
    const index = this.count++;
    return this.shape.children === undefined ? SKIPPED : this.shape.element(index);
  }

  finishEntry(tape: Tape, end: number): void {
    const isArray = this.closer === CLOSE_BRACKET;
    const empty = isArray ? EMPTY_ARRAY : EMPTY_OBJECT;
    const entered = this.count === 0 ? empty : isArray ? ARRAY : OBJECT;
    tape.entries[this.entry + TAG] |= this.shape.children === undefined ? JSON_TEXT : entered;
    tape.entries[this.entry + END] = end;
    tape.entries[this.entry + NEXT] = tape.length;
  }

  /** The number of the document, and then the steps down to the current child. */
  location(): Step[] {
    const steps = [this.#step()];
    for (let frame = this.parent; frame; frame = frame.parent) steps.push(frame.#step());
    return steps.reverse();
  }

  #step(): Step {
    return this.closer === CLOSE_BRACE ? this.key.name : this.count - 1;
  }
}
