import { isContainer } from "../../path/own.ts";
import { RowstreamError, show } from "../../text/error.ts";
import { Warnings } from "../../text/warnings.ts";
import { fieldReader, isNested } from "./field_path.ts";
import type { FieldInfo, ParserOptions } from "./options.ts";
import { type Rules, rulesFor, type Version } from "./rules.ts";

interface Field {
  readonly label: string;
  readonly read: (row: unknown) => unknown;
  readonly fallback: unknown;
  readonly nullIsMissing: boolean;
  readonly isQuoted: boolean;
}

/** How many keys without a column are named before the warnings stop. */
const MAX_WARNINGS = 20;

/** Records in, lines out: what all of json2csv's parsers have in common. */
export class Table {
  readonly version: Version;
  readonly bom: string;
  readonly eol: string;
  readonly hasHeader: boolean;
  readonly #options: ParserOptions;
  readonly #rules: Rules;
  readonly #delimiter: string;
  readonly #warnings: Warnings;
  #fields: Field[] | undefined;
  /** The keys that became columns, and a set of those and of the ones that were warned of. */
  #found: { keys: string[]; known: Set<string> } | undefined;

  constructor(options: ParserOptions | null | undefined, usual: Version) {
    this.#options = options = { ...options };
    this.#rules = rulesFor(options, usual);
    this.version = this.#rules.version;
    this.bom = options.withBOM ? "\ufeff" : "";
    this.eol = options.eol || "\n";
    this.hasHeader = options.header !== false;
    this.#delimiter = options.delimiter || ",";
    this.#warnings = new Warnings(options.onWarning ?? (({ message }) => console.warn(message)));
    this.#fields = options.fields ? options.fields.map((info) => this.#field(info)) : undefined;
  }

  get hasFields(): boolean {
    return this.#fields !== undefined;
  }

  get hasTransforms(): boolean {
    return this.#rules.transforms.length > 0;
  }

  /** What the transforms make of a record. */
  rowsOf(record: unknown): unknown[] {
    let rows = [record];
    for (const transform of this.#rules.transforms) {
      const next = [];
      for (const row of rows) {
        const result = transform(row);
        if (!Array.isArray(result)) next.push(result);
        else for (const item of result) next.push(item);
      }
      rows = next;
    }
    return rows;
  }

  /** Makes the keys of these rows the columns. */
  findFields(rows: readonly unknown[]): void {
    const known = new Set<string>();
    let previous: string[] = [];
    for (const row of rows) {
      const keys = Object.keys(row ?? {});
      for (let i = 0; i < keys.length; i++) if (keys[i] !== previous[i]) known.add(keys[i]);
      previous = keys;
    }
    this.#found = { keys: [...known], known };
    this.#fields = this.#found.keys.map((key) => this.#field(key));
  }

  /** The original drops in silence a key that comes after the columns were found. */
  warnOfLateKeys(row: unknown): void {
    if (this.#found === undefined || !isContainer(row)) return;
    const { keys, known } = this.#found;
    let i = 0;
    for (const key in row) {
      if (key === keys[i++] || known.has(key) || known.size >= keys.length + MAX_WARNINGS) continue;
      if (!Object.hasOwn(row, key) || row[key] === undefined) continue;
      known.add(key);
      this.#warnings.send(
        "late-column",
        `Key ${show(key)} is left out of the CSV, because it came after the columns were chosen`,
        {},
        (option) => `Name the columns in ${option("fields")}`,
      );
    }
  }

  header(): string {
    return this.#fields!.map(({ label }) => this.#rules.title(label)).join(this.#delimiter);
  }

  /** The line for a row, unless it is empty and such rows are left out. */
  line(row: unknown): string | undefined {
    if (!row) return undefined;
    const fields = this.#fields!;
    const { cell: format, blank } = this.#rules;
    let isKept = Boolean(this.#options.includeEmptyRows);
    const cells = new Array<string | undefined>(fields.length);
    for (let i = 0; i < fields.length; i++) {
      const field = fields[i];
      let value = field.read(row);
      if (value === undefined || (value === null && field.nullIsMissing)) value = field.fallback;
      cells[i] = format(value, field.isQuoted);
      isKept ||= cells[i] !== blank;
    }
    return isKept ? cells.join(this.#delimiter) : undefined;
  }

  #field(info: FieldInfo): Field {
    const given = typeof info === "string" ? { value: info } : info;
    const value = given?.value;
    if (typeof value !== "string" && typeof value !== "function") {
      const found = `Invalid field info option. ${JSON.stringify(info)}`;
      throw new RowstreamError("invalid-option", found);
    }
    const isPath = typeof value === "string";
    const label = given.label || (isPath ? value : value.name);
    const fallback = "default" in given ? given.default : this.#options.defaultValue;
    const described = { label, default: fallback };
    return {
      label,
      read: isPath ? fieldReader(value) : (row) => value(row, described),
      fallback,
      nullIsMissing: this.version === 4 && !(isPath && isNested(value)),
      isQuoted: given.stringify === undefined || Boolean(given.stringify),
    };
  }
}

/** The refusal for input that gives no columns, in the original's words. */
export function noFields(problem: "empty" | "not objects", version: Version): RowstreamError {
  const found = problem === "empty" || version === 4
    ? "Data should not be empty"
    : "Data items should be objects";
  return new RowstreamError("invalid-value", `${found} or the "fields" option should be included`);
}
