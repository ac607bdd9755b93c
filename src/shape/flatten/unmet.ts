import { type Advice, show } from "../../text/error.ts";
import type { Warnings } from "../../text/warnings.ts";
import type { Layout } from "./layout.ts";

/** Warns of each path in the options that no record has met. */
export function warnOfUnmet({ rules, root }: Layout, warnings: Warnings): void {
  for (const rule of rules.all) {
    const isMet = rules.used.has(rule) || root.columns.some((own) => own === rule);
    if (isMet || rule.role === "computed" || rule.role === "map") continue;
    const [first, ...rest] = rule.name.split(rules.separator);
    const advice: Advice | undefined =
      rest.length > 0 && root.children.has(first) && rule.role !== "exclude"
        ? (option) => `If it lies in an array, put "*" for the index or set ${option("unwind")}`
        : undefined;
    warnings.send("no-match", `No record has ${show(rule.name)}`, {}, advice);
  }
}
