import { DEFAULT_LIMITS } from "../../text/limits.ts";
import { selectValues } from "../evaluate.ts";
import { parseJsPath, type Substitutions } from "./parser.ts";
import { checkLength } from "../reader.ts";

/**
 * What `apply` of the jspath package gives: an array of matches or, where the path ends in `[i]`,
 * that one value. The path is read as JSPath whatever it starts with.
 */
export function queryJsPath(value: unknown, path: string, substitutions?: Substitutions): unknown {
  const { depth, pathLength } = DEFAULT_LIMITS;
  checkLength(path, pathLength);
  const { segments, endsInIndex } = parseJsPath(path, depth, substitutions);
  const values = selectValues(segments, value, value, depth);
  return endsInIndex ? values[0] : values;
}
