import { JsonReader } from "../../json/scan/reader.ts";
import { ENTRY_SIZE, KIND_BITS, TAG, type Tape } from "../../json/scan/tape.ts";
import type { Step } from "../../path/form.ts";
import { setOwn } from "../../path/own.ts";
import type { Chunk } from "../../text/decoder.ts";
import { DEFAULT_LIMITS } from "../../text/limits.ts";
import { Warnings } from "../../text/warnings.ts";
import type { Untyped } from "../common.ts";
import { IntegerKeepingReader } from "../integers.ts";
import { emits, MATCH, type Pattern, shapeOf, stagesOf } from "./pattern.ts";
import { Through } from "./through.ts";

/** Replaces a match, given the keys that lead to it. Null or undefined drops it. */
export type MapFunction = (value: Untyped, path: (string | number)[]) => unknown;

export class Parse extends Through {
  readonly #stages: ReturnType<typeof stagesOf>;
  readonly #map: MapFunction | undefined;
  readonly #emitsKey: boolean;
  readonly #emitsPath: boolean;
  readonly #values = new IntegerKeepingReader((digits) => digits);
  #reader: JsonReader | undefined;
  /** What stood beside the way: first the header, and once that is sent, the footer. */
  #bystanders: object | undefined;
  #event: "header" | "footer" = "header";

  constructor(pattern: Pattern | null | undefined, map: MapFunction | undefined) {
    super();
    const stages = this.#stages = stagesOf(pattern);
    this.#map = stages.length > 0 ? map : undefined;
    this.#emitsKey = emits(stages, "emitKey");
    this.#emitsPath = emits(stages, "emitPath");
  }

  protected convert(chunk: unknown): void {
    this.#read((this.#reader ??= this.#open()).write(chunk as Chunk));
  }

  protected finish(): void {
    if (this.#reader) this.#read(this.#reader.end());
    if (this.#bystanders) this.emit(this.#event, this.#bystanders);
  }

  /** Waits for the first chunk, by when it is known whether anybody wants more than the matches. */
  #open(): JsonReader {
    const hasAudience = this.listenerCount("header") + this.listenerCount("footer") > 0;
    const root = shapeOf(this.#stages, hasAudience);
    const reader = new JsonReader(root, { isStrict: true }, DEFAULT_LIMITS, new Warnings());
    if (hasAudience || this.#map || this.#emitsKey || this.#emitsPath) {
      reader.scanner.locations = [];
    }
    return reader;
  }

  #read(tapes: Iterable<Tape>): void {
    const { locations } = this.#reader!.scanner;
    for (const tape of tapes) {
      const values = this.#values.readAll(tape);
      for (let i = 0; i < values.length; i++) {
        const isMatch = tape.entries[i * ENTRY_SIZE + TAG] >> KIND_BITS === MATCH;
        if (isMatch) this.#match(values[i], locations?.[i]);
        else setOwn(this.#bystanders ??= {}, locations![i].at(-1)!, values[i]);
      }
    }
  }

  #match(found: unknown, location: Step[] | undefined): void {
    if (this.#bystanders && this.#event === "header") {
      this.emit("header", this.#bystanders);
      this.#bystanders = undefined;
      this.#event = "footer";
    }
    if (found === null) return;
    if (location === undefined) return this.queue(found);
    const path = location.slice(1);
    const value = this.#map ? this.#map(found, path) : found;
    if (value === null || value === undefined) return;
    if (!this.#emitsKey && !this.#emitsPath) return this.queue(value);
    const entry: { value: unknown; key?: Step; path?: Step[] } = { value };
    if (this.#emitsKey) entry.key = location.at(-1);
    if (this.#emitsPath) entry.path = path;
    this.queue(entry);
  }
}
