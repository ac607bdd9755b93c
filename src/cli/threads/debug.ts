import { debuglog } from "node:util";

/** Says what the threads did, or why there are none, if `NODE_DEBUG` names `rowstream`. */
export function debug(message: unknown): void {
  debuglog("rowstream")("%s", message);
}
