import type { CsvFormatOptions } from "../csv/write/options.ts";
import { BlockStore } from "../export/block_store.ts";
import { fromFileName } from "../export/formats.ts";
import { type Input, spooledInput } from "../export/input.ts";
import { asNdjson } from "../export/json_input.ts";
import { isLinked, LinkedTables } from "../export/linked_tables.ts";
import { untilAborted } from "../export/waiting.ts";
import type { Span } from "../json/scan/spans.ts";
import { resolveOptions } from "../options/resolve.ts";
import type { JsonToCsvOptions } from "../options/types.ts";
import type { RowSink } from "../rows/sink.ts";
import type { ChoiceOptions } from "../shape/choose.ts";
import type { Plan } from "../shape/plan.ts";
import { RowstreamError, show } from "../text/error.ts";
import { labelError, type OpenFile, openFiles, planFor } from "./files.ts";
import { json, JsonReading } from "./inputs/json.ts";
import { choosing, mergedRows } from "./merge.ts";
import type { ConvertOptions, OutputFormatName } from "./options.ts";
import { formatOfName, OUTPUTS } from "./outputs/mod.ts";
import type { OutputFormat, Tables, TextWriter } from "./outputs/output.ts";
import type { Reading, Run } from "./reading.ts";
import { CONVERT, GENERAL } from "./schema.ts";
import { type ConvertSource, type Opened, openInputs } from "./source.ts";

/** What a table has only once its rows are records. */
const FOR_RECORDS = [
  "where",
  "transforms",
  "unwind",
  "formatters",
  "sort",
  "pairs",
  "parseJson",
  "flatten",
] as const;
/** Those of them that have nothing to do in the rows of a table beside JSON. */
const FOR_NESTED: readonly string[] = ["unwind", "flatten", "sort"];
/** What records have been through by the time that they are text. */
const DONE_TO_RECORDS = { transforms: undefined, extendedJson: undefined, exclude: undefined };
/** What a reader undoes and a writer does. One value holds for both. */
const FOR_BOTH = ["exact", "formulas"];
/** What records have only once they are rows. */
const FOR_ROWS = [
  "columns",
  "rename",
  "unwind",
  "formatters",
  "sort",
  "flatten",
  "arrays",
  "nest",
  "fileColumn",
] as const;

/**
 * One conversion, in steps: `open` finds the tables, `survey` completes the header, and `write` makes
 * the output. `convert` runs them in turn. A command or a server can do more between them.
 */
export class Conversion {
  readonly plan: Plan<ConvertOptions>;
  readonly store: BlockStore;
  files: readonly OpenFile[] = [];
  /** The name of the output's format. */
  to: OutputFormatName = "csv";
  #opened: Opened | undefined;
  /** Takes the place of the files where their rows have to become records first. */
  #asRecords: JsonReading | undefined;
  #linked: LinkedTables | undefined;

  private constructor(options: ConvertOptions, store?: BlockStore) {
    this.plan = resolveOptions(options, CONVERT);
    this.store = store ?? new BlockStore(this.plan.limits.spoolSize, this.plan.options);
  }

  /** `source` may be a function that makes inputs of the caller's own. A server brings its `store`. */
  static async open(
    source: ConvertSource | ((store: BlockStore) => readonly Input[]),
    options: ConvertOptions,
    store?: BlockStore,
  ): Promise<Conversion> {
    const conversion = new Conversion(options, store);
    await conversion.guarded(conversion.#open(source));
    return conversion;
  }

  get output(): OutputFormat {
    return OUTPUTS[this.to];
  }

  /** Whether it makes linked tables. Those cannot be written without a survey. */
  get isLinked(): boolean {
    return isLinked(this.plan.options);
  }

  /** Whether it has a survey, and can be written without. A late key is then a `late-column` error. */
  get maySkipSurvey(): boolean {
    const [{ reading }, ...others] = this.files;
    return !this.isLinked && !this.#copiesRecords &&
      (this.#asRecords !== undefined || (others.length === 0 && reading.survey !== undefined));
  }

  /** Present if the rows are those of one file, just as its reader gives them. */
  get onlyReading(): Reading | undefined {
    const { columns, exclude, rename, fileColumn } = this.plan.options;
    const [{ reading, format }, ...others] = this.files;
    const isChanged = this.isLinked || this.#asRecords !== undefined || fileColumn !== undefined ||
      (format.isTable && (columns ?? exclude ?? rename) !== undefined);
    return others.length > 0 || isChanged ? undefined : reading;
  }

  /** Present if the output is text that is made of rows. */
  get textWriter(): TextWriter | undefined {
    return this.#copiesRecords ? undefined : this.output.textWriter?.(this.writerPlan());
  }

  /** Waits for a step until the signal aborts, and closes the conversion if that fails. */
  async guarded<T>(step: Promise<T>): Promise<T> {
    try {
      return await untilAborted(step, this.plan.options.signal);
    } catch (error) {
      await this.close(error);
      throw error;
    }
  }

  /** Reads the input for its keys. Without this, a key after the look-ahead is a `late-column` error. */
  async survey(): Promise<void> {
    if (!this.#copiesRecords) await this.surveyRows();
  }

  /**
   * The output. Unless `isLast`, it can be written again. A chunk is valid until the next. `store`
   * keeps the tables that wait for their turn in an archive.
   */
  write(run: Partial<Run> = {}, store: BlockStore = this.store): AsyncIterable<Uint8Array> {
    const whole = { warnings: this.plan.warnings, isLast: true, ...run };
    const plan = { ...this.writerPlan(), warnings: whole.warnings };
    if (this.isLinked && !this.output.hasParts) {
      const found = `Linked tables are several, and ${this.to} holds one`;
      throw new RowstreamError(
        "invalid-option",
        found,
        {},
        (option) => `Set ${option("to", "xlsx", "zip")}`,
      );
    }
    if (this.#copiesRecords) return this.output.writeRecords!(this.#records(whole), plan);
    return this.output.write(this.tables(whole), plan, store);
  }

  /** The rows, for a caller that has sinks of its own. It needs {@link surveyRows} first. */
  tables(run: Run): Tables {
    const linked = this.#linked;
    if (!linked) {
      return {
        read: (open) => this.#asRecords?.rows(open(), run) ?? this.#rows(open(), run, true),
      };
    }
    const format = {
      ...this.writerPlan().options as CsvFormatOptions,
      header: this.plan.options.header,
    };
    return {
      read: (open) => linked.read((name) => open(name), run.warnings),
      otherFiles: (files) => linked.otherFiles(files, format),
    };
  }

  /** The output, of tables that the caller has made of {@link tables}. */
  writeTables(tables: Tables): AsyncIterable<Uint8Array> {
    return this.output.write(tables, this.writerPlan(), this.store);
  }

  async surveyRows(): Promise<void> {
    const readings = this.#asRecords ? [this.#asRecords] : this.files.map(({ reading }) => reading);
    if (this.isLinked) {
      const { filename = "", name: given } = this.plan.options;
      const stem = (this.files[0].fileName ?? filename).replace(/\.\w+(\.gz)?$/, "");
      const name = given ?? fromFileName(stem).name;
      this.#linked ??= await LinkedTables.survey(
        readings.map((it) => (it as JsonReading).json),
        name ?? "records",
      );
      return;
    }
    for (const [i, reading] of readings.entries()) {
      await reading.survey?.(readings).catch((error) => {
        throw labelError(error, readings.length > 1 ? `In ${show(this.files[i].name)}: ` : "");
      });
    }
  }

  /** Ends the source if it was not read to its end, and discards what was spooled. */
  async close(reason?: unknown): Promise<void> {
    const opened = this.#opened;
    this.#opened = undefined;
    for (const source of opened && "inputs" in opened ? opened.inputs : [opened]) {
      source?.close?.(reason);
    }
    await this.store.discard();
  }

  async #open(source: ConvertSource | ((store: BlockStore) => readonly Input[])): Promise<void> {
    const { plan, store } = this;
    const { options } = plan;
    const named = options.to ?? outputOf(options.filename);
    this.#opened = typeof source === "function"
      ? { inputs: source(store) }
      : await openInputs(source, options, store);
    const files = this.files = await openFiles(this.#opened, plan, store);
    const isTable = files.every(({ format }) => format.isTable);
    this.to = named ??
      (this.isLinked
        ? "zip"
        : options.output === "ndjson"
        ? "ndjson"
        : isTable || options.output
        ? "json"
        : "csv");
    const hasPaths = options.columns?.some((it) =>
      typeof it !== "string" && Object.keys(it).some((key) => key !== "path" && key !== "title")
    );
    const needsText = this.isLinked &&
      files.some(({ reading }) => !(reading instanceof JsonReading));
    const forRecords = [
      ...FOR_RECORDS.filter((name) => options[name] !== undefined),
      ...hasPaths ? ["columns"] : [],
    ];
    if (!needsText && !isTable && files.some(({ format }) => format.isTable)) {
      const name = forRecords.find((name) => !FOR_NESTED.includes(name));
      if (name) throw notForBoth(name);
    }
    if (needsText || (isTable && forRecords.length > 0)) {
      const {
        auto: _,
        header: _h,
        lookahead: _l,
        encoding: _e,
        badRows: _b,
        table: _t,
        emptyRecords: _r,
        keyColumn: _k,
        ...shaping
      } = options;
      const own = planFor(json.schema, plan, {
        ...shaping,
        columns: this.#columns,
        ...!isTable && DONE_TO_RECORDS,
        ..."records" in this.#opened && { where: undefined },
        auto: false,
        input: "ndjson",
      });
      this.#asRecords = await JsonReading.open(
        spooledInput(this.#asNdjson(), store),
        own as Plan<JsonToCsvOptions>,
      );
    }
    this.#warnOfIdleOptions();
  }

  /** The choice among the columns of tables. The column of the file stays, as it does for JSON. */
  get #columns(): ConvertOptions["columns"] {
    const { columns, fileColumn } = this.plan.options;
    const isNamed = columns?.some((it) => (Object(it).path ?? it) === fileColumn);
    return columns && fileColumn !== undefined && !isNamed ? [fileColumn, ...columns] : columns;
  }

  /** The rows of the files. With `chooses`, a table's columns are chosen and its rows limited. */
  #rows(sink: RowSink, run: Run, chooses: boolean): AsyncIterable<void> {
    const { options } = this.plan;
    const { fileColumn } = options;
    const { files } = this;
    const choice = { ...options, columns: this.#columns } as ChoiceOptions;
    const hasTable = files.some(({ format }) => format.isTable);
    const into = chooses && hasTable ? choosing(sink, choice, run.warnings) : sink;
    if (files.length === 1 && fileColumn === undefined) return files[0].reading.rows(into, run);
    return mergedRows(files, into, chooses ? options : { fileColumn }, run);
  }

  async *#records(run: Run): AsyncGenerator<Iterable<Span>> {
    for (const { reading, name } of this.files) {
      try {
        yield* reading.records!(run);
      } catch (error) {
        throw labelError(error, this.files.length > 1 ? `In ${show(name)}: ` : "");
      }
    }
  }

  #asNdjson(): AsyncIterable<Uint8Array> {
    const { ndjson } = OUTPUTS;
    const run = { warnings: this.plan.warnings, isLast: true };
    if (this.files.every(({ reading }) => reading.records)) return asNdjson(this.#records(run));
    return ndjson.write(
      { read: (open) => this.#rows(open(), run, false) },
      planFor(ndjson.schema, this.plan),
      this.store,
    );
  }

  get #copiesRecords(): boolean {
    const { options } = this.plan;
    return this.output.writeRecords !== undefined && !this.isLinked &&
      this.files.every(({ reading }) => reading.records) &&
      options.output !== "object" && options.output !== "columns" &&
      (options.limit === undefined || this.files.length === 1) &&
      FOR_ROWS.every((name) => options[name] === undefined);
  }

  /** The plan of the output. A name that a reader has too is the reader's, if it describes that reader's text. */
  writerPlan(): Plan<ConvertOptions> {
    const { options } = this.plan;
    const isReaders = (name: string) =>
      name === "keyColumn"
        ? options.output !== "object"
        : !FOR_BOTH.includes(name) && name in GENERAL.write.fields &&
          this.files.some(({ format }) => format.isTable && name in format.schema);
    const own: ConvertOptions = Object.fromEntries(
      Object.entries(options).filter(([name]) => !isReaders(name)),
    );
    if (Array.isArray(own.keyColumn)) own.keyColumn = own.keyColumn[0];
    if (Array.isArray(own.nullText)) own.nullText = own.nullText.join(",");
    own.name ??= options.filename && fromFileName(options.filename).name;
    return planFor(this.output.schema, this.plan, { ...own, ...options.write });
  }

  #warnOfIdleOptions(): void {
    const schemas = [
      GENERAL,
      this.output.schema,
      this.#asRecords ? json.schema : {},
      ...this.files.map(({ format }) => format.schema),
    ];
    const everywhere = [
      "auto",
      "limits",
      "onWarning",
      "columns",
      "exclude",
      "rename",
      "limit",
      "output",
    ];
    for (const name of Object.keys(this.plan.options)) {
      if (everywhere.includes(name) || schemas.some((schema) => name in schema)) continue;
      const found = `An option has no meaning from ${this.files[0].formatName} to ${this.to}`;
      this.plan.warnings.send("no-match", found, {}, (option) => `Leave out ${option(name)}`);
    }
  }
}

function notForBoth(name: string): RowstreamError {
  return new RowstreamError(
    "invalid-option",
    "Some files are tables and some are JSON, and an option would reach only the JSON",
    {},
    (option) => `Convert the tables to JSON first, or leave out ${option(name)}`,
  );
}

function outputOf(filename: string | undefined): OutputFormatName | undefined {
  const format = filename === undefined ? undefined : formatOfName(filename);
  if (format || !filename || !/\.\w+$/.test(filename)) return format;
  throw new RowstreamError(
    "invalid-option",
    `The extension of ${show(filename)} is none that can be written`,
    {},
    (option) => `Change it, or set ${option("to", ...Object.keys(OUTPUTS))}`,
  );
}
