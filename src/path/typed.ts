import type { Path } from "./compile.ts";

/** Any path. An editor offers the dot paths of `T`, down to four levels. */
export type PathIn<T> =
  | (DotPaths<T> & string)
  // A bare `string` would swallow the suggestions.
  | (string & Record<never, never>)
  | Exclude<Path, string>;

/**
 * The dot paths of a type. An array stands for its elements, as it does once it is unwound.
 *
 * @internal
 */
export type DotPaths<T, Above extends 0[] = []> = Above["length"] extends 4 ? never
  : T extends Date | ArrayBufferView | CallableFunction ? never
  : T extends readonly (infer Element)[] ? DotPaths<Element, [...Above, 0]>
  : T extends object ? {
      [Key in keyof T & string]: string extends Key ? never
        : T[Key] extends CallableFunction ? never
        : Key | `${Key}.${DotPaths<T[Key], [...Above, 0]> & string}`;
    }[keyof T & string]
  : never;
