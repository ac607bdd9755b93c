/**
 * Carries the type of the caller's records into the options. A function may also name its record's
 * type itself, or cast to it, and the types here are loose just where that needs them to be.
 */
import type { PathIn } from "../path/typed.ts";
import type { ColumnOptions, Transform } from "../shape/flatten/options.ts";
import type { CsvStringifyOptions } from "./types.ts";

/**
 * `Options` for records of the type `T`. `Given` is inferred: the names of the options in the call.
 */
export type OptionsFor<T, Options, Given extends keyof Options> =
  & Omit<Options, keyof RecordAware<T, T>>
  & RecordAware<
    Fixed<AsGiven<T>>,
    Fixed<Given & Reshaping extends never ? AsGiven<T> : Reshaped<T>>
  >
  & { [Name in Given]?: unknown };

/**
 * The options that see a record: first as `T`, and at the columns as `Last`.
 *
 * @internal
 */
export interface RecordAware<T, Last> {
  /** The columns, in order. `"*"` stands for all that are not named. */
  columns?: readonly (PathIn<T> | ColumnOptions<Last> | AnnotatedColumn)[];
  /** What to leave out: paths, or patterns for the names of columns. */
  exclude?: readonly (PathIn<T> | RegExp)[];
  /** Arrays that give a row per element: these paths, or all. */
  unwind?: boolean | string | readonly PathIn<T>[];
  /** Applied to each record in turn, before all else. */
  transforms?: readonly [
    (Transform<T> | CallableFunction)?,
    ...(Transform<Last> | CallableFunction)[],
  ];
}

/**
 * A column whose function says for itself what it takes.
 *
 * @internal
 */
export type AnnotatedColumn = Omit<ColumnOptions, "value"> & { value: CallableFunction };

/**
 * The options after which a record may have another type.
 *
 * @internal
 */
export type Reshaping = "transforms" | "unwind" | "extendedJson";

/**
 * A record as the caller gave it. An interface cannot be cast to a `Record`, but its mapped copy
 * can. A class with private members has no such copy.
 *
 * @internal
 */
export type AsGiven<T> = [T] extends [never] ? unknown
  : T extends object ? string extends keyof T ? Reshaped<T>
    : { [Key in keyof T]: T[Key] } extends T ? { [Key in keyof T]: T[Key] }
    : T & Record<string, unknown>
  : unknown;

/**
 * A record that may have changed. The keys of `T` can be read, and it can be cast to any object.
 *
 * @internal
 */
// deno-lint-ignore no-explicit-any
export type Reshaped<T> = T extends object ? T | Record<string, any> : unknown;

/**
 * `NoInfer`, which TypeScript has only from 5.4: the records decide `T`, and the options do not.
 *
 * @internal
 */
export type Fixed<T> = [T][T extends unknown ? 0 : never];

/** The options as the engine sees them, for which every record is unknown. */
export function untyped(options: object = {}): CsvStringifyOptions {
  return options;
}
