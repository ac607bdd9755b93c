/** Takes warnings and errors apart, because their wording does not survive the way to the page. */
import { RowstreamError, show, word, wordingOf } from "../../../../text/error.ts";
import type { WarningDigest } from "../../../../text/warning_digest.ts";
import type { Failure, Notice, Remedy, Request } from "../messages.ts";
import { toSettingText } from "../model/choices.ts";
import { labelOf, plural } from "../model/words.ts";
import { textOf } from "../text.ts";
import { findExcerpt } from "./excerpt.ts";

export function noticesOf(digest: WarningDigest): Notice[] {
  return digest.entries().map((entry) => {
    const { code, count } = entry;
    const notice = { ...noticeOf(entry), code };
    if (count === 1) return notice;
    const found = wordingOf(entry).about
      ? `${notice.found}. The same goes for ${plural(count - 1, "more column")}`
      : `And ${plural(count, "more note")} like these`;
    return { ...notice, found, advice: undefined };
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
    found: word({ found, at }),
    advice: advice?.((name, ...values) => {
      if (values.length === 0) remedies.push({ name });
      for (const value of values) remedies.push({ name, text: toSettingText(value) });
      const label = `“${labelOf(name)}”`;
      return values.length === 0 ? label : `${label} to ${values.map(show).join(" or ")}`;
    }),
    remedies,
  };
}
