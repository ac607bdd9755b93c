/**
 * I-Regexp (RFC 9485) without backtracking. A pattern becomes a Thompson automaton, and matching
 * follows all its states at once, so it costs at most the text's length times the number of states.
 */
import { RowstreamError, show } from "../../text/error.ts";
import { MAX_NESTING, Reader } from "../reader.ts";
import type { Run } from "../run.ts";

/** The most states in an automaton, and characters in a pattern. `a{9}` has nine times `a`'s. */
const MAX_SIZE = 10_000;
const STATES_PER_STEP = 8;

interface State {
  /** The characters that lead on to `next`. A state without it leads on at once. */
  readonly accepts: ((code: number) => boolean) | undefined;
  readonly anchor: string | undefined;
  readonly next: State[];
  /** The round in which the state was last reached, so that none is followed twice in one. */
  round: number;
}

/** Builds the states of one part of a pattern, in front of those of what follows. */
type Part = (next: State) => State;

const ESCAPED = /\\[-()*+.?[\\\]^{|}nrt]/y;
const CATEGORY = /\\[pP]\{(?:L[lmotu]?|M[cen]?|N[dlo]?|P[c-fios]?|Z[lps]?|S[ckmo]?|C[cfno]?)\}/y;
const PLAIN = /[^()*+.?[\\\]{|}\p{Cs}]/uy;
const PLAIN_IN_CLASS = /[^[\\\]\p{Cs}-]/uy;
const QUANTIFIER = /[*+?]|\{\d+(?:,\d*)?\}/y;
const SHORT_QUANTIFIERS: Record<string, string> = { "*": "{0,}", "+": "{1,}", "?": "{0,1}" };
const CONTROLS: Record<string, string> = { n: "\n", r: "\r", t: "\t" };

/** Automata are kept here and not in their paths, so that their total size has one bound. */
const known = new Map<string, IRegexp | undefined>();
const MAX_KNOWN_SIZE = 5 * MAX_SIZE;
let knownSize = 0;

/** Whether `pattern` is an I-Regexp that matches all of `text` or, if `anywhere`, a part of it. */
export function matchesPattern(
  text: string,
  pattern: string,
  anywhere: boolean,
  run: Run,
): boolean {
  if (!known.has(pattern)) {
    const regexp = compile(pattern);
    const size = 1 + pattern.length + (regexp?.size ?? 0);
    if ((knownSize += size) > MAX_KNOWN_SIZE) {
      known.clear();
      knownSize = size;
    }
    known.set(pattern, regexp);
    run.spend(size);
  }
  return known.get(pattern)?.test(text, anywhere, run) ?? false;
}

function compile(pattern: string): IRegexp | undefined {
  try {
    return new IRegexp(pattern);
  } catch (error) {
    if (error instanceof RowstreamError && error.code === "limit") throw error;
    return undefined;
  }
}

class IRegexp {
  readonly #reader: Reader;
  readonly #start: State;
  readonly #end: State;
  #size = 0;
  #round = 0;

  /** Throws `invalid-path`, or the SyntaxError of a reversed range, for a bad pattern. */
  constructor(pattern: string) {
    this.#reader = new Reader(pattern);
    if (pattern.length > MAX_SIZE) this.#tooLarge();
    const whole = this.#alternatives(0);
    if (!this.#reader.done) this.#reader.unexpected("the end");
    this.#end = this.#state([]);
    this.#start = whole(this.#end);
  }

  /** The number of states. */
  get size(): number {
    return this.#size;
  }

  /** Whether the pattern matches all of `text` or, if `anywhere`, some part of it. */
  test(text: string, anywhere: boolean, run: Run): boolean {
    const pending = [this.#start];
    const waiting: State[] = [];
    for (let at = 0;;) {
      const round = ++this.#round;
      let count = 0;
      let visited = 0;
      for (let state; (state = pending.pop()); visited++) {
        if (state.round === round) continue;
        state.round = round;
        if (state.accepts) waiting[count++] = state;
        else if (!state.anchor || at === (state.anchor === "^" ? 0 : text.length)) {
          for (const next of state.next) pending.push(next);
        }
      }
      run.spend(visited / STATES_PER_STEP);
      if (this.#end.round === round && (anywhere || at === text.length)) return true;
      if (at === text.length || (count === 0 && !anywhere)) return false;
      const code = text.codePointAt(at)!;
      at += code > 0xffff ? 2 : 1;
      for (let i = 0; i < count; i++) {
        if (waiting[i].accepts!(code)) pending.push(waiting[i].next[0]);
      }
      if (anywhere) pending.push(this.#start);
    }
  }

  #state(next: State[], accepts?: State["accepts"], anchor?: string): State {
    if (++this.#size > MAX_SIZE) this.#tooLarge();
    return { accepts, anchor, next, round: 0 };
  }

  #tooLarge(): never {
    const found = `Pattern ${show(this.#reader.text)} is too large to match in bounded time`;
    throw new RowstreamError("limit", found, {}, () => "Use fewer groups or lower counts in {}");
  }

  #alternatives(depth: number): Part {
    if (depth > MAX_NESTING) this.#tooLarge();
    const branches: Part[][] = [];
    do {
      const parts: Part[] = [];
      for (let atom; (atom = this.#atom(depth));) parts.push(this.#repeated(atom));
      branches.push(parts);
    } while (this.#reader.eat("|"));
    // An empty branch gets a state too, so that the size bounds the work of building.
    return (next) =>
      this.#state(
        branches.map((parts) =>
          parts.length ? parts.reduceRight((rest, part) => part(rest), next) : this.#state([next])
        ),
      );
  }

  #repeated(atom: Part): Part {
    const quantifier = this.#reader.read(QUANTIFIER);
    if (!quantifier) return atom;
    const [min, max = min] = (SHORT_QUANTIFIERS[quantifier] ?? quantifier).slice(1, -1).split(",");
    if (max !== "" && +max < +min) this.#reader.unexpected("a range");
    return (next) => {
      let first = this.#state([next]);
      if (max === "") first.next.push(atom(first));
      else for (let i = +min; i < +max; i++) first = this.#state([atom(first), next]);
      for (let i = 0; i < +min; i++) first = atom(first);
      return first;
    };
  }

  #atom(depth: number): Part | undefined {
    const reader = this.#reader;
    if (reader.eat("(")) {
      const group = this.#alternatives(depth + 1);
      reader.expect(")");
      return group;
    }
    // The RFC's grammar has no anchors, but its mapping to other dialects leaves these two at work.
    const anchor = reader.read(/[$^]/y);
    if (anchor) return (next) => this.#state([next], undefined, anchor);
    const set = reader.eat(".") ? "^\\n\\r" : reader.eat("[") ? this.#set() : reader.read(CATEGORY);
    const literal = set ? undefined : this.#character(PLAIN);
    if (!set && literal === undefined) return undefined;
    const accepts = set ? memberOf(set) : (code: number) => code === literal;
    return (next) => this.#state([next], accepts);
  }

  /** Reads the rest of `[...]`, and spells its content the way JavaScript does. */
  #set(): string {
    const reader = this.#reader;
    const character = () =>
      `\\u{${(this.#character(PLAIN_IN_CLASS) ?? reader.unexpected("a character")).toString(16)}}`;
    const negation = reader.eat("^") ? "^" : "";
    let set = reader.eat("-") ? "\\-" : "";
    while (set === "" || !reader.eat("]")) {
      if (reader.read(/-(?=\])/y)) set += "\\-";
      else {set += reader.read(CATEGORY) ??
          character() + (reader.read(/-(?!\])/y) ? `-${character()}` : "");}
    }
    return negation + set;
  }

  #character(plain: RegExp): number | undefined {
    const escaped = this.#reader.read(ESCAPED)?.[1];
    return (escaped ? CONTROLS[escaped] ?? escaped : this.#reader.read(plain))?.codePointAt(0);
  }
}

/** The built-in engine knows the Unicode categories, and cannot backtrack on one character. */
function memberOf(set: string): (code: number) => boolean {
  const pattern = new RegExp(`[${set}]`, "u");
  const test = (code: number) => pattern.test(String.fromCodePoint(code));
  const ascii: boolean[] = [];
  return (code) => code < 0x80 ? ascii[code] ??= test(code) : test(code);
}
