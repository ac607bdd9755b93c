import {
  EMPTY_OBJECT,
  ENTRY_SIZE,
  NEXT,
  OBJECT,
  START,
  TAG,
  type Tape,
} from "../../json/scan/tape.ts";
import { type Advice, RowstreamError, show } from "../../text/error.ts";
import type { Field, Layout } from "./layout.ts";
import type { TableOptions } from "./options.ts";

/** Throws if the record at an entry, with this number, is not acceptable. */
export type RecordCheck = (tape: Tape, entry: number, record: number) => void;

/** The check that `exact` and `sameKeys` call for, if either is set. */
export function recordCheck(layout: Layout, options: TableOptions): RecordCheck | undefined {
  const { exact, sameKeys } = options;
  if (!exact && !sameKeys) return undefined;
  let expected: Set<Field> | undefined;

  return (tape, record, number) => {
    const { entries } = tape;
    const refuse = (code: "invalid-value" | "schema-mismatch", found: string, advice: Advice) => {
      const at = { ...tape.locate?.(entries[record + START]), record: number };
      return new RowstreamError(code, `Record ${number} ${found}`, at, advice);
    };
    if (exact && tape.kind(record) !== OBJECT && tape.kind(record) !== EMPTY_OBJECT) {
      throw refuse(
        "invalid-value",
        "is not an object",
        (option) => `${option("exact")} needs objects`,
      );
    }
    if (!sameKeys) return;
    const fields = new Set<Field>();
    for (let entry = record + ENTRY_SIZE; entry < entries[record + NEXT]; entry += ENTRY_SIZE) {
      const field = layout.fieldOf(entries[entry + TAG]);
      if (!field.isInJoin) fields.add(field);
    }
    expected ??= fields;
    const extra = [...fields].find((field) => !expected!.has(field));
    const lacking = [...expected].find((field) => !fields.has(field));
    if (!extra && !lacking) return;
    const found = extra
      ? `has the key ${show(extra.name)}, which the first record lacks`
      : `lacks the key ${show(lacking!.name)}, which the first record has`;
    throw refuse(
      "schema-mismatch",
      found,
      (option) => `Leave out ${option("sameKeys")} to allow that`,
    );
  };
}
