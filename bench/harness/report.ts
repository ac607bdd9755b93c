import type { Result } from "./compare.ts";
import { figure, table, verdict } from "./markdown.ts";
import { MB } from "./process.ts";
import { geometricMean } from "./statistics.ts";
import type { Comparison } from "./suite.ts";

/** A table of speeds for each group of cases, then a table of the targets. */
export function report(comparison: Comparison, results: Result[]): string {
  const groups = [...Map.groupBy(results, ({ data }) => data.group ?? "Case")];
  const tables = groups.map(([group, rows]) => speedTable(comparison, group, rows));
  const targets = groups.flatMap(([group, rows]) =>
    targetRows(comparison, rows, groups.length > 1 ? `${group}: ` : "")
  );
  if (targets.length > 0) tables.push(table(["Target", "Measured", "Result"], targets));
  const legend = `Cells are ${comparison.unit ?? "MB/s"}, with peak resident memory in brackets.`;
  return [legend, ...tables].join("\n\n");
}

/** One message for each contender that crashed or gave a wrong output. */
export function failuresIn(results: Result[]): string[] {
  return results.flatMap(({ data, timings }) =>
    [...timings].flatMap(([name, timing]) =>
      timing instanceof Error ? [`${name} on ${data.name}: ${timing.message}`] : []
    )
  );
}

function speedTable(comparison: Comparison, group: string, results: Result[]): string {
  const ours = comparison.contenders[0].name;
  const names = [...results[0].timings.keys()];
  const rivals = names[0] === ours ? names.slice(1) : [];
  const speeds = new Map(names.map((name) => [name, speedsOf(comparison, results, name)]));
  const ratios = rivals.map((rival) => ratiosOver(comparison, results, rival));

  const rows = results.map(({ data, timings }, row) => [
    data.name,
    ...[...timings].map(([name, timing]) =>
      timing instanceof Error
        ? "**FAILED**"
        : `${figure(speeds.get(name)![row])} (${Math.round(timing.memory / MB)} MB)`
    ),
    ...ratios.map((column) => show(column[row], "x")),
  ]);
  if (rows.length > 1) {
    rows.push([
      "**Geometric mean**",
      ...[...speeds.values()].map((column) => show(geometricMean(column))),
      ...ratios.map((column) => show(geometricMean(column), "x")),
    ]);
  }
  return table([group, ...names, ...rivals.map((rival) => `vs ${rival}`)], rows);
}

function targetRows(comparison: Comparison, results: Result[], prefix: string): string[][] {
  const { timings } = results[0];
  if (!timings.has(comparison.contenders[0].name)) return [];
  return (comparison.targets ?? [])
    .filter(({ rival }) => timings.has(rival))
    .map(({ rival, ratio, everyCase }) => {
      const ratios = ratiosOver(comparison, results, rival);
      const measured = everyCase ? Math.min(...ratios) : geometricMean(ratios);
      return [
        `${prefix}${ratio}x ${rival}${everyCase ? " in every case" : ""}`,
        show(measured, "x"),
        verdict(measured >= ratio),
      ];
    });
}

/** A failure is NaN, which spreads to every mean and target that depends on it. */
function speedsOf({ unit }: Comparison, results: Result[], name: string): number[] {
  return results.map(({ input, timings }) => {
    const timing = timings.get(name)!;
    if (timing instanceof Error) return NaN;
    return (unit === "records/s" ? input.count : input.bytes / MB) / timing.seconds;
  });
}

function ratiosOver(comparison: Comparison, results: Result[], rival: string): number[] {
  const theirs = speedsOf(comparison, results, rival);
  return speedsOf(comparison, results, comparison.contenders[0].name)
    .map((speed, row) => speed / theirs[row]);
}

function show(value: number, suffix = ""): string {
  return Number.isNaN(value) ? "n/a" : figure(value) + suffix;
}
