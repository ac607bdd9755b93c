import {
  type Advice,
  remember,
  show,
  type Spelling,
  word,
  type Wording,
  wordingOf,
} from "./error.ts";
import type { Warning, WarningCode } from "./warnings.ts";

/** A line of a digest. `respell` words it again, as it does a warning. */
export interface DigestEntry extends Warning {
  /** How many warnings it stands for. */
  readonly count: number;
}

interface Group {
  readonly first: Warning;
  readonly wording: Wording;
  /** The columns of the later warnings, as far as they will be named. */
  readonly others: string[];
  count: number;
}

const NAMED_COLUMNS = 5;

/**
 * Makes many warnings into a few lines. Those that say the same of several columns become one, and
 * of any other code only the first few are kept, with a count of the rest. Its memory is bounded.
 *
 * @example
 * ```ts ignore
 * const digest = new WarningDigest();
 * csvToJson(text, { onWarning: digest.add });
 * for (const line of digest.lines(asFlag)) console.error(line);
 * ```
 */
export class WarningDigest {
  readonly #most: number;
  readonly #groups = new Map<unknown, Group>();
  readonly #seen = new Map<WarningCode, number>();

  /** `most` is the number of lines that one code may have before the rest are only counted. */
  constructor(most = 5) {
    this.#most = most;
  }

  /** Takes a warning. It can be passed as `onWarning`. */
  readonly add = (warning: Warning): void => {
    const wording = wordingOf(warning);
    const { code } = warning;
    const { about } = wording;
    let key: unknown = about
      ? `${code} ${about.kind} ${wording.advice?.(optionAndValues)}`
      : warning;
    if (!this.#groups.has(key)) {
      const seen = this.#seen.get(code) ?? 0;
      this.#seen.set(code, seen + 1);
      if (seen >= this.#most) key = code;
    }
    const group = this.#groups.get(key);
    if (!group) {
      return void this.#groups.set(key, { first: warning, wording, others: [], count: 1 });
    }
    group.count++;
    if (about && group.others.length < NAMED_COLUMNS) group.others.push(about.column);
  };

  /** The merged warnings, in the order of their first. */
  entries(): DigestEntry[] {
    return [...this.#groups].map(([key, { first, wording, others, count }]) => {
      const { code } = first;
      if (key === code) {
        const found = `${count} more ${count === 1 ? "warning" : "warnings"} of the kind "${code}"`;
        return worded({ code, count }, { found, at: {} });
      }
      if (count === 1) return worded({ ...first, count }, wording);
      const rest = count - 1 - others.length;
      const also = `The same goes for ${others.map(show).join(", ")}${
        rest ? ` and ${rest} more` : ""
      }`;
      const advice: Advice = (option) =>
        wording.advice ? `${also}. ${wording.advice(option)}` : also;
      return worded({ ...first, count }, { ...wording, advice });
    });
  }

  /** The messages of {@link entries}, with options spelled as the reader would type them. */
  lines(spelling?: Spelling): string[] {
    return this.entries().map((entry) => word(wordingOf(entry), spelling));
  }
}

function worded(fields: Omit<DigestEntry, "message">, wording: Wording): DigestEntry {
  const entry = { ...fields, message: word(wording) };
  remember(entry, wording);
  return entry;
}

/** Warnings merge only if the same options, with the same values, are the way out of each. */
const optionAndValues: Spelling = (...parts) => JSON.stringify(parts);
