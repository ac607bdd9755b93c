/** What the page and its Web Worker tell each other. */
import type { Direction, Source } from "./source.ts";

export type { Direction };

/** An option as the form has it: its name, and its value as text. */
export type Entry = [name: string, text: string];

export interface Job {
  readonly source: Source;
  readonly direction: Direction;
  readonly entries: Entry[];
}

export interface Cell {
  readonly type: "string" | "number" | "boolean" | "json" | "null" | "missing";
  readonly text: string;
}

/** The start of the output. */
export interface Preview {
  readonly columnCount: number;
  readonly names: string[];
  readonly rows: Cell[][];
  readonly text: string;
  readonly isTextCut: boolean;
}

/** The lines up to a fault. The last is split where the fault is. */
export interface Excerpt {
  readonly line: number;
  readonly previous: string[];
  readonly before: string;
  readonly after: string;
}

/** An error or a warning, with the options that it names and the values that it proposes. */
export interface Notice {
  readonly message: string;
  readonly remedies: { name: string; text?: string }[];
  readonly line?: number;
  readonly column?: number;
}

export interface Result {
  readonly output: Blob;
  readonly rowCount: number;
  /** Whether a key came after the look-ahead, which a plain stream would refuse. */
  readonly hadLateColumn: boolean;
}

export type Report =
  | { type: "detected"; facts: string[] }
  | { type: "progress"; activity: string; fraction: number }
  | { type: "preview"; preview: Preview }
  | { type: "warnings"; notices: Notice[]; count: number }
  | { type: "done"; result: Result }
  | { type: "failed"; notice: Notice; excerpt?: Excerpt };
