import { toIsoDate } from "../../csv/date_text.ts";
import { type CellParser, type ColumnType, givenType } from "../../csv/read/options.ts";
import { writeCompact } from "../../json/scan/spans.ts";
import { JsonValidator } from "../../json/scan/validator.ts";
import { stringifyJson } from "../../json/write/stringify.ts";
import { Cell } from "../../rows/cell.ts";
import { splitAmount, toJsonNumber } from "../../rows/regions/amounts.ts";
import { Row } from "../../rows/row.ts";
import type { Plan } from "../../shape/plan.ts";
import { isDate } from "../../text/builtins.ts";
import { type Advice, type Position, show } from "../../text/error.ts";
import type { WarningCode } from "../../text/warnings.ts";
import { columnName } from "../cell_names.ts";
import type { SheetOptions } from "./options.ts";
import { STORED, type StoredRow } from "./stored_row.ts";

const { blank: BLANK, error: ERROR, uncalculated: UNCALCULATED } = STORED;
const TRUTHS = /^(?:(true|yes|1)|false|no|0)$/i;

/** The current row of a table. A cell has the type that the sheet gives it, unless an option says otherwise. */
export class SheetRow extends Row {
  record = 0;
  readonly count: number;
  /** Whether the row is one that the sheet leaves out, for having no cell. */
  isGap = false;
  readonly #stored: StoredRow;
  readonly #columns: readonly number[];
  readonly #names: readonly string[];
  readonly #plan: Plan<SheetOptions>;
  readonly #types: readonly (ColumnType | CellParser)[];
  readonly #nullTexts: ReadonlySet<string>;
  /** Whether no option changes any cell. */
  readonly #isAsStored: boolean;
  readonly #validator: JsonValidator;
  readonly #cell = new Cell();
  /** The first currency that each column had. An amount in another stays text. */
  readonly #currencies: string[] = [];

  constructor(
    stored: StoredRow,
    columns: readonly number[],
    names: readonly string[],
    plan: Plan<SheetOptions>,
  ) {
    super();
    const { options } = this.#plan = plan;
    this.#stored = stored;
    this.#columns = columns;
    this.#names = names;
    this.count = columns.length;
    this.#types = names.map((name) => givenType(options, name));
    this.#nullTexts = new Set([options.nullText ?? []].flat());
    this.#isAsStored =
      [options.types, options.nullText, options.empty].every((it) => it === undefined) &&
      !options.trim;
    this.#validator = new JsonValidator(plan.limits);
  }

  override get omits(): boolean {
    return this.#plan.options.empty === "omit" ||
      this.#types.some((type) => typeof type === "function");
  }

  cell(column: number): Cell {
    const kind = this.#kind(column);
    const stored = kind === BLANK
      ? this.#cell.setText("null")
      : this.#stored.cell(this.#columns[column]);
    const cell = this.#isAsStored ? stored : this.#applyOptions(stored, column);
    if (kind === ERROR && cell.type === "string") {
      const text = cell.text();
      const advice: Advice = (option) => `Set ${option("nullText", text)} if that means nothing`;
      this.#warn(
        "mixed-types",
        "error",
        column,
        `has the error ${show(text)}, which stays text`,
        advice,
      );
    } else if (kind === UNCALCULATED) {
      const advice = () => "Open the workbook in a spreadsheet program, and save it again";
      this.#warn(
        "formula",
        "no-value",
        column,
        "has a formula without a stored value, and is empty",
        advice,
      );
    }
    return cell;
  }

  override isEmpty(column: number): boolean {
    return this.#kind(column) === BLANK || this.#kind(column) === UNCALCULATED;
  }

  override text(column: number): string {
    return this.isEmpty(column) ? "" : this.#stored.cell(this.#columns[column]).text();
  }

  override locate(_column: number): Position {
    return { ...!this.isGap && { line: this.#stored.number }, record: this.record };
  }

  #kind(column: number): number {
    return this.isGap || column >= this.count ? BLANK : this.#stored.kinds[this.#columns[column]];
  }

  #applyOptions(stored: Cell, column: number): Cell {
    const cell = this.#cell;
    const type = this.#types[column] ?? "auto";
    const { trim, empty = type === "string" ? "string" : "null" } = this.#plan.options;
    const text = trim ? stored.text().trim() : stored.text();
    if (text !== "" && this.#nullTexts.has(text.trim())) return cell.setText("null");
    if (typeof type === "function") {
      return this.#fromValue(type(text, this.#names[column], this.record - 1));
    }
    if (text === "") return cell.setText(empty === "omit" ? "missing" : empty);
    if (type === "auto" || type === stored.type) return cell.setText(stored.type, text);
    if (type === "string") return cell.setText("string", text);
    if (type === "json" && this.#validator.accepts(stored)) {
      writeCompact(stored.source, stored.start, stored.end, cell.buffer());
      return cell.setJson(cell.setWritten("json").text());
    }
    const value = type !== "json" && this.#convert(text.trim(), type, column);
    if (value) return cell.setText(type, value);
    const advice: Advice = (option) =>
      `Set ${option("nullText", text)} if that means nothing, or set ${option("types")}`;
    this.#warn(
      "mixed-types",
      "misfit",
      column,
      `has ${show(text)}, which is no ${type} and stays as it is`,
      advice,
    );
    return cell.setText(stored.type, text);
  }

  /** The text of a value of the type, if `text` stands for one. */
  #convert(text: string, type: "number" | "boolean" | "date", column: number): string | undefined {
    const { decimal = ".", dateOrder } = this.#plan.options;
    if (type === "date") return toIsoDate(text, dateOrder);
    if (type === "boolean") return TRUTHS.test(text) ? String(!!TRUTHS.exec(text)![1]) : undefined;
    const amount = splitAmount(text);
    const isOther = amount?.currency &&
      amount.currency !== (this.#currencies[column] ??= amount.currency);
    return amount && !isOther ? toJsonNumber(amount, decimal) : undefined;
  }

  #fromValue(value: unknown): Cell {
    if (value === undefined) return this.#cell.setText("missing");
    const json = stringifyJson(value, this.#plan.limits.depth, "", { record: this.record });
    const cell = this.#cell.setJson(json);
    if (cell.type === "string" && isDate(value)) cell.type = "date";
    return cell;
  }

  #warn(code: WarningCode, kind: string, column: number, what: string, advice: Advice): void {
    const { warnings } = this.#plan;
    if (!warnings.isNew(code, `${kind} ${column}`)) return;
    const name = this.#names[column];
    const cell = `${columnName(this.#columns[column])}${this.#stored.number}`;
    const found = `Cell ${cell} in column ${show(name)} ${what}`;
    warnings.sendForColumn(code, kind, name, found, { record: this.record }, advice);
  }
}
