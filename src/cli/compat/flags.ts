/**
 * Flags as the `commander` package reads them, which all the originals use. Unlike native flags,
 * a value may be optional, and a required one may start with a dash.
 */
import { show } from "../../text/error.ts";
import { nearest } from "../../text/option_check.ts";
import { STDOUT, writeText } from "../../node/descriptor.ts";
import { dispatch } from "../dispatch.ts";
import { entry } from "../help.ts";
import { usageError } from "../messages.ts";

/** Each flag as its spellings and value, such as `-o, --output [file]`, and what it does. */
export type FlagTable = Record<string, [syntax: string, help: string]>;

/** A flag that is given without a value is true. */
export type Flags<Table> = { [Name in keyof Table]?: string | true };

const STANDARD: FlagTable = {
  version: ["-V, --version", "Show the version"],
  help: ["-h, --help", "Show this help"],
};

/** Returns nothing if it has printed the help or the version. */
export async function readFlags<Table extends FlagTable>(
  usage: string,
  table: Table,
  args: readonly string[],
): Promise<{ flags: Flags<Table>; operands: string[] } | undefined> {
  const all = { ...STANDARD, ...table };
  const bySpelling = new Map<string, [name: string, takes: string | undefined]>();
  for (const [name, [syntax]] of Object.entries(all)) {
    const takes = /[<[]/.exec(syntax)?.[0];
    for (const [spelling] of syntax.matchAll(/-[\w-]+/g)) bySpelling.set(spelling, [name, takes]);
  }

  const flags: Record<string, string | true> = {};
  const operands: string[] = [];
  const rest = [...args];
  while (rest.length > 0) {
    const arg = rest.shift()!;
    if (arg === "--") operands.push(...rest.splice(0));
    else if (!isFlag(arg)) operands.push(arg);
    else {
      const isLong = arg.startsWith("--");
      const spelling = isLong ? arg.split("=", 1)[0] : arg.slice(0, 2);
      const attached = arg === spelling ? undefined : arg.slice(spelling.length + (isLong ? 1 : 0));
      const [name, takes] = bySpelling.get(spelling) ?? unknown(spelling, [...bySpelling.keys()]);
      if (takes === undefined) {
        if (isLong && attached !== undefined) throw usageError(`${spelling} takes no value`);
        if (attached) rest.unshift(`-${attached}`);
        flags[name] = true;
      } else if (attached !== undefined) flags[name] = attached;
      else if (rest.length > 0 && (takes === "<" || !isFlag(rest[0]))) flags[name] = rest.shift()!;
      else if (takes === "[") flags[name] = true;
      else if (spelling === "-h") flags.help = true;
      else throw usageError(`${spelling} needs a value`);
    }
  }

  if (flags.version) return void await dispatch(["--version"]);
  if (!flags.help) return { flags: flags as Flags<Table>, operands };
  const lines = [...Object.values(table), STANDARD.version, ["--help", STANDARD.help[1]]]
    .map(([syntax, help]) => entry(syntax, help, 34));
  writeText(STDOUT, `Usage: rowstream compat ${usage}\n\nOptions:\n${lines.join("\n")}\n`);
}

/** The value of a flag, if it was given one. */
export function textOf(flag: unknown): string | undefined {
  return typeof flag === "string" ? flag : undefined;
}

function isFlag(arg: string): boolean {
  return arg.length > 1 && arg.startsWith("-");
}

function unknown(spelling: string, known: string[]): never {
  const guess = spelling.length > 2 && nearest(spelling, known);
  const advice = guess ? `Did you mean ${guess}?` : "See --help";
  throw usageError(`Unknown option ${show(spelling)}. ${advice}`);
}
