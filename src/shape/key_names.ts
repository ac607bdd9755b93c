/** The name of a flattened column, and the way back from it to its keys. */
import type { Step } from "../path/form.ts";
import { LONE_SURROGATE } from "../text/utf8.ts";

/**
 * Joins keys so that {@link splitEscaped} gives them back. With `exact`, half a surrogate pair,
 * which UTF-8 cannot hold, is written as in JSON.
 */
export function joinEscaped(steps: readonly Step[], separator: string, exact: boolean): string {
  const [mark] = separator;
  return steps.map((step) => {
    const key = String(step).replaceAll("\\", "\\\\").split(mark).join(`\\${mark}`);
    if (!exact || key.isWellFormed()) return key;
    const halves = new RegExp(LONE_SURROGATE, "gu");
    return key.replace(halves, (half) => `\\u${half.charCodeAt(0).toString(16)}`);
  }).join(separator);
}

/** A backslash that escapes nothing is text. */
export function splitEscaped(name: string, separator: string, exact: boolean): string[] {
  if (!name.includes("\\")) return name.split(separator);
  const [mark] = separator;
  const keys = [""];
  for (let at = 0; at < name.length;) {
    if (name.startsWith(separator, at)) {
      keys.push("");
      at += separator.length;
      continue;
    }
    let text = name[at++];
    if (text === "\\" && exact && /^ud[89a-f][\da-f]{2}/.test(name.slice(at, at + 5))) {
      text = String.fromCharCode(parseInt(name.slice(at + 1, at += 5), 16));
    } else if (text === "\\" && (name[at] === "\\" || name.startsWith(mark, at))) text = name[at++];
    keys[keys.length - 1] += text;
  }
  return keys;
}
