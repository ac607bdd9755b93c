/** The part of Standard Schema, version 1 (standardschema.dev), that Rowstream uses. */

/** A schema of Zod, Valibot, ArkType or another library, which makes values of the type `Output`. */
export interface StandardSchema<Output = unknown> {
  /** What every such library puts on its schemas. */
  readonly "~standard": {
    readonly version: 1;
    readonly validate: (value: unknown) => Verdict<Output> | Promise<Verdict<Output>>;
    readonly types?: { readonly output: Output } | undefined;
  };
}

/**
 * A valid value, or what is wrong with it.
 *
 * @internal
 */
export type Verdict<Output = unknown> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: readonly SchemaIssue[] };

/**
 * One thing that is wrong, and the keys that lead to it.
 *
 * @internal
 */
export interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}
