import type { JsonTable } from "../inspect/findings.ts";
import { pathOf } from "../inspect/route.ts";
import { NEXT, type Tape } from "../json/scan/tape.ts";
import type { JsonToCsvOptions } from "../options/types.ts";
import type { RowSink } from "../rows/sink.ts";
import type { Layout } from "../shape/flatten/layout.ts";
import { warnOfUnmet } from "../shape/flatten/unmet.ts";
import { type Sightings, Survey } from "../shape/flatten/survey.ts";
import { dataPackage, fileNames } from "../shape/linked/data_package.ts";
import { linkedLayout, type Links, linksIn, withArraysAsCells } from "../shape/linked/links.ts";
import { asksForLinks, type LinkOptions } from "../shape/linked/options.ts";
import { type LinkedTable, linkedTables, tooManyTables } from "../shape/linked/schema.ts";
import { Splitter } from "../shape/linked/splitter.ts";
import type { Plan } from "../shape/plan.ts";
import { jsonSource } from "../streams/record_sources.ts";
import { recordTexts } from "../streams/record_texts.ts";
import { conflict } from "../text/option_check.ts";
import { Warnings } from "../text/warnings.ts";
import { drive, type Input, type Pass } from "./input.ts";
import { asNdjson, fieldsAt, type JsonInput } from "./json_input.ts";

type Options = JsonToCsvOptions & LinkOptions;
type Source = JsonInput<Options>;

/** A table of records, and the tables of the arrays in them. */
interface Family {
  readonly name: string;
  readonly sources: readonly Source[];
  links?: Links;
  sightings: Sightings;
}

/** Whether the options ask for linked tables. It throws for those that cannot go with them. */
export function isLinked(
  options: LinkOptions & { unwind?: unknown; header?: unknown; fileColumn?: string },
): boolean {
  const { tables, link, unwind, header, fileColumn } = options;
  if (!asksForLinks(options)) return false;
  const other = tables === "flat"
    ? link ? "link" : "parentColumns"
    : unwind
    ? "unwind"
    : Array.isArray(header)
    ? "header"
    : fileColumn && "fileColumn";
  if (other) throw conflict("An option cannot go with this kind of tables", "tables", other);
  return true;
}

/** All that JSON text holds, as linked tables. One pass finds the tables, and one more writes them. */
export class LinkedTables {
  readonly #families: Family[];
  /** Known once they are being read. */
  #tables: LinkedTable[] = [];

  private constructor(families: Family[]) {
    this.#families = families;
  }

  /** The records of all sources go into one table, which is `name` unless their place has a key. */
  static async survey(
    sources: readonly Source[],
    name: string,
    withOthers = true,
  ): Promise<LinkedTables> {
    const [first] = sources;
    const maps = [...new Set(sources.flatMap(({ plan }) => plan.options.maps ?? []))];
    const main = sources.map((source) =>
      unwrapped({ ...source, plan: { ...source.plan, options: { ...source.plan.options, maps } } })
    );
    const families = [
      { name: keyOf(first.chosen) ?? name, sources: main, sightings: [] },
      ...withOthers ? othersOf(sources) : [],
    ];
    for (const family of families) await surveyFamily(family);
    return new LinkedTables(families);
  }

  /** Asks for a sink for each table, by its unique name. It yields whenever one has to be drained. */
  async *read(
    open: (name: string, table: LinkedTable) => RowSink,
    warnings: Warnings,
  ): AsyncGenerator<void> {
    const families = this.#families.map(({ name, sources, links, sightings }) => {
      const plan = { ...sources[0].plan, warnings };
      const layout = linkedLayout(plan, links);
      const survey = new Survey(layout);
      survey.adopt(sightings);
      return { sources, plan, layout, tables: linkedTables(layout, survey.tags, name, plan) };
    });
    const all = this.#tables = families.flatMap(({ tables }) => tables);
    const { limits } = families[0].plan;
    if (all.length > limits.tables) throw tooManyTables(limits.tables);
    const names = fileNames(all.map(({ name }) => name));
    for (const { sources, plan, layout, tables } of families) {
      const splitter = new Splitter(
        layout,
        tables,
        tables.map((table) => open(names[all.indexOf(table)], table)),
        plan,
      );
      for await (const tape of tapesOf(sources, layout, warnings, { activity: "Converting" })) {
        for (const _ of splitter.add(tape)) yield;
        if (splitter.isDone) break;
      }
      if (sources === this.#families[0].sources) warnOfUnmet(layout, warnings);
    }
  }

  /** The descriptor of the tables that were read, given the paths of each one's files. */
  otherFiles(
    files: readonly (readonly string[])[],
    format: Parameters<typeof dataPackage>[2],
  ): Record<string, string> {
    return { "datapackage.json": dataPackage(this.#tables, files, format) };
  }
}

async function surveyFamily(family: Family): Promise<void> {
  const { plan } = family.sources[0];
  const { link, arrays, columns, limit = Infinity } = plan.options;
  async function survey(layout: Layout): Promise<Sightings> {
    const survey = new Survey(layout);
    let left = limit;
    for await (
      const tape of tapesOf(family.sources, layout, new Warnings(), {
        activity: "Finding the tables",
      })
    ) {
      let end = left === Infinity ? tape.complete : 0;
      for (; end < tape.complete && left > 0; left--) end = tape.entries[end + NEXT];
      survey.observe(tape, 0, end);
      if (left === 0) break;
    }
    return survey.toJSON();
  }
  const everything = linkedLayout(plan, undefined);
  family.sightings = await survey(everything);
  if (link !== undefined) return;
  const links = family.links = linksIn(family.sightings, everything)!;
  family.sightings = (arrays ?? columns) === undefined
    ? withArraysAsCells(family.sightings, links)
    : await survey(linkedLayout(plan, links));
}

async function* tapesOf(
  sources: readonly Source[],
  layout: Layout,
  warnings: Warnings,
  pass: Pass,
): AsyncGenerator<Tape> {
  for (const { input, plan } of sources) {
    yield* drive(input, pass, jsonSource(layout, { ...plan, warnings }).source);
  }
}

/** The keys of a map are read from the text, so records that options rewrite become text again. */
function unwrapped(source: Source): Source {
  const { input, plan } = source;
  const { transforms, extendedJson, typedJson, pairs, parseJson, select: _, exclude: _e, ...rest } =
    plan.options;
  if (!(transforms || extendedJson || typedJson || pairs || parseJson)) return source;
  const reading = {
    ...plan,
    warnings: new Warnings(),
    options: { ...plan.options, exclude: undefined },
  };
  const {
    context: _c,
    keyColumn: _k,
    fieldNames: _f,
    transpose: _t,
    where: _w,
    encoding: _n,
    ...shaping
  } = rest;
  return fromNdjson(
    { chunks: (pass) => asNdjson(drive(input, pass, recordTexts(reading))) },
    plan,
    { ...shaping, exclude: plan.options.exclude },
  );
}

function fromNdjson(input: Input, plan: Plan<Options>, options: Options): Source {
  return { input, plan: { ...plan, options: { ...options, input: "ndjson" } } };
}

/** The other lists of a wrapper, and a table of its own fields. */
function othersOf(sources: readonly Source[]): Family[] {
  const families = new Map<string, Family>();
  const add = (id: string, name: string, source: Source) =>
    families.set(id, {
      name,
      sources: [...families.get(id)?.sources ?? [], source],
      sightings: [],
    });
  for (const source of sources) {
    const { plan, chosen, tables = [] } = source;
    // The caller's paths lead into the main records. Those that hide something hold everywhere.
    const {
      encoding,
      lenient,
      badRows,
      exclude,
      formatters,
      keySeparator,
      exact,
      header,
      link,
      columns,
    } = plan.options;
    if (!chosen || link || columns) continue;
    const shared = { exclude, formatters, keySeparator, exact, header };
    const fields = chosen.leftOut.filter((route) => {
      const table = tables.find(({ place }) => pathOf(place) === pathOf(route));
      const options = { ...shared, encoding, lenient, badRows, ...table?.options };
      if (table) {
        add(
          pathOf(route),
          keyOf(table) ?? "records",
          unwrapped({ input: source.input, plan: { ...plan, options } }),
        );
      }
      return !table;
    });
    const input = { chunks: () => asNdjson(fieldsAt(source, fields)) };
    if (fields.length > 0) add("", "document", fromNdjson(input, plan, shared));
  }
  return [...families.values()];
}

function keyOf(table: JsonTable | undefined): string | undefined {
  return table?.place.findLast((step) => typeof step === "string");
}
