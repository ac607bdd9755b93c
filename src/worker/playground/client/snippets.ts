/** The code and the commands that do what the page did. */
import { OPERATIONS } from "../../../options/help.ts";
import { optionsFromText, toKebabCase } from "../../../options/from_text.ts";
import type { Direction, Entry } from "./messages.ts";

export interface Recipe {
  readonly direction: Direction;
  readonly entries: Entry[];
  readonly inputName: string;
  readonly outputName: string;
  /** The address of the page, under which the server has its routes. */
  readonly address: string;
  readonly hadLateColumn: boolean;
}

const STREAMS = { json2csv: "JsonToCsvStream", csv2json: "CsvToJsonStream" };

export const SNIPPETS = { code, cli, curl };

function code(recipe: Recipe): string {
  const stream = STREAMS[recipe.direction];
  const options = optionsOf(recipe, true);
  if (recipe.hadLateColumn) options.lookahead = Infinity;
  const fields = Object.entries(options).map(([name, value]) =>
    `    ${name}: ${literal(value)},\n`
  );
  return `import { ${stream} } from "@rowstream/core";

const input = await Deno.open(${literal(recipe.inputName)});
const output = await Deno.create(${literal(recipe.outputName)});
await input.readable
  .pipeThrough(new ${stream}(${fields.length > 0 ? `{\n${fields.join("")}  }` : ""}))
  .pipeTo(output.writable);`;
}

function cli({ direction, entries, inputName, outputName }: Recipe): string {
  const flags = entries.map(([name, text]) => `--${toKebabCase(name)}=${shellWord(text)}`);
  return ["rowstream", direction, shellPath(inputName), ...flags, "-o", shellPath(outputName)]
    .join(" ");
}

function curl(recipe: Recipe): string {
  if (literal(optionsOf(recipe, true)) !== literal(optionsOf(recipe, false))) {
    return "# The server takes no /pattern/. Name the columns instead.";
  }
  const url = new URL(recipe.address);
  url.pathname = url.pathname.replace(/\/?$/, `/${recipe.direction}`);
  url.search = String(new URLSearchParams(recipe.entries));
  url.hash = "";
  return `curl --fail --data-binary @${shellPath(recipe.inputName)} \\
  ${shellWord(url.href)} -o ${shellPath(recipe.outputName)}`;
}

function optionsOf({ direction, entries }: Recipe, trusted: boolean): Record<string, unknown> {
  return optionsFromText(OPERATIONS[direction], entries, trusted);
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
