import { type Position, respell, show } from "../../../text/error.ts";
import type { Notice } from "./messages.ts";

/** The label of an option in the form: `badRows` is "Bad rows". */
export function labelOf(name: string): string {
  const words = name.replace(".", ": ").replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return (words[0].toUpperCase() + words.slice(1))
    .replace(/\b(?:bom|eol|json)\b/i, (acronym) => acronym.toUpperCase());
}

/** Words a problem with the labels of the form, and notes each way out that it names. */
export function noticeOf(problem: Position & { readonly message: string }): Notice {
  const remedies: Notice["remedies"] = [];
  const message = respell(problem, (name, ...values) => {
    const label = `“${labelOf(name)}”`;
    if (values.length === 0) remedies.push({ name });
    for (const value of values) remedies.push({ name, text: toFieldText(value) });
    return values.length === 0 ? label : `${label} to ${values.map(show).join(" or ")}`;
  });
  return { message, remedies, line: problem.line, column: problem.column };
}

/** An empty field means the default, so the empty string is typed as two quotes. */
export const EMPTY_TEXT = '""';

function toFieldText(value: string | number | boolean): string {
  return value === "" ? EMPTY_TEXT : value === "\t" ? "tab" : String(value);
}
