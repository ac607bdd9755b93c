/** The code and the commands that do what the page does. */
import type { ConvertOptions } from "../../../../convert/options.ts";
import { optionsToText, toKebabCase } from "../../../../options/from_text.ts";
import { SETTINGS } from "./choices.ts";

export interface Recipe {
  readonly inputNames: readonly string[];
  /** Its extension says what the format is. */
  readonly outputName: string;
  readonly options: ConvertOptions;
  /** The address of the page, under which the server has its routes. */
  readonly address: string;
}

export const SNIPPETS = { "Command line": command, JavaScript: code, curl };

function code({ inputNames, outputName, options }: Recipe): string {
  const files = inputNames.map((name) =>
    `  new File([await openAsBlob(${literal(name)})], ${literal(name)}),\n`
  );
  const fields = Object.entries({ filename: outputName, ...options })
    .map(([name, value]) => `  ${name}: ${literal(value)},\n`);
  return `import { openAsBlob } from "node:fs";
import { writeFile } from "node:fs/promises";
import { convert } from "@rowstream/core/convert";

const files = [
${files.join("")}];
const response = await convert(files, {
${fields.join("")}});
await writeFile(${literal(outputName)}, response.body);`;
}

function command({ inputNames, outputName, options }: Recipe): string {
  const flags = entriesOf(options).map(([name, text]) =>
    `--${toKebabCase(name)}=${shellWord(text)}`
  );
  return ["rowstream convert", ...inputNames.map(shellPath), ...flags, "-o", shellPath(outputName)]
    .join(" ");
}

function curl({ inputNames, outputName, options, address }: Recipe): string {
  if (inputNames.length > 1) return "# The server takes one file at a time.";
  if (options.exclude?.every(isName) === false) {
    return "# The server takes no /pattern/. Name the columns instead.";
  }
  const url = new URL(address);
  url.pathname = url.pathname.replace(/\/?$/, "/convert");
  url.search = String(new URLSearchParams(entriesOf({ filename: outputName, ...options })));
  url.hash = "";
  return `curl --fail --data-binary @${shellPath(inputNames[0])} \\
  ${shellWord(url.href)} -o ${shellPath(outputName)}`;
}

/** Options as flags and query parameters have them. */
function entriesOf({ exclude, ...options }: ConvertOptions): [name: string, text: string][] {
  const entries = optionsToText(SETTINGS, { ...options, exclude: exclude?.filter(isName) });
  const patterns = exclude?.filter((it) => !isName(it)) ?? [];
  return [...entries, ...patterns.map((it): [string, string] => ["exclude", String(it)])];
}

function isName(excluded: unknown): boolean {
  return !(excluded instanceof RegExp);
}

/** A value as JavaScript source. */
function literal(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (typeof value !== "object" || value === null || value instanceof RegExp) return String(value);
  const fields = Object.entries(value).map(([key, inner]) => `${keyOf(key)}: ${literal(inner)}`);
  return `{ ${fields.join(", ")} }`;
}

function keyOf(key: string): string {
  if (key === "__proto__") return `[${literal(key)}]`;
  return /^[a-z_]\w*$/i.test(key) ? key : literal(key);
}

/** One word for a POSIX shell, whatever the text holds. */
function shellWord(text: string): string {
  return /^[\w.,:/+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

function shellPath(name: string): string {
  return shellWord(name.startsWith("-") ? `./${name}` : name);
}
