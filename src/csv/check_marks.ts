import { show } from "../text/error.ts";
import { conflict } from "../text/option_check.ts";

/** Throws if one mark of a dialect could be taken for another. */
export function checkMarks(
  given: { delimiter?: string; quote?: string; eol?: string; escape?: string },
): void {
  const { delimiter = "", quote = '"', eol = "\n", escape } = given;
  const marks = Object.entries({ delimiter, quote, eol }).filter(([, mark]) => mark !== "");
  for (const [name, mark] of marks) {
    const other = marks.find(([other, text]) => other !== name && text.includes(mark));
    if (other) throw conflict(`${show(mark)} cannot mean two things`, name, other[0]);
    if (!mark.isWellFormed() || (name === "eol" ? /\0/ : /[\0\r\n]/).test(mark)) {
      throw conflict(`${show(mark)} holds a character that no mark can`, name);
    }
  }
  if (escape === undefined || escape === quote) return;
  if (!/^[!-/:-@[-`{-~]$/.test(escape) || marks.some(([, mark]) => mark.includes(escape))) {
    throw conflict(`${show(escape)} is not one ASCII sign that has no other use`, "escape");
  }
}
