/** Rewords a message of the library for someone who does not program. */

/** Applies to the library's own words only, never to the user's text that it quotes. */
const GLOSSARY: [RegExp, string][] = [
  [/^Input\b/, "The file"],
  [/\b(the) input\b/gi, "$1 file"],
  [/\bpassed over\b/, "left out"],
  [/, as (a note|a total|units)\b/, " as $1"],
  [/, as standing (above|below) the table/, " $1 the table"],
  [/\bread as null\b/, "read as empty"],
  [/\bis a record\b/, "is data"],
  [/\bdelimiter/g, "separator"],
  [/\b(for|of) the header\b/, "$1 the headings"],
  [/^Row has\b/, "A row has"],
  [/\band was padded\b/, "so the rest were left empty"],
  [/ is open$/, " is unclear"],
  [/\bin the look-ahead\b/, "in the first rows"],
  [/\bis not UTF-8\b/, "is not in Unicode"],
];

const QUOTED = /("(?:\\.|[^"\\])*")/;
const SEPARATORS: Record<string, string> = { "\\t": "tabs", " ": "spaces", ";": "semicolons" };

export function plainWords(message: string): string {
  const separator = /^Input was read with the delimiter "(.+)"$/.exec(message)?.[1];
  if (separator) return `The columns are separated by ${SEPARATORS[separator] ?? `“${separator}”`}`;
  return message.split(QUOTED).map((part, i) =>
    i % 2 === 1
      ? `“${unescaped(part)}”`
      : GLOSSARY.reduce((text, [term, plain]) => text.replace(term, plain), part)
  ).join("");
}

function unescaped(quoted: string): string {
  return quoted.slice(1, -1).replace(/\\(["\\tnr])/g, (_, mark) => /\w/.test(mark) ? " " : mark);
}
