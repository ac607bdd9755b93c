import { setPath } from "../../path/dot/doc_path.ts";
import { isContainer, setOwn } from "../../path/own.ts";
import { uniqueNames } from "../../rows/unique_names.ts";
import { RowstreamError } from "../../text/error.ts";
import { Warnings } from "../../text/warnings.ts";
import { isBlank } from "../common.ts";

interface Target {
  readonly column: number;
  readonly name: string;
  /** Whether the name is one key as it stands. */
  readonly isPlain: boolean;
  /** Whether the header left it unnamed, as a delimiter at the end of each line does. */
  readonly isUnnamed: boolean;
  /** The earlier columns that lie inside this one, as `a.b` does in `a`. */
  readonly inner: Target[];
}

/** Makes documents of rows. Where two columns claim one place, no value is given up. */
export class DocumentBuilder {
  readonly #targets: Target[] = [];

  /** With `kept`, only the columns of those names are used. */
  constructor(names: readonly string[], kept: readonly string[] | null | undefined) {
    const byPrefix = new Map<string, Target[]>();
    for (const [column, name] of uniqueNames(names, false, new Warnings()).entries()) {
      if (kept && !kept.includes(names[column])) continue;
      const isUnnamed = names[column] === "";
      const inner = byPrefix.get(name) ?? [];
      const target = { column, name, isPlain: !name.includes("."), isUnnamed, inner: [...inner] };
      this.#targets.push(target);
      for (const { index } of name.matchAll(/(?<!\\)\./g)) {
        const prefix = name.slice(0, index);
        if (!byPrefix.get(prefix)?.push(target)) byPrefix.set(prefix, [target]);
      }
    }
  }

  /** `valueAt` gives the value of a column of the row. */
  build(valueAt: (column: number) => unknown): object {
    const document = {};
    for (const { column, name, isPlain, isUnnamed, inner } of this.#targets) {
      const value = valueAt(column);
      if (isUnnamed && isBlank(value)) continue;
      if (inner.length > 0 && !isContainer(value)) {
        const filled = inner.filter(({ column }) => !isBlank(valueAt(column)));
        if (filled.length > 0 && isBlank(value)) continue;
        for (const { name, column } of filled) setOwn(document, name, valueAt(column));
      }
      if (isPlain) setOwn(document, name, value);
      else setNested(document, name, value);
    }
    return document;
  }
}

/** A value whose place is taken by one that cannot hold it stays under its whole name. */
function setNested(document: object, name: string, value: unknown): void {
  try {
    setPath(document, name, value);
  } catch (error) {
    if (!(error instanceof RowstreamError)) throw error;
    if (!isBlank(value)) setOwn(document, name, value);
  }
}
