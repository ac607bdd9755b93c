/** Lays out minified JSON. It works on tokens, so no digit changes and the text may be cut off. */

const TOKEN =
  /"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?|\/\/.*|\/\*[^]*?\*\/|\[\s*\]|\{\s*\}|[[\]{},:]|[^"'[\]{},:\s][^"'[\]{},:\n]*/g;

/** Deeper levels are indented no further, which keeps the result in proportion to the text. */
const MAX_INDENT = 32;

export function formatJson(text: string): string {
  let formatted = "";
  let depth = 0;
  let last = "";
  for (const [match] of text.matchAll(TOKEN)) {
    const token = match.trimEnd();
    const closes = token === "]" || token === "}";
    if (closes) depth = Math.max(depth - 1, 0);
    const staysOnLine = last === "" || last === ":" || token === "," || token === ":";
    if (!staysOnLine || last.startsWith("//")) {
      formatted += `\n${"  ".repeat(Math.min(depth, MAX_INDENT))}`;
    }
    formatted += token === ":" ? ": " : token;
    if (token === "[" || token === "{") depth++;
    last = token;
  }
  return `${formatted}\n`;
}

export function startsAsJson(text: string): boolean {
  return /^\s*(?:\{|\[\s*[[{"\d-])/.test(text);
}
