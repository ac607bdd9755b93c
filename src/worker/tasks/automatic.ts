import { Conversion } from "../../convert/conversion.ts";
import { inspectConversion } from "../../convert/inspect.ts";
import type { ConvertOptions } from "../../convert/options.ts";
import { formatOfName, OUTPUTS } from "../../convert/outputs/mod.ts";
import { CONVERT } from "../../convert/schema.ts";
import { isGzip } from "../../export/gunzip.ts";
import { type Input, randomInput } from "../../export/input.ts";
import { isLinked } from "../../export/linked_tables.ts";
import { resolveOptions, STREAMING } from "../../options/resolve.ts";
import type { RandomAccess } from "../../rows/random_access.ts";
import { encode } from "../../text/bytes.ts";
import { type Warning, Warnings } from "../../text/warnings.ts";
import { isZip, openContent } from "../content.ts";
import {
  archiveSize,
  typingSize,
  withSafeRecords,
  withSafeTables,
  workbookSize,
  type Workload,
  workSize,
} from "../footprint.ts";
import { MEDIA_TYPES } from "../headers.ts";
import { Problem } from "../problem.ts";
import type { Surroundings, Task } from "./task.ts";

interface Unwrapped {
  readonly input: Input;
  readonly charset?: string;
  /** The size of the file, unless it is compressed. */
  readonly plainSize?: number;
}

/** `/convert`. */
export class ConvertTask implements Task {
  options: Workload;
  protected conversion: Conversion | undefined;
  readonly #around: Surroundings;

  constructor(around: Surroundings) {
    const { options, filename } = around.parameters;
    this.#around = around;
    this.options = { ...options, ...filename !== undefined && { filename } };
    isLinked(resolveOptions(this.options as ConvertOptions, CONVERT).options);
  }

  get lookahead(): number {
    return this.options.lookahead ?? STREAMING;
  }

  get contentType(): string {
    return this.conversion!.output.contentType;
  }

  /** Until the format is known, it is reckoned as a workbook, whose strings `open` reads. */
  workSize(textSize: number): number {
    const { options, conversion } = this;
    const { formatName = "xlsx", format } = conversion?.files[0] ?? {};
    const reading = formatName === "xlsx"
      ? workbookSize(options, textSize)
      : format?.isTable
      ? typingSize(textSize)
      : 0;
    const writing = this.#archived > 0 ? archiveSize(this.#archived, textSize) : 0;
    return workSize(options, textSize) + reading + writing;
  }

  /** The most tables that go into an archive. */
  get #archived(): number {
    const options = this.options as ConvertOptions;
    if (isLinked(options)) return this.options.limits.tables;
    const to = options.to ?? formatOfName(options.filename ?? "");
    return to && OUTPUTS[to].hasParts ? 1 : 0;
  }

  async open(body: RandomAccess, textSize: number): Promise<void> {
    const { holding, policy, warnings } = this.#around;
    const { input, charset, plainSize = textSize } = await this.#unwrap(body);
    this.options = withSafeTables(this.options, policy.memory, plainSize);
    const given = { ...charset && { encoding: charset }, ...this.options };
    let isHeard = true;
    const onWarning = (warning: Warning) => isHeard && warnings.add(warning);
    const open = ({ limits }: Workload) =>
      Conversion.open(() => [input], { ...given, limits, onWarning }, holding.store());

    this.conversion = await open(given);
    const guesses = this.conversion.files[0].reading.table.options;
    this.options = withSafeRecords({ ...guesses, ...given }, policy.memory);
    if (this.options.limits === given.limits) return;
    // The guesses call for lower limits. They have been warned of already.
    await this.conversion.close();
    isHeard = false;
    this.conversion = await open(this.options);
    isHeard = true;
  }

  survey(): Promise<void> {
    return this.conversion!.survey();
  }

  async *write(isFirst: boolean): AsyncGenerator<Uint8Array> {
    const store = this.#around.holding.store();
    const run = { isLast: false, ...!isFirst && { warnings: new Warnings() } };
    yield* this.conversion!.write(run, store);
    await store.discard();
  }

  close(): void {
    this.conversion = undefined;
  }

  /** The file in the body. Unless it is in gzip it is read in place, as a workbook has to be. */
  async #unwrap(body: RandomAccess): Promise<Unwrapped> {
    const { wrapping, policy, meter, warnings } = this.#around;
    const read = (heard = new Warnings()) =>
      openContent(body.read(0, body.size), wrapping, policy.maxBodySize, heard);
    const content = await read(new Warnings(warnings.add));
    const { charset, name, start } = content;
    let size = 0;
    let isWorkbook = false;
    for await (const chunk of meter.input(content.chunks)) {
      if (size === 0 && isGzip(chunk)) throw nestedGzip();
      isWorkbook ||= size === 0 && isZip(chunk);
      size += chunk.length;
      // Only reading a form to its end shows where its file ends.
      if (!wrapping.isForm) break;
    }
    if (content.isInflated()) {
      const chunks = async function* () {
        yield* meter.input((await read()).chunks);
      };
      return { input: { name, chunks }, charset };
    }
    const file: RandomAccess = {
      size: wrapping.isForm ? size : body.size,
      read: (from, to) =>
        meter.input(body.read(start + from, start + Math.min(to, file.size)), from),
    };
    return {
      input: randomInput(file, name),
      charset,
      plainSize: isWorkbook ? undefined : file.size,
    };
  }
}

/** `/inspect`. */
export class InspectTask extends ConvertTask {
  #findings: Uint8Array | undefined;

  override get contentType(): string {
    return MEDIA_TYPES.array;
  }

  override async survey(): Promise<void> {
    const inspection = await inspectConversion(this.conversion!);
    this.#findings = encode(`${JSON.stringify(inspection)}\n`);
  }

  override async *write(): AsyncGenerator<Uint8Array> {
    yield this.#findings!;
  }
}

/** `convert` would inflate it, past the bounds of the service. */
function nestedGzip(): Problem {
  const detail = "The gzip data holds more gzip data. Compress the file once";
  return new Problem(400, "invalid-encoding", detail);
}
