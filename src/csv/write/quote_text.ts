/** Quoting for cells that are strings and stay strings, where bytes would be a detour. */

/** `text` between quotes, with `escaped` for each quote in it. An empty quote changes nothing. */
export function quoteText(text: string, quote = '"', escaped: string = quote + quote): string {
  if (quote === "") return text;
  let quoted = quote;
  let start = 0;
  for (let at = text.indexOf(quote); at >= 0; at = text.indexOf(quote, start)) {
    quoted += text.slice(start, at) + escaped;
    start = at + quote.length;
  }
  return quoted + (start === 0 ? text : text.slice(start)) + quote;
}

/** Matches text that needs quotes: it holds CR, LF or one of the `marks` of a dialect. */
export function needingQuotes(...marks: string[]): RegExp {
  const literal = (mark: string) => mark.replace(/[$()*+.?[\\\]^{|}-]/g, "\\$&");
  const single = marks.filter((mark) => mark.length === 1).map(literal).join("");
  const others = marks.filter((mark) => mark.length !== 1).map(literal);
  return new RegExp([`[\r\n${single}]`, ...others].join("|"));
}
