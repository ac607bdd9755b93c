import { type Position, RowstreamError } from "./error.ts";

/** Bounds on one input. Below them time is linear and memory follows the largest record. */
export interface Limits {
  /**
   * How deep arrays and objects may nest.
   * @default {1000}
   */
  depth?: number;
  /**
   * Bytes in one record or row, and in whatever a path has to hold back.
   * @default {134217728}
   */
  recordSize?: number;
  /**
   * Columns in one table.
   * @default {100000}
   */
  columns?: number;
  /**
   * Rows that one record may unwind into.
   * @default {10000000}
   */
  unwindRows?: number;
  /**
   * Characters in one path.
   * @default {10000}
   */
  pathLength?: number;
  /**
   * Compressed bytes that `convert` keeps in memory of a source that can be read only once.
   * @default {67108864}
   */
  spoolSize?: number;
  /**
   * Linked tables in one output.
   * @default {256}
   */
  tables?: number;
  /**
   * Bytes of XML that the parts of a workbook inflate to. Large sheets count only if they are read.
   * @default {4294967296}
   */
  inflatedSize?: number;
  /**
   * Bytes of XML in the shared strings of a workbook, whose text is held in memory.
   * @default {536870912}
   */
  sharedStrings?: number;
}

export const DEFAULT_LIMITS: Readonly<Required<Limits>> = {
  depth: 1000,
  recordSize: 128 * 1024 * 1024,
  columns: 100_000,
  unwindRows: 10_000_000,
  pathLength: 10_000,
  spoolSize: 64 * 1024 * 1024,
  tables: 256,
  inflatedSize: 4 * 1024 ** 3,
  sharedStrings: 512 * 1024 * 1024,
};

const EXCESS = {
  depth: (limit: number) => `Input is nested more than ${limit} levels deep`,
  recordSize: (limit: number) => `Record is larger than ${limit} bytes`,
  columns: (limit: number) => `Table has more than ${limit} columns`,
  unwindRows: (limit: number) => `Record unwinds into more than ${limit} rows`,
  pathLength: (limit: number) => `Path is longer than ${limit} characters`,
  inflatedSize: (limit: number) => `The workbook inflates to more than ${limit} bytes`,
  sharedStrings: (limit: number) => `The strings of the workbook have more than ${limit} bytes`,
};

/** The refusal for input that is past the limit `name`. */
export function pastLimit(name: keyof typeof EXCESS, limit: number, at?: Position): RowstreamError {
  const advice = (option: (name: string) => string) => `Raise ${option(`limits.${name}`)}`;
  const error = new RowstreamError("limit", EXCESS[name](limit), at, advice);
  limitsPassed.set(error, name);
  return error;
}

const limitsPassed = new WeakMap<object, keyof Limits>();

/** The limit that an error is the refusal for, if it is one. */
export function limitOf(error: unknown): keyof Limits | undefined {
  return limitsPassed.get(error as object);
}

/** Fills in the limits that the caller left out. */
export function withDefaultLimits(limits?: Limits): Required<Limits> {
  if (limits === undefined) return DEFAULT_LIMITS;
  const given = Object.entries(limits).filter(([, limit]) => limit !== undefined);
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(given) };
}
