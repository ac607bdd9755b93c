import { type Spelling, word, wordingOf } from "../text/error.ts";
import { asParameter, type Wording } from "./problem.ts";

/** What a route lets a client change. */
export interface Leeway {
  /** Whether the route takes this option. */
  takes(option: string): boolean;
  /** The most that the option may be, and whether the request had that already. */
  ceilingOf?(option: string): { most: number; isReached: boolean } | undefined;
  /** Options that the route knows by another name. */
  readonly aliases?: Readonly<Record<string, string>>;
}

const ELSEWHERE = "The rowstream command can convert it";

/**
 * Words errors and warnings for one route. The library's advice may name an option that the route
 * refuses, or a limit that is at its most. Then only the options that can help there are named.
 */
export function wordingWithin({ takes, ceilingOf, aliases = {} }: Leeway): Wording {
  return (problem) => {
    const usable: string[] = [];
    const reached: string[] = [];
    let isAmiss = false;
    const spelling: Spelling = (name, ...values) => {
      const option = aliases[name] ?? name;
      const ceiling = ceilingOf?.(option);
      const text = asParameter(option, ...values) +
        (ceiling ? ` (this server allows up to ${ceiling.most})` : "");
      if (ceiling?.isReached) reached.push(`${option} is at the most that this server allows`);
      if (takes(option) && !ceiling?.isReached) usable.push(text);
      else isAmiss = true;
      return text;
    };
    const wording = wordingOf(problem);
    const message = word(wording, spelling);
    if (!isAmiss) return message;
    const advice = usable.length > 0
      ? `What can help here: ${usable.join(", or ")}`
      : [...reached.map((text) => `Here ${text}`), ELSEWHERE].join(". ");
    return word({ ...wording, advice: () => advice });
  };
}
