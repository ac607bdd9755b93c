export {
  CompiledPath,
  compilePath,
  type Path,
  type PathOptions,
  type PathSegment,
} from "./compile.ts";
export type { Match, Step } from "./form.ts";
export { normalizedPath } from "./jsonpath.ts";
export { query, queryMatches } from "./query.ts";
