/** Opens each file of a source with the reader of its format, and the options that are that reader's. */
import type { BlockStore } from "../export/block_store.ts";
import type { Input } from "../export/input.ts";
import { resolveOptions } from "../options/resolve.ts";
import { JSON_RECORDS, TABLE } from "../options/schemas.ts";
import type { TableOptions } from "../shape/flatten/options.ts";
import type { Plan } from "../shape/plan.ts";
import { RowstreamError, show, wordingOf } from "../text/error.ts";
import type { Schema } from "../text/option_check.ts";
import { Warnings } from "../text/warnings.ts";
import { warnOfJsonInText } from "./inputs/json.ts";
import { INPUTS } from "./inputs/mod.ts";
import { passing, RecordsReading } from "./inputs/records.ts";
import type { Merged } from "./merge.ts";
import type { ConvertOptions, InputFormatName } from "./options.ts";
import type { InputFormat, Reading } from "./reading.ts";
import { type Opened, prepare } from "./source.ts";

export interface OpenFile extends Merged {
  readonly formatName: InputFormatName;
  readonly format: Pick<InputFormat, "schema" | "isTable">;
  /** Unlike `name`, only if the source gave one. */
  readonly fileName?: string;
  /** The first 64 KiB, unzipped. Only the first file keeps them. */
  readonly head?: Uint8Array;
  /** Opens it again with other options. Records cannot be. */
  reopen?(plan: Plan<ConvertOptions>): Promise<Reading>;
}

/** A plan with only those options that a reader or writer has, checked against its own schema. */
export function planFor(
  schema: Schema,
  plan: Plan<ConvertOptions>,
  options = plan.options,
): Plan<ConvertOptions> {
  const own = Object.entries(options).filter(([name]) => Object.hasOwn(schema, name));
  return { ...plan, options: resolveOptions(Object.fromEntries(own), schema).options };
}

export async function openFiles(
  opened: Opened,
  plan: Plan<ConvertOptions>,
  store: BlockStore,
): Promise<OpenFile[]> {
  if ("records" in opened) {
    const { where } = plan.options;
    const reading = new RecordsReading(
      where === undefined ? opened.records : passing(opened.records, where, plan),
      planFor(TABLE, plan) as Plan<TableOptions>,
      store,
    );
    const format = { schema: { ...TABLE, where: JSON_RECORDS.where }, isTable: false };
    return [{ reading, format, formatName: "records", name: "", within: (run, rows) => rows(run) }];
  }
  const found = [];
  for (const [i, input] of opened.inputs.entries()) {
    const name = input.name ?? `file ${i + 1}`;
    const label = opened.inputs.length > 1 ? `In ${show(name)}: ` : "";
    const labelled = { ...plan, warnings: labelWarnings(plan.warnings, label) };
    const file = await recognise(input, labelled, store).catch((error) => {
      throw labelError(error, label);
    });
    found.push({ ...file, head: i === 0 ? file.head : undefined, name, label, labelled });
  }
  const hasTable = found.some(({ format }) => format.isTable);
  const files = [];
  for (const { input, label, labelled, ...file } of found) {
    const reopen = (plan: Plan<ConvertOptions>) =>
      file.format.open(input, readerPlan(file.format, plan, hasTable), store);
    let reading: Reading;
    try {
      reading = await reopen(labelled);
    } catch (error) {
      throw labelError(error, label);
    }
    const within: Merged["within"] = async function* (run, rows) {
      try {
        yield* rows({ ...run, warnings: labelWarnings(run.warnings, label) });
      } catch (error) {
        throw labelError(error, label);
      }
    };
    files.push(
      {
        ...file,
        reading,
        reopen,
        within: label ? within : (run, rows) => rows(run),
      } satisfies OpenFile,
    );
  }
  return files;
}

async function recognise(given: Input, plan: Plan<ConvertOptions>, store: BlockStore): Promise<
  Pick<OpenFile, "formatName" | "fileName" | "head"> & { input: Input; format: InputFormat }
> {
  const { input, head } = await prepare(given, plan.options, store);
  const { from = Object.keys(INPUTS).find((name) => INPUTS[name].recognises(head))! } =
    plan.options;
  const format = INPUTS[from];
  if (format === undefined) {
    const advice = (option: (name: string) => string) => `Leave out ${option("from")}`;
    throw new RowstreamError("invalid-option", "The source is a file, not records", {}, advice);
  }
  if (from === "csv" && plan.options.from === undefined) warnOfJsonInText(head, plan.warnings);
  return { input, format, fileName: given.name, head, formatName: from as InputFormatName };
}

/** Leaves out what is done later, to the rows of all files. */
function readerPlan(
  { schema, isTable }: InputFormat,
  plan: Plan<ConvertOptions>,
  hasTable: boolean,
): Plan<ConvertOptions> {
  const options = { ...plan.options };
  if (hasTable) options.columns = options.rename = undefined;
  if (isTable) options.exclude = undefined;
  // A limit counts the rows that are left after a filter.
  if (isTable && (options.where ?? options.transforms)) options.limit = undefined;
  const own = planFor(schema, plan, options);
  // A table that was written with `exact` needs no guess.
  const auto = !(isTable && own.options.exact);
  return { ...own, options: { auto, ...own.options } };
}

function labelWarnings(warnings: Warnings, label: string): Warnings {
  return !label ? warnings : new Warnings((warning) => {
    const { found, at, advice } = wordingOf(warning);
    warnings.send(warning.code, label + found, at, advice, warning.text);
  });
}

export function labelError(error: unknown, label: string): unknown {
  if (!label || !(error instanceof RowstreamError)) return error;
  const { found, at, advice } = wordingOf(error);
  return new RowstreamError(error.code, label + found, at, advice);
}
