/** Takes warnings and errors apart, because their wording does not survive the way to the page. */
import { RowstreamError, show, word, wordingOf } from "../../../../text/error.ts";
import type { WarningDigest } from "../../../../text/warning_digest.ts";
import type { Failure, Notice, Remedy, Request } from "../messages.ts";
import { toSettingText } from "../model/choices.ts";
import { plainWords } from "../model/plain_words.ts";
import { labelOf, plural } from "../model/words.ts";
import { textOf } from "../text.ts";
import { findExcerpt } from "./excerpt.ts";

/** How many notes of one kind are shown, before the rest are only counted. */
export const NOTES_OF_A_KIND = 10;

export function noticesOf(digest: WarningDigest): Notice[] {
  return digest.entries().map((entry): Notice => {
    const { code, count } = entry;
    const { found, at, about } = wordingOf(entry);
    if (/^\d+ more warnings? of the kind/.test(found)) {
      return { code, found: `And ${plural(count, "more note")} like these`, remedies: [] };
    }
    // "Column" means a column of the table here, so a place is only its line.
    const isPlaced = at.line === undefined || /^Lines? \d/.test(found) || code === "encoding";
    const said = plainWords(found) + (isPlaced ? "" : ` (line ${at.line})`);
    const notice = { ...noticeOf(entry), code, found: said };
    if (count === 1) return { ...notice, column: about?.column };
    const more = plural(count - 1, "more column");
    return { ...notice, found: `${said}. The same goes for ${more}`, advice: undefined };
  });
}

export async function failureOf(error: unknown, { files, options }: Request): Promise<Failure> {
  if (!(error instanceof RowstreamError)) {
    return { found: error instanceof Error ? error.message : String(error), remedies: [] };
  }
  const { line, column = 1, code } = error;
  if (line === undefined || files.length > 1) return noticeOf(error);
  const text = textOf(files[0], options.encoding);
  const excerpt = await findExcerpt(text, line, column, code !== "invalid-json").catch(() => {});
  return { ...noticeOf(error), ...excerpt?.before || excerpt?.after ? { excerpt } : {} };
}

export function noticeOf(problem: { readonly message: string }): Notice {
  const { found, at, advice } = wordingOf(problem);
  const remedies: Remedy[] = [];
  return {
    found: word({ found: plainWords(found), at }),
    advice: advice?.((name, ...values) => {
      if (values.length === 0) remedies.push({ name });
      for (const value of values) remedies.push({ name, text: toSettingText(value) });
      const label = `“${labelOf(name)}”`;
      return values.length === 0 ? label : `${label} to ${values.map(show).join(" or ")}`;
    }),
    remedies,
  };
}
