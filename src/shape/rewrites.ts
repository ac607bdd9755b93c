/** The step between selecting and excluding: the options that rewrite a record, then the caller's. */
import { JsonValidator } from "../json/scan/validator.ts";
import { pairsToObject, parseEmbedded } from "../json/values/embedded.ts";
import { unwrapExtendedJson } from "../json/values/extended.ts";
import { rewrite, rewriteAt } from "../json/values/rewrite.ts";
import { unwrapTypedJson } from "../json/values/typed.ts";
import { ValueReader } from "../json/values/value_reader.ts";
import { compilePath, type Path } from "../path/compile.ts";
import type { JsonRewriteOptions, Transform } from "./flatten/options.ts";
import type { Plan } from "./plan.ts";

/** The transforms that the options for JSON text stand for. They run before the caller's own. */
export function rewritesOf(
  { options, limits, warnings }: Plan<
    JsonRewriteOptions & { extendedJson?: boolean; transforms?: readonly Transform[] }
  >,
): Transform[] {
  const { parseJson, typedJson, pairs, extendedJson, transforms } = options;
  const rewrites: ((record: unknown, index: number) => unknown)[] = [];
  const at = (where: true | readonly Path[], change: (value: unknown) => unknown) => {
    const paths = where === true ? undefined : where.map((path) => compilePath(path, { limits }));
    rewrites.push((record) => paths ? rewriteAt(record, paths, change) : rewrite(record, change));
  };
  if (parseJson) {
    const validator = new JsonValidator(limits);
    const reader = new ValueReader(transforms ? "lossless" : "verbatim", warnings);
    at(parseJson, (value) => parseEmbedded(value, validator, reader));
  }
  if (typedJson) rewrites.push(unwrapTypedJson);
  if (extendedJson) rewrites.push(unwrapExtendedJson);
  if (pairs) at(pairs, (value) => pairsToObject(value, pairs !== true));
  return rewrites.map((change) => (record, index) => [change(record, index)]);
}
