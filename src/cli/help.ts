/** `--help`, laid out from a command's description. */
import { type Group, groupOptions, type OptionInfo } from "../options/help.ts";
import { toKebabCase } from "../options/from_text.ts";
import { has } from "../text/option_check.ts";
import type { Command, Flag } from "./command.ts";
import { SPOOL_SIZE } from "./io/input.ts";

const WIDTH = 80;
const INDENT = 28;

/** Where a command differs from the library. */
const OWN: Record<string, Partial<OptionInfo>> = {
  "limits.spoolSize": {
    help: "Most bytes of a pipe to keep in memory, and not on the disk",
    default: SPOOL_SIZE,
  },
};

export function helpOf(
  { name, operands, about, flags = {}, options = [], examples }: Command,
): string {
  const own = (heading?: Group) =>
    Object.entries(flags).filter(([, { group }]) => group === heading)
      .map(([name, flag]) => flagEntry(name, flag));
  const sections = [
    [["Usage: rowstream", name, ...operands, "[options]"].join(" ")],
    wrap(about, WIDTH),
    examples ? ["Examples:", ...examples.map((example) => `  ${example}`)] : [],
    ["Options:", ...own(), entry("-h, --help", "Show this help")],
    ...groupOptions(options).map((
      [group, members],
    ) => [`${group}:`, ...members.map(optionEntry), ...own(group)]),
  ];
  return sections.filter((lines) => lines.length > 0).map((lines) => `${lines.join("\n")}\n`)
    .join("\n");
}

/** A term with its explanation beside it, or below it if the term is long. */
export function entry(term: string, text: string, indent: number = INDENT): string {
  const margin = `\n${" ".repeat(indent)}`;
  const start = term.length + 4 > indent ? `  ${term}${margin}` : `  ${term}`.padEnd(indent);
  return start + wrap(text, WIDTH - indent).join(margin);
}

function flagEntry(name: string, { type, help, short, value }: Flag): string {
  const takes = value ??
    (has(type, "oneOf") ? type.oneOf.join("|") : type === "count" ? "N" : "VALUE");
  const term = `${short ? `-${short}, ` : ""}--${toKebabCase(name)}`;
  return entry(type === "boolean" ? term : `${term} ${takes}`, help);
}

function optionEntry(option: OptionInfo): string {
  const { name, help, kind, choices, default: byDefault } = { ...option, ...OWN[option.name] };
  const flag = `--${byDefault === true ? "[no-]" : ""}${toKebabCase(name)}`;
  const value = {
    boolean: "",
    switch: "[=VALUE]",
    choice: ` ${choices.join("|")}`,
    number: " N",
    text: " VALUE",
  }[kind];
  const words = kind === "text" && choices.length > 0 ? ` (${choices.join("|")})` : "";
  const shown = typeof byDefault === "boolean" ? undefined : byDefault;
  // A no-break space keeps a default on one line with its label.
  return entry(flag + value, help + words + (shown === undefined ? "" : ` [default:\xa0${shown}]`));
}

function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + 1 + word.length <= width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines.map((line) => line.replaceAll("\xa0", " "));
}
