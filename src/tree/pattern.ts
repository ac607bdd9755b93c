/**
 * Key patterns. A glob runs as the set of positions that it could have reached, one name at a time.
 * It therefore never backtracks, a walk can skip whatever lies below a dead end, and a separator
 * inside a name is just a character.
 */
import { isRegExp } from "../text/builtins.ts";
import { RowstreamError } from "../text/error.ts";
import type { Notation } from "./notation.ts";
import { describe } from "./value.ts";

/** A key in which `*` stands for part of one name and `**` for anything, or a test of whole keys. */
export type KeyPattern = string | RegExp;

/** A pattern that has been followed down to some key. */
export interface Cursor {
  /** Whether that key matches. */
  readonly matches: boolean;
  /** The cursor at a child, or nothing if neither the child nor anything below it can match. */
  enter(name: string): Cursor | undefined;
}

const BOUNDARY = Symbol("between names");
const STAR = Symbol("*");
const GLOBSTAR = Symbol("**");
type Token = string | typeof BOUNDARY | typeof STAR | typeof GLOBSTAR;

/** The cursor at the root. */
export function compilePattern(pattern: KeyPattern, notation: Notation): Cursor {
  if (isRegExp(pattern)) return regExpCursor(pattern, notation, "");
  if (typeof pattern !== "string") {
    const found = `Expected a string or a RegExp but found ${describe(pattern)}`;
    throw new RowstreamError("invalid-path", found);
  }
  return globCursor(notation.segments(pattern).flatMap(tokenize), [0]);
}

function regExpCursor(pattern: RegExp, notation: Notation, key: string): Cursor {
  return {
    // Unlike `test`, `search` ignores the position that a global RegExp remembers.
    matches: key.search(pattern) >= 0,
    enter: (name) => regExpCursor(pattern, notation, notation.join(key, name)),
  };
}

function tokenize(segment: string): Token[] {
  const tokens = Array.from(segment.matchAll(/\\(.)|\*+|./gsu), ([text, escaped]): Token => {
    if (text.startsWith("*")) return text === "*" ? STAR : GLOBSTAR;
    return escaped ?? text;
  });
  return [BOUNDARY, ...tokens];
}

function globCursor(tokens: readonly Token[], positions: readonly number[]): Cursor {
  return {
    matches: positions.includes(tokens.length),
    enter(name) {
      let reached = advance(tokens, positions, BOUNDARY);
      for (const character of name) {
        if (reached.length === 0) break;
        reached = advance(tokens, reached, character);
      }
      return reached.length === 0 ? undefined : globCursor(tokens, reached);
    },
  };
}

/** The positions after one more symbol. They stay in ascending order, without repeats. */
function advance(tokens: readonly Token[], positions: readonly number[], symbol: Token): number[] {
  const reached: number[] = [];
  for (const position of positions) {
    const token = tokens[position];
    const stays = token === GLOBSTAR || (token === STAR && symbol !== BOUNDARY);
    if (!stays && token !== symbol) continue;
    const next = stays ? position : position + 1;
    // A star may stand for nothing, so whoever reaches it also reaches what follows.
    const last = tokens[next] === STAR || tokens[next] === GLOBSTAR ? next + 1 : next;
    for (let at = Math.max(next, (reached.at(-1) ?? -1) + 1); at <= last; at++) reached.push(at);
  }
  return reached;
}
