/** A command's description, and the reading of its arguments from that. */
import { statSync } from "node:fs";
import type { Group, OptionInfo } from "../options/help.ts";
import { optionsFromText, toKebabCase } from "../options/from_text.ts";
import { show } from "../text/error.ts";
import { nearest, type OptionType, type Schema } from "../text/option_check.ts";
import { STDOUT, writeText } from "../node/descriptor.ts";
import { adviseOnly, usageError } from "./messages.ts";
import { allowThreads } from "./threads/threads.ts";

/** A flag of the command line itself, as against an option of the library. */
export interface Flag {
  /** `"boolean"`, `"count"`, `"mark"` for any text that is not empty, `{ oneOf }` and so on. */
  readonly type: OptionType;
  readonly help: string;
  /** One letter. */
  readonly short?: string;
  /** What the help calls its value, such as `FILE`. */
  readonly value?: string;
  /** The heading of options that it stands under, if not under the command's own. */
  readonly group?: Group;
}

export interface Command {
  readonly name: string;
  /** Such as `["<path>", "[file]"]`: one that is needed, and one that is not. `[file...]` is many. */
  readonly operands: readonly string[];
  /** A paragraph on what the command does. */
  readonly about: string;
  /** By their names in camel case. */
  readonly flags?: Readonly<Record<string, Flag>>;
  /** The library's options that it takes: their types, and the descriptions of those on offer. */
  readonly schema?: Schema;
  readonly options?: readonly OptionInfo[];
  /** Whole command lines. */
  readonly examples?: readonly string[];
}

export interface Arguments<Flags, Options> {
  operands: string[];
  flags: Flags;
  options: Options;
}

const DATA_FILE = /\.(csv|tsv|txt|json|jsonl|ndjson|geojson|xlsx|gz)$/i;

/** Reads `args`, and throws for bad usage. If they ask for help, prints it and returns nothing. */
export async function parseArguments<Flags = Record<string, unknown>, Options = object>(
  command: Command,
  args: readonly string[],
): Promise<Arguments<Flags, Options> | undefined> {
  const first = args.find((arg) => ["-h", "--help", "--"].includes(arg));
  if (first !== undefined && first !== "--") {
    return void writeText(STDOUT, (await import("./help.ts")).helpOf(command));
  }
  const { operands, own, given } = split(command, args);
  const usage = `Usage: rowstream ${command.name} ${command.operands.join(" ")}`.trimEnd();
  const missing = command.operands[operands.length];
  if (missing?.startsWith("<")) throw usageError(`${missing} is missing. ${usage}`);
  if (operands.length > command.operands.length && !command.operands.at(-1)?.endsWith("...]")) {
    throw usageError(`Unexpected argument ${show(operands[command.operands.length])}. ${usage}`);
  }
  const types = Object.entries(command.flags ?? {}).map(([name, { type }]) => [name, type]);
  const flags = optionsFromText(Object.fromEntries(types), own, true) as Flags;
  const options = optionsFromText(command.schema ?? {}, given, true) as Options;
  if (command.options) adviseOnly([...spellingsOf(command).keys()].map((it) => it.split(".")[0]));
  allowThreads((flags as { threads?: number }).threads);
  return { operands, flags, options };
}

interface Known {
  readonly name: string;
  readonly kind: "boolean" | "switch" | "text";
  readonly isOwn: boolean;
  /** The value that this spelling stands for. */
  readonly means?: string;
}

/** The flags of a command by each way to type them. */
function spellingsOf({ flags = {}, options = [] }: Command): Map<string, Known> {
  const known = new Map<string, Known>();
  const add = (flag: Known) => known.set(`--${toKebabCase(flag.name)}`, flag);
  for (const { name, kind } of options) {
    add({ name, kind: kind === "boolean" || kind === "switch" ? kind : "text", isOwn: false });
  }
  for (const [name, { type, short }] of Object.entries(flags)) {
    const flag: Known = { name, kind: type === "boolean" ? type : "text", isOwn: true };
    add(flag);
    if (short) known.set(`-${short}`, flag);
  }
  return known;
}

function split(command: Command, args: readonly string[]) {
  const known = spellingsOf(command);
  const operands: string[] = [];
  const own: [string, string][] = [];
  const given: [string, string][] = [];
  const end = args.includes("--") ? args.indexOf("--") : args.length;

  for (let i = 0; i < end; i++) {
    if (!/^-./.test(args[i])) {
      operands.push(args[i]);
      continue;
    }
    const [, typed, attached] = /^(--[^=]*|-.)=?(.*)$/s.exec(args[i])!;
    let flag = find(toKebabCase(typed), known);
    if (!flag) throw unknownFlag(typed, [...known.keys()], command.name);
    if (flag.means && args[i] !== typed) throw usageError(`${typed} takes no value`);
    let value = args[i] === typed ? flag.means : attached;
    if (value === undefined && i + 1 < end && isValue(args[i + 1], flag)) value = args[++i];
    if (value === undefined && flag.kind === "text") {
      throw usageError(`${typed} needs a value. See rowstream ${command.name} --help`);
    }
    // Most programs mean a file by --output, and no format has a name like a file's.
    if (flag.name === "output" && /[./]/.test(value!)) flag = known.get("-o") ?? flag;
    (flag.isOwn ? own : given).push([flag.name, value ?? "true"]);
  }
  return { operands: [...operands, ...args.slice(end + 1)], own, given };
}

function find(spelling: string, known: Map<string, Known>): Known | undefined {
  if (known.has(spelling)) return known.get(spelling);
  if (spelling === "--output") return known.get("-o");
  const opposite = known.get(spelling.replace(/^--no-/, "--"));
  if (opposite && opposite.kind !== "text") return { ...opposite, means: "false" };
  // A part of an option, such as --formatters.number.decimals. The schema checks the rest.
  const whole = known.get(spelling.split(".")[0]);
  return whole && { ...whole, name: spelling.slice("--".length), kind: "text" };
}

/** Whether the word after a flag belongs to it: `--unwind items`, but not `--unwind orders.json`. */
function isValue(word: string, { kind }: Known): boolean {
  if (kind === "boolean") return word === "true" || word === "false";
  if (kind === "text") return !/^--[a-z]/i.test(word);
  return !word.startsWith("-") && !DATA_FILE.test(word) && !isFile(word);
}

function isFile(path: string): boolean {
  try {
    return !statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function unknownFlag(typed: string, known: string[], command: string): Error {
  const [, no, name] = /^--(no-)?(.+)/s.exec(typed) ?? [];
  const names = known.filter((flag) => flag.startsWith("--")).map((flag) => flag.slice(2));
  const guess = name === undefined ? undefined : nearest(name, names);
  const advice = guess === undefined || guess === name
    ? `See rowstream ${command} --help`
    : `Did you mean --${no ?? ""}${guess}?`;
  return usageError(`Unknown option ${typed}. ${advice}`);
}
