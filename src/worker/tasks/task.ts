import type { RandomAccess } from "../../rows/random_access.ts";
import type { Wrapping } from "../content.ts";
import type { Workload } from "../footprint.ts";
import type { WarningLog } from "../headers.ts";
import type { Holding } from "../holding.ts";
import type { Meter } from "../meter.ts";
import type { Policy } from "../options.ts";
import type { Parameters } from "../parameters.ts";
import type { Bytes } from "../upload.ts";

/** What a task is given. */
export interface Surroundings {
  readonly parameters: Parameters;
  readonly policy: Policy;
  readonly wrapping: Wrapping;
  readonly holding: Holding;
  readonly meter: Meter;
  readonly warnings: WarningLog;
}

/** What one route makes of one body. Its constructor throws for a bad option. */
export interface Task {
  /** The options in effect. `open` adds its guesses. */
  readonly options: Workload;
  /** The bytes that types and columns are learnt from. */
  readonly lookahead: number;
  readonly contentType: string;
  /** The memory that the next steps work in, at most. `open` may change it. */
  workSize(textSize: number): number;
  /** Takes the body as it was sent, and makes the guesses. */
  open(body: RandomAccess, textSize: number): Promise<void>;
  /** Completes the header. */
  survey(): Promise<void>;
  /** The output. Only the first run warns. A piece is valid until the next is asked for. */
  write(isFirst: boolean): AsyncIterable<Uint8Array>;
  /** Lets go of the body. */
  close(): void;
}

/** A task that can also do without those steps, and convert a body as that comes. */
export interface StreamingTask extends Task {
  /** Settles the options, and so the memory. */
  prepareStream(): void;
  stream(body: Bytes): AsyncIterable<Uint8Array>;
}
