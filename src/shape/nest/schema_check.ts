/** Holds records to a caller's schema, and traces what is wrong with one back to its cells. */
import type { CsvRow } from "../../csv/read/csv_row.ts";
import { type Advice, type CellIssue, RowstreamError, show } from "../../text/error.ts";
import type { Plan } from "../plan.ts";
import type { Root, Slot } from "./nest.ts";
import type { SchemaIssue, StandardSchema } from "./standard_schema.ts";

export interface SchemaOptions {
  schema?: StandardSchema;
  badRows?: "error" | "skip" | "keep";
}

export class SchemaCheck {
  readonly #standard: StandardSchema["~standard"];
  readonly #plan: Plan<SchemaOptions>;

  constructor(plan: Plan<SchemaOptions>) {
    this.#plan = plan;
    this.#standard = plan.options.schema?.["~standard"]!;
    if (typeof this.#standard?.validate === "function") return;
    throw unusable("Give it a Standard Schema, such as one of Zod 3.24 or later");
  }

  /** What the schema makes of the record of `row`, or undefined if the row is skipped. */
  check(record: unknown, row: CsvRow, root: Root): { readonly value: unknown } | undefined {
    const verdict = this.#standard.validate(record);
    if ("then" in verdict) {
      verdict.then(undefined, () => {});
      throw unusable(
        "It is asynchronous, or one of its functions threw. Make such checks on the records that come out",
      );
    }
    if (!verdict.issues) return verdict;
    // Libraries list issues in orders of their own. `from`, because ArkType's list is a subclass.
    const issues = Array.from(verdict.issues, (issue) => trace(issue, row, root))
      .sort((a, b) => a.offset! - b.offset!);
    const { line, column, offset } = issues[0] ?? row.locate(0);
    const at = { line, column, offset, record: row.record, issues };
    const found = issues.slice(0, 3).map(describe).join("; ") || "The schema refuses the row";
    if (this.#plan.options.badRows !== "skip") {
      throw new RowstreamError("schema-mismatch", found, at, adviceFor(issues[0], row, root));
    }
    const { window, rowStart, rowEnd, rowLine } = row.reader.rows.scanner;
    // A blank line comes out only once the scanner has reached the row below it.
    const text = line! < rowLine ? "" : window.text(rowStart, rowEnd);
    this.#plan.warnings.send("bad-row", `Skipped the row. ${found}`, at, undefined, text);
  }
}

function trace({ message, path = [] }: SchemaIssue, row: CsvRow, root: Root): CellIssue {
  const keys = Array.from(path, (step) => String(typeof step === "object" ? step.key : step));
  const column = columnAt(keys, root);
  if (column < 0) {
    return { ...row.locate(0), ...keys.length > 0 && { columnName: keys.join(".") }, message };
  }
  return { ...row.locate(column), columnName: root.names[column], text: row.text(column), message };
}

/** The column that fills the value at `keys`, or holds it as JSON. -1 if no single one does. */
function columnAt(keys: string[], root: Root): number {
  let slot: Slot | undefined = root;
  for (const key of keys) {
    if (!slot?.children.length) break;
    const { isArray, children }: Slot = slot;
    slot = isArray ? children[+key] : children.find((child) => child.key === key);
  }
  return slot?.column ?? -1;
}

function describe({ columnName, text, message }: CellIssue): string {
  if (columnName === undefined) return message;
  return `Column ${show(columnName)}${text === undefined ? "" : ` has ${show(text)}`}: ${message}`;
}

function adviceFor(issue: CellIssue | undefined, row: CsvRow, { names }: Root): Advice {
  const column = issue?.text === undefined ? -1 : names.indexOf(issue.columnName!);
  const isTyped = row.reader.columns[column]?.isGiven === false &&
    /number|boolean/.test(row.cell(column).type);
  return (option) =>
    (isTyped ? `If the column is text, give it "string" in ${option("types")}. ` : "") +
    `Set ${option("badRows", "skip")} to get the other rows, and a warning for each such row`;
}

function unusable(reason: string): RowstreamError {
  return new RowstreamError("invalid-option", `Cannot use the schema. ${reason}`);
}
