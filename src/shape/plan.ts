import type { Limits } from "../text/limits.ts";
import type { Warnings } from "../text/warnings.ts";

/**
 * The options of one conversion, checked, copied and frozen, with what all of its parts share.
 * Its steps have one order: select, transform, exclude, unwind, compute, format.
 */
export interface Plan<Options> {
  readonly options: Readonly<Options>;
  readonly limits: Required<Limits>;
  readonly warnings: Warnings;
  /** Bytes of input that decisions wait for. */
  readonly lookahead: number;
}
