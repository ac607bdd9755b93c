/**
 * The JSON scanner. It validates every byte, and writes to a tape the spans of the values that its
 * shapes ask for. Nothing else in the package parses JSON text.
 *
 * Resuming. The state between two tokens is a stack of frames and one number, so the scanner can
 * stop at any token that a chunk has cut and read it again later. A token that spans many chunks
 * would make that quadratic, so the scanner remembers how far the run of string, digits or spaces
 * that it stopped in goes, and tries the token again only once that run has ended.
 *
 * Predicting. Each key remembers which key came next, and the exact bytes that led up to that
 * key's value. Comparing those by words replaces skipping spaces, scanning the name and looking it
 * up. A miss costs a lookup by hash, and only a new spelling is ever decoded.
 */
import * as ascii from "../../text/bytes.ts";
import type { Checkpoint, Stretch } from "../../rows/checkpoint.ts";
import { type Advice, type Position, RowstreamError } from "../../text/error.ts";
import { type Limits, pastLimit } from "../../text/limits.ts";
import type { InputWindow, Place } from "../../text/window.ts";
import type { Step } from "../../path/form.ts";
import { diagnose, endOfEvidence, type Expected, isCutOff } from "./diagnose.ts";
import { Frame } from "./frame.ts";
import { type NearJson, type Situation, WAIT } from "./near_json.ts";
import type { Key, Shape } from "./shape.ts";
import { readString } from "./strings.ts";
import * as taped from "./tape.ts";
import { Tape } from "./tape.ts";
import * as tokens from "./tokens.ts";

const {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  isDigit,
  isWhitespace,
  LF,
  LOWER_F,
  MINUS,
  NINE,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} = ascii;
const { BOOLEAN, END, ENTRY_SIZE, ESCAPED, NEXT, NULL, NUMBER, START, STRING, TAG } = taped;
const {
  ALSE,
  endOfDigits,
  endOfNumber,
  endOfPlainText,
  endOfString,
  endOfWhitespace,
  NULL_WORD,
  TRUE,
} = tokens;

/** What comes next. */
const KEY = 0;
const VALUE = 1;
const SEPARATOR = 2;
/** The first child of a container, or its end. */
const FIRST = 3;

/** Returned for an index when the window ends inside a token. */
const CUT = -1;
const MAX_SMALL = 2 ** 30 - 1;

export class JsonScanner {
  readonly tape: Tape;
  /** If set, gets for each record the number of its document and then the steps down to it. */
  locations: Step[][] | undefined;
  /** If set, it is asked about each fault before that is refused. */
  nearJson: NearJson | undefined;
  /** It stops after this many more records that are arrays or objects, so that a shortcut can go on. */
  recordsToPause = -1;
  /** Whether it has stopped before a warning, which has to come after those of the taped records. */
  waitsForRelease = false;
  readonly #window: InputWindow;
  readonly #root: Shape;
  readonly #limits: Required<Limits>;
  readonly #single: boolean;
  readonly #top: Frame;
  #frame: Frame;
  #state = FIRST;
  /** The shape of the value that comes next. */
  #shape: Shape;
  #at = 0;
  /** The line of `#at`. Line breaks only occur between tokens, where they cost little to count. */
  #line = 1;
  #windowStart: Place = { index: 0, line: 1, column: 1 };
  #records = 0;
  /** How far the run that the last chunk ended in has been read, or -1. */
  #stalledAt = -1;
  #stalledInString = false;
  /** Set if a fault was mended. With `"undo"`, the child that seemed to begin there was none. */
  #mended: "retry" | "undo" | undefined;

  /** With `single`, the input has to be exactly one value. */
  constructor(window: InputWindow, root: Shape, limits: Required<Limits>, single: boolean) {
    this.#window = window;
    this.#root = this.#shape = root;
    this.#limits = limits;
    this.#single = single;
    this.#frame = this.#top = new Frame(undefined);
    this.tape = new Tape(window);
    this.tape.locate = (index) => this.locate(index);
  }

  /** How many top-level values have begun. */
  get documents(): number {
    return this.#top.count;
  }

  /** How many arrays and objects are open. */
  get depth(): number {
    return this.#frame.depth;
  }

  /** Reads as far as the window goes. If it throws, the records before the fault are on the tape. */
  scan(): void {
    this.waitsForRelease = false;
    if (this.recordsToPause === 0) this.recordsToPause = 1;
    if (this.#stalledAt < 0 || !this.#isStillStalled()) this.#run();
    while (this.#mended) {
      if (this.#mended === "undo") {
        if (this.#state === VALUE) this.#frame.count--;
        this.#state = FIRST;
      }
      this.#mended = undefined;
      this.#run();
    }
    if (this.recordsToPause === 0 || this.waitsForRelease) return;
    this.#checkSize(this.#at, this.#window.length);
  }

  /**
   * After a pause: where the last record ended, if all that follow it in its array, or at the top
   * level, are records of its kind.
   */
  get boundary(): { at: number; isInArray: boolean } | undefined {
    return this.recordsToPause === 0 && this.#areAlike
      ? { at: this.#at, isInArray: this.#frame.depth > 0 }
      : undefined;
  }

  get #areAlike(): boolean {
    const { depth, shape, closer } = this.#frame;
    return depth === 0 ? !this.#single : closer === CLOSE_BRACKET && !!shape.everyElement;
  }

  /** After a `release`: present if the input so far ends with one of a list of like values. */
  checkpoint(): Checkpoint | undefined {
    const frame = this.#frame;
    const isBetween = this.#state === SEPARATOR && this.#window.length === 0 && !frame.inRecord;
    if (!isBetween || !this.#areAlike || this.locations) return undefined;
    // The counts of the enclosing values tell this array from any other.
    let state = `${this.nearJson?.fences}:`;
    for (let up = frame.parent; up; up = up.parent) state += `${up.count}/`;
    return {
      state,
      bytes: this.#window.offset,
      lines: this.#line - 1,
      columns: this.#windowStart.column - 1,
      children: frame.count,
      taped: this.#records,
    };
  }

  skip({ bytes, lines, columns, children, taped }: Stretch): void {
    const column = columns + (lines > 0 ? 1 : this.#windowStart.column);
    this.#windowStart = { index: 0, line: this.#line += lines, column };
    this.#window.offset += bytes;
    this.#frame.count += children;
    this.#records += taped;
    this.#stalledAt = -1;
  }

  /** Goes on after records that a shortcut has validated and written, from the {@link boundary}. */
  skipRecords(count: number, end: number, lines: number): void {
    this.#frame.count += count;
    this.#records += count;
    this.#line += lines;
    this.#at = end;
  }

  /** Forgets the whole records, and the input that nothing needs any more. */
  release(): void {
    const { tape } = this;
    const count = this.#pendingStart(this.#at);
    if (count === 0) return;
    this.#windowStart = this.#placeBeforeScanner(count);
    for (let frame: Frame | undefined = this.#frame; frame; frame = frame.parent) {
      if (frame.entry >= 0) frame.entry -= tape.complete;
    }
    tape.dropComplete(count);
    this.#window.discard(count);
    this.#at -= count;
    if (this.#stalledAt >= 0) this.#stalledAt -= count;
    if (this.locations) this.locations.length = 0;
  }

  locate(index: number): Position {
    const { line, column } = this.#window.locate(this.#windowStart, index, false);
    return { line, column, offset: this.#window.offset + index };
  }

  #run(): void {
    this.nearJson?.dropEpilogue(this.#window, this.#at);
    const { tape } = this;
    const { bytes, view, length } = this.#window;
    const { recordSize } = this.#limits;
    let { entries, length: entry } = tape;
    let at = this.#at;
    let state = this.#state;
    let shape = this.#shape;
    let frame = this.#frame;

    for (;;) {
      if (state === KEY && frame.shape.children !== undefined) {
        tape.length = entry;
        at = this.#takeMembers(frame, at);
        entry = tape.length;
        if (at < 0) {
          at = ~at;
          state = SEPARATOR;
        }
      }
      if (state === KEY) {
        const key = frame.key.next;
        if (key.gapIsAt(view, at)) {
          at += key.gapLength;
          this.#line += key.gapLines;
          frame.key = key;
        } else {
          tape.length = entry;
          const end = this.#readKey(frame, at);
          if (end === CUT) break;
          at = end;
        }
        frame.count++;
        shape = frame.key.shape;
        state = VALUE;
      }

      let byte = bytes[at];
      if (state === VALUE) {
        if (byte <= SPACE) byte = bytes[at = this.#skipWhitespace(at)];
        let kind = STRING;
        let start = at;
        let end: number;
        if (byte === QUOTE) {
          end = endOfPlainText(view, ++start);
          if (bytes[end] !== QUOTE) {
            kind = ESCAPED;
            end = endOfString(bytes, view, end);
          }
        } else if (isDigit(byte) || byte === MINUS) {
          kind = NUMBER;
          end = endOfNumber(bytes, at);
        } else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) {
          tape.length = entry;
          this.#frame = frame = this.#open(frame, shape, at++);
          ({ entries, length: entry } = tape);
          state = FIRST;
          continue;
        } else {
          const word = view.getInt32(byte === LOWER_F ? at + 1 : at, true);
          kind = word === NULL_WORD ? NULL : BOOLEAN;
          if (byte === LOWER_F) end = word === ALSE ? at + 5 : ~at;
          else end = word === TRUE || word === NULL_WORD ? at + 4 : ~at;
        }
        if (end < 0 || end === length || frame.depth === 0 || end - at >= recordSize) {
          tape.length = entry;
          if (!this.#isWhole(frame, kind, at, end)) break;
        }
        at = byte === QUOTE ? end + 1 : end;
        if (shape.taped) {
          if (entry === entries.length) entries = tape.grow(entry);
          entries[entry + TAG] = shape.tag | kind;
          entries[entry + START] = start;
          entries[entry + END] = end;
          entries[entry + NEXT] = entry += ENTRY_SIZE;
          if (!frame.inRecord) this.#completeRecord(frame, entry);
        }
        state = SEPARATOR;
        byte = bytes[at];
      }

      if (byte === COMMA && state === SEPARATOR && frame.depth > 0) {
        at++;
        if (frame.closer === CLOSE_BRACE) state = KEY;
        else {
          shape = frame.nextElement();
          state = VALUE;
        }
        continue;
      }
      // Spaces after a brace are left alone where they can be the start of a known gap.
      if (state === FIRST && frame.key.next.gapIsAt(view, at)) {
        state = KEY;
        continue;
      }
      const gapStart = at;
      const gapLine = this.#line;
      if (byte <= SPACE) byte = bytes[at = this.#skipWhitespace(at)];
      tape.length = entry;
      if (byte === frame.closer) {
        this.#frame = frame = this.#close(frame, ++at);
        state = SEPARATOR;
        if (this.recordsToPause === 0) break;
      } else if (at === length) {
        if (this.#window.closed) this.#checkEnd(frame, state, at);
        break;
      } else if (frame.depth === 0) {
        if (this.#single && frame.count > 0) {
          this.#refuse(at, at, "the end of the input");
          break;
        }
        frame.count++;
        shape = this.#root;
        state = VALUE;
      } else if (state === SEPARATOR) {
        if (byte === COMMA) continue;
        this.#refuse(at, at, frame.closer === CLOSE_BRACE ? '"," or "}"' : '"," or "]"');
        break;
      } else if (frame.closer === CLOSE_BRACE) {
        at = gapStart;
        this.#line = gapLine;
        state = KEY;
      } else {
        shape = frame.nextElement();
        state = VALUE;
      }
    }

    tape.length = entry;
    this.#at = at;
    this.#state = state;
    this.#shape = shape;
  }

  /**
   * The usual case, in a loop small enough to stay in registers: members with a known key that
   * hold a plain scalar. It returns the start of the first other member, or `~index` of what follows
   * a value if that is no comma. All that is odd or wrong is left to `#run`.
   */
  #takeMembers(frame: Frame, at: number): number {
    const { tape } = this;
    const { entries } = tape;
    const { bytes, view } = this.#window;
    const room = frame.inRecord ? entries.length : 0;
    const maxSize = Math.min(this.#limits.recordSize, MAX_SMALL) | 0;
    let { key, count } = frame;
    let entry = tape.length;
    let line = this.#line;
    while (at >= 0) {
      let { next } = key;
      if (!next.gapIsAt(view, at)) {
        const known = frame.shape.keyAt(bytes, view, at);
        if (known === undefined) break;
        key.next = next = known;
      }
      const value = at + next.gapLength;
      const first = bytes[value];
      let kind = STRING;
      let start = value;
      let end: number;
      let after: number;
      if (first === QUOTE) {
        end = endOfPlainText(view, ++start);
        if (bytes[end] !== QUOTE) break;
        after = end + 1;
      } else if (first <= NINE) {
        kind = NUMBER;
        after = end = endOfNumber(bytes, value);
        if (end < 0) break;
      } else {
        const word = view.getInt32(first === LOWER_F ? value + 1 : value, true);
        if (first === LOWER_F ? word !== ALSE : word !== NULL_WORD && word !== TRUE) break;
        kind = word === NULL_WORD ? NULL : BOOLEAN;
        after = end = value + (first === LOWER_F ? 5 : 4);
      }
      const follower = bytes[after];
      if (follower === 0 || end - value >= maxSize) break;
      const { shape } = next;
      if (shape.taped) {
        if (entry >= room) break;
        entries[entry + TAG] = shape.tag | kind;
        entries[entry + START] = start;
        entries[entry + END] = end;
        entries[entry + NEXT] = entry += ENTRY_SIZE;
      }
      key = next;
      line += next.gapLines;
      count++;
      at = follower === COMMA ? after + 1 : ~after;
    }
    frame.key = key;
    frame.count = count;
    tape.length = entry;
    this.#line = line;
    return at;
  }

  #skipWhitespace(at: number): number {
    const { bytes, view } = this.#window;
    for (let byte = bytes[at]; isWhitespace(byte); byte = bytes[at]) {
      at++;
      if (byte !== LF) continue;
      this.#line++;
      while (view.getInt32(at, true) === 0x20202020) at += 4;
    }
    return at;
  }

  /** Reads an unexpected gap into `frame.key`, and returns where the value starts. */
  #readKey(frame: Frame, gapStart: number): number {
    const { bytes, view, length } = this.#window;
    const quote = endOfWhitespace(bytes, gapStart);
    if (bytes[quote] !== QUOTE) {
      return this.#refuse(gapStart, quote, frame.count === 0 ? "a key" : "the next key");
    }
    const end = endOfString(bytes, view, quote + 1);
    if (end < 0) return this.#refuse(gapStart, ~end, "the end of the string");
    const { shape } = frame;
    const colon = endOfWhitespace(bytes, end + 1);
    if (bytes[colon] !== COLON) return this.#refuse(gapStart, colon, '":"');
    this.#checkSize(gapStart, colon);
    if (quote > gapStart) this.#skipWhitespace(gapStart);
    if (colon > end + 1) this.#skipWhitespace(end + 1);
    const value = this.#skipWhitespace(colon + 1);
    if (shape.children) {
      frame.key = this.#keyNamed(frame, quote, end);
      if (value < length) shape.learn(frame.key, bytes, view, gapStart, value);
    }
    return value;
  }

  #keyNamed(frame: Frame, quote: number, end: number): Key {
    return frame.shape.keyNamed(readString(this.#window, quote + 1, end), frame.key);
  }

  /** The checks that few scalars need. False if the rest of this one has yet to come. */
  #isWhole(frame: Frame, kind: number, start: number, end: number): boolean {
    const { bytes, length, closed } = this.#window;
    const isString = kind === STRING || kind === ESCAPED;
    if (end < 0) {
      const value = frame.closer === CLOSE_BRACKET && frame.count > 1 ? "an element" : "a value";
      this.#refuse(
        start,
        ~end,
        isString ? "the end of the string" : kind === NUMBER ? "a digit" : value,
      );
      return false;
    }
    this.#checkSize(start, isString ? end + 1 : end);
    if (isString) return true;
    if (end === length) {
      if (!closed) this.#stall(end, false);
      return closed;
    }
    if (frame.depth > 0 || isWhitespace(bytes[end])) return true;
    this.#refuse(start, end, this.#single ? "the end of the input" : "a space between values");
    return false;
  }

  #open(parent: Frame, shape: Shape, at: number): Frame {
    const { depth } = this.#limits;
    if (parent.depth === depth) {
      this.#checkSize(at, at);
      throw pastLimit("depth", depth, this.#position(at));
    }
    const isArray = this.#window.bytes[at] === OPEN_BRACKET;
    return parent.open(isArray ? shape.asArray : shape.asObject, isArray, this.tape, at);
  }

  #close(frame: Frame, end: number): Frame {
    const parent = frame.parent!;
    if (frame.entry < 0) return parent;
    frame.finishEntry(this.tape, end);
    if (!parent.inRecord) {
      this.#checkSize(end, end);
      this.#completeRecord(parent, this.tape.length);
      if (this.recordsToPause > 0) this.recordsToPause--;
    }
    return parent;
  }

  #completeRecord(parent: Frame, end: number): void {
    this.tape.complete = end;
    this.#records++;
    this.locations?.push(parent.location());
  }

  #checkEnd(frame: Frame, state: number, at: number): void {
    const isObject = frame.closer === CLOSE_BRACE;
    if (frame.depth > 0) {
      const first = isObject ? "a key" : "a value";
      this.#refuse(at, at, state === FIRST ? first : isObject ? '"," or "}"' : '"," or "]"');
    } else if (this.#single && frame.count === 0) this.#refuse(at, at, "a value");
  }

  /** Throws for the fault at `at`, or stalls if more input could still mend or explain it. */
  #refuse(tokenStart: number, at: number, expected: Expected): typeof CUT {
    const window = this.#window;
    const evidence = endOfEvidence(window.bytes, at, expected);
    this.#checkSize(tokenStart, evidence);
    const situation = this.#situation(expected);
    const formStart = expected === "a digit" ? tokenStart : at;
    const form = situation && this.nearJson?.find(window, formStart, situation, this.#frame.closer);
    if (form && form !== WAIT && this.nearJson!.mends) {
      this.waitsForRelease = this.tape.complete > 0 && this.nearJson!.wouldWarn(form);
      if (this.waitsForRelease) return CUT;
      // In `[ /* none */ ]` there is no comma, and the end comes where a first child could have.
      const isEmpty = form.name === "comma" && situation === "child" &&
        (expected === "a key" || expected === "a value");
      if (!isEmpty) this.nearJson!.mend(window, form, () => this.locate(at));
      const isOutside = expected === "a value" && this.#frame.depth === 0;
      this.#mended = isOutside || (form.name === "comma" && situation === "child")
        ? "undo"
        : "retry";
      return CUT;
    }
    if (form === WAIT || (evidence === window.length && !window.closed)) {
      this.#stall(at, expected === "the end of the string");
      return CUT;
    }
    const isLater = this.#top.count > (this.#frame.depth > 0 ? 1 : 0) && !this.#single;
    if (isCutOff(window, at, expected)) {
      const found = `JSON is cut off: the input ends before ${
        expected.replace("an element", "a value")
      }`;
      const skip: Advice = (as) => `If it is NDJSON, set ${as("badRows", "skip")} to read the rest`;
      throw new RowstreamError(
        "truncated",
        found,
        this.#position(window.length),
        isLater ? skip : undefined,
      );
    }
    const advice: Advice = (option) =>
      form
        ? `Set ${option("lenient", true)} to read it all the same`
        : `Repair the input${
          isLater ? `, or if it is NDJSON set ${option("badRows", "skip")}` : ""
        }`;
    const found = diagnose(window, at, expected);
    throw new RowstreamError("invalid-json", found, this.#position(at), advice);
  }

  #situation(expected: Expected): Situation | undefined {
    const { depth, count, closer } = this.#frame;
    if (expected === "the end of the string") return undefined;
    if (expected === "a digit") return "value";
    if (depth === 0) return expected === "a value" && count <= 1 ? "start" : "outside";
    if (expected === "a value") return closer === CLOSE_BRACE ? "value" : "child";
    return expected === "an element" || expected.endsWith("key") ? "child" : "mark";
  }

  #stall(at: number, inString: boolean): void {
    this.#stalledAt = inString || at === this.#window.length ? at : -1;
    this.#stalledInString = inString;
  }

  /** Follows the run that the last chunk ended in, and says whether this chunk does too. */
  #isStillStalled(): boolean {
    const { bytes, view, length, closed } = this.#window;
    const from = this.#stalledAt;
    this.#stalledAt = -1;
    // A short token is cheaper to read again than to follow.
    if (closed || from - this.#at < 64) return false;
    let at = from;
    if (this.#stalledInString) {
      at = ~endOfString(bytes, view, from);
      if (at < 0 || endOfEvidence(bytes, at, "the end of the string") < length) return false;
    } else {
      if (isDigit(bytes[from - 1])) at = endOfDigits(bytes, from);
      else if (isWhitespace(bytes[from - 1])) at = endOfWhitespace(bytes, from);
      if (at < length) return false;
    }
    this.#stalledAt = at;
    return true;
  }

  /** Where the unfinished record starts or, outside one, the token. */
  #pendingStart(tokenStart: number): number {
    const { entries, length, complete } = this.tape;
    return length > complete ? entries[complete + START] : tokenStart;
  }

  #checkSize(tokenStart: number, end: number): void {
    const start = this.#pendingStart(tokenStart);
    const { recordSize } = this.#limits;
    if (end - start > recordSize) throw pastLimit("recordSize", recordSize, this.#position(start));
  }

  #position(index: number): Position {
    const inRecord = this.tape.length > this.tape.complete;
    return inRecord ? { ...this.locate(index), record: this.#records + 1 } : this.locate(index);
  }

  /** The place that `index` will have as the start of the window, found without a pass over it. */
  #placeBeforeScanner(index: number): Place {
    const window = this.#window;
    const { bytes } = window;
    const known = this.#windowStart;
    let line = this.#line;
    for (let at = index; at < this.#at && line > known.line; at++) if (bytes[at] === LF) line--;
    const lineStart = line === known.line ? 0 : bytes.lastIndexOf(LF, index - 1) + 1;
    const column = (line === known.line ? known.column : 1) +
      window.countCharacters(lineStart, index);
    return { index: 0, line, column };
  }
}
