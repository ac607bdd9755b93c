/** The two classes of `@json2csv/whatwg`. */
import { RowstreamError } from "../../text/error.ts";
import type { Untyped } from "../common.ts";
import { Conversion } from "./conversion.ts";
import type { ParserOptions, StreamParserOptions } from "./options.ts";

/** A stream of CSV that can also be awaited whole. */
export interface AwaitableReadableStream extends ReadableStream<string> {
  /** Reads the stream to its end, and gives all of the CSV. */
  promise(): Promise<string>;
}

/** Gets an event whose `detail` is the header, a line, or a piece of output. */
export type CsvEventListener =
  | ((event: CustomEvent<string>) => void)
  | { handleEvent(event: CustomEvent<string>): void }
  | null;

/** JSON text or records in, CSV out. It sends `header`, `line` and `data` events. */
export class CsvTransformStream<Raw = Untyped, T = Raw>
  extends TransformStream<Uint8Array | string | Raw, string> {
  /** The CSV. One chunk of input gives at most one of output. */
  declare readonly readable: AwaitableReadableStream;
  readonly #events: Events;

  /** Throws for a field that is neither a path nor a function. */
  constructor(
    options?: ParserOptions<Raw, T>,
    asyncOptions?: StreamParserOptions,
    writableStrategy?: QueuingStrategy<Untyped>,
    readableStrategy?: QueuingStrategy<string>,
  ) {
    const events = new Events();
    let output = "";
    const conversion = new Conversion(options, 7, asyncOptions?.objectMode, {
      onHeader: (header) => events.send("header", header),
      onLine: (line) => events.send("line", line),
      onData(text) {
        output += text;
        events.send("data", text);
      },
    });
    const handOn = (controller: TransformStreamDefaultController<string>) => {
      if (output !== "") controller.enqueue(output);
      output = "";
    };
    const transformer: Transformer<unknown, string> = {
      transform(chunk, controller) {
        conversion.write(chunk);
        handOn(controller);
      },
      flush(controller) {
        conversion.end();
        handOn(controller);
      },
    };
    super(transformer, writableStrategy, readableStrategy);
    this.#events = events;
    this.readable.promise = async () => {
      let csv = "";
      await this.readable.pipeTo(new WritableStream({ write: (text) => void (csv += text) }));
      return csv;
    };
  }

  /** Listens for `header`, `line` or `data`. It returns the stream, so that calls chain. */
  addEventListener(
    type: string,
    listener: CsvEventListener,
    options?: boolean | AddEventListenerOptions,
  ): this {
    this.#events.wanted.add(type);
    this.#events.addEventListener(type, listener as EventListener, options);
    return this;
  }

  /** Stops listening. */
  removeEventListener(
    type: string,
    listener: CsvEventListener,
    options?: boolean | EventListenerOptions,
  ): void {
    this.#events.removeEventListener(type, listener as EventListener, options);
  }

  /** Sends an event to the listeners. */
  dispatchEvent(event: Event): boolean {
    return this.#events.dispatchEvent(event);
  }
}

/** An event costs more than a line does, so none is made of a type that nobody asked for. */
class Events extends EventTarget {
  readonly wanted = new Set<string>();

  send(type: string, detail: string): void {
    if (this.wanted.size === 0 || !this.wanted.has(type)) return;
    this.dispatchEvent(new CustomEvent(type, { detail }));
  }
}

/** Converts any kind of input to a stream of CSV. */
export class AsyncParser<Raw = Untyped, T = Raw> {
  readonly #open: (objectMode?: true) => CsvTransformStream<Raw, T>;

  /** Takes the arguments of a `TransformStream`. */
  constructor(
    options?: ParserOptions<Raw, T>,
    asyncOptions?: StreamParserOptions,
    writableStrategy?: QueuingStrategy<Untyped>,
    readableStrategy?: QueuingStrategy<string>,
  ) {
    this.#open = (objectMode) => {
      const mode = objectMode ? { objectMode } : asyncOptions;
      return new CsvTransformStream(options, mode, writableStrategy, readableStrategy);
    };
  }

  /** Takes JSON as text, bytes or a stream, or records, or one record. */
  parse(
    data: string | ArrayBufferView | ReadableStream | readonly Raw[] | Raw,
  ): AwaitableReadableStream {
    const { chunks, areRecords } = data instanceof ReadableStream
      ? { chunks: data, areRecords: false }
      : chunksOf(data);
    const stream = this.#open(areRecords || undefined);
    (Array.isArray(chunks) ? streamOf(chunks) : chunks).pipeThrough(stream);
    return stream.readable;
  }
}

/** Input that is no stream, as the chunks of one. */
export function chunksOf(data: unknown): { chunks: unknown[]; areRecords: boolean } {
  if (typeof data === "string" || ArrayBuffer.isView(data)) {
    return { chunks: [data], areRecords: false };
  }
  if (typeof data !== "object") {
    const found = "Data should be a JSON object, JSON array, typed array, string or stream";
    throw new RowstreamError("invalid-value", found);
  }
  const records: unknown[] = Array.isArray(data) ? data : [data];
  return { chunks: records.filter((record) => record !== null), areRecords: true };
}

function streamOf(chunks: unknown[]): ReadableStream {
  let next = 0;
  return new ReadableStream({
    pull: (controller) =>
      next < chunks.length ? controller.enqueue(chunks[next++]) : controller.close(),
  });
}
