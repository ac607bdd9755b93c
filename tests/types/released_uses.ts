/** Uses that compiled against 0.1.0 (235fc54), and so have to compile for good. Nothing runs them. */
import {
  type Chunk,
  type ColumnOptions,
  compilePath,
  csvLines,
  type CsvParseOptions,
  CsvParseStream,
  type CsvRecord,
  type CsvStringifyOptions,
  CsvStringifyStream,
  csvToJson,
  type CsvToJsonOptions,
  CsvToJsonStream,
  type JsonOutputOptions,
  JsonParseStream,
  JsonStringifyStream,
  jsonToCsv,
  JsonToCsvStream,
  parseCsv,
  type Path,
  sniffCsv,
  stringifyCsv,
  type StringifyCsvOptions,
  type TableOptions,
  type Transform,
} from "@rowstream/core";
import {
  type Destination,
  exportJson,
  exportRecords,
  type ExportRecordsOptions,
} from "@rowstream/core/export";

interface Order {
  id: number;
  note?: string;
  items: Item[];
}
interface Item {
  sku: string;
}
interface Summary {
  total: number;
}
declare class Entity {
  private secret: string;
  id: number;
}
declare const entities: Entity[];
declare const orders: Order[];
declare const orderStream: ReadableStream<Order>;
declare const batches: ReadableStream<Order[]>;
declare const bytes: ReadableStream<Uint8Array>;
declare const chunk: Chunk;
declare const sink: WritableStream<Uint8Array>;
declare const destination: Destination;
declare function summarize(order: Order): Summary;

// A function casts its record, or names its type.
stringifyCsv(orders, { columns: [{ value: (_, r) => (r as Order).id }] });
stringifyCsv(orders, { columns: [{ value: (_, r) => (r as Record<string, unknown>).id }] });
stringifyCsv(orders, { columns: [{ value: (_, r) => (r as { note: string }).note }] });
stringifyCsv(orders, { columns: [{ value: (id: number, r: Order, i: number) => id + r.id + i }] });
stringifyCsv(orders, { columns: [{ value: (_: unknown, r: { note: string }) => r.note }] });
stringifyCsv(orders, { columns: [{ value: (_, r: { note: string }) => r.note }] });
stringifyCsv(orders, { transforms: [(r) => ({ ...(r as object), seen: true })] });
stringifyCsv(parseCsv(""), { transforms: [(r) => (r as Order).items] });
stringifyCsv(parseCsv(""), { transforms: [(r: Order) => r.items] });
stringifyCsv(entities, { transforms: [(r) => (r as Record<string, unknown>).id] });
stringifyCsv([new Map()], { transforms: [(r) => (r as Map<string, number>).get("id")] });
stringifyCsv([], { columns: [{ value: (_, r) => (r as Order).id }] });
stringifyCsv([[1, "a"]], { columns: [{ value: (_, r) => (r as unknown[])[0] }] });
stringifyCsv(JSON.parse("[]"), { columns: [{ value: (_, r) => (r as Order).id }] });

// After a transform or an unwind, the record has another type.
stringifyCsv(orders, {
  columns: [{ value: (_, r) => (r as Summary).total }, { value: (_, r: Summary) => r.total }],
  transforms: [summarize, (r) => (r as Summary).total > 0 ? r : null, (r: Summary) => r],
});
stringifyCsv(orders, {
  unwind: ["items"],
  columns: [{ value: (_, r) => (r as { items: Item }).items.sku }],
});
orderStream.pipeThrough(
  new CsvStringifyStream({
    transforms: [summarize],
    columns: [{ value: (_, r) => (r as Summary).total }],
  }),
);
batches.pipeThrough(
  new CsvStringifyStream({ batch: true, columns: [{ value: (_, r) => (r as Order).id }] }),
);
exportRecords(orderStream, sink, {
  transforms: [summarize],
  columns: [{ value: (_, r) => (r as Summary).total }],
});
exportRecords([orders], destination, { batch: true, transforms: [(r) => (r as Order).items] });

// Options are declared first, read, extended and passed on.
const columns: (Path | ColumnOptions)[] = ["id", ["items", 0], compilePath("$.note")];
const transforms: Transform[] = [summarize];
const options: StringifyCsvOptions = { columns, transforms };
const streamOptions: CsvStringifyOptions = { ...options, batch: true };
const exportOptions: ExportRecordsOptions = { columns, transforms, format: "zip" };
interface ReportOptions extends TableOptions {
  title?: string;
}
declare const report: ReportOptions;
stringifyCsv(orders, options);
stringifyCsv(orders, report);
stringifyCsv(orders, undefined);
stringifyCsv(orders, { columns, transforms, unwind: ["items"] as string[] });
stringifyCsv(orders, { columns: ["id", { path: "no.such.key", title: "x" }] as const });
stringifyCsv(orders, orders.length > 0 ? { header: false } : { columns });
csvLines(new Set(orders), { ...options, delimiter: ";" });
orderStream.pipeThrough(new CsvStringifyStream(streamOptions));
exportRecords(orders, sink, exportOptions);
export const steps: readonly Transform[] | undefined = options.transforms;
export const paths: readonly (Path | RegExp)[] | undefined = options.exclude;
export const second: Parameters<typeof stringifyCsv>[1] = { delimiter: ";", columns, transforms };
export const write: (records: unknown[], options?: StringifyCsvOptions) => string = stringifyCsv;

export function generic<T>(records: T[], given: StringifyCsvOptions, key: keyof T & string) {
  stringifyCsv(records, given);
  stringifyCsv(records, { columns: [key, { value: (_, r) => (r as T)[key] }] });
  stringifyCsv(records, { transforms: [(r) => (r as Order).id, (r: T) => r] });
  exportRecords(records, sink, { columns: [key] });
  const values: ReadableStream<T> = bytes.pipeThrough(new CsvParseStream<T>());
  const lists: ReadableStream<T[]> = bytes.pipeThrough(new JsonParseStream<T[]>({ batch: true }));
  const inferred: ReadableStream<T> = bytes.pipeThrough(new JsonParseStream());
  return [values.pipeThrough(new CsvStringifyStream(given)), lists, inferred];
}

// Readers are told their type, or infer it from where the result goes.
export const records: CsvRecord[] = parseCsv(chunk);
export const named: Order[] = parseCsv<Order>(chunk, { delimiter: ";" });
export const wanted: Order[] = parseCsv(chunk);
export const rows: unknown[][] = parseCsv(chunk, { header: false });
export const pairs: [string, number][] = parseCsv<[string, number]>(chunk, { header: false });
export const one: ReadableStream<Order> = bytes.pipeThrough(new CsvParseStream<Order>());
export const oneWanted: ReadableStream<Order> = bytes.pipeThrough(new CsvParseStream());
export const many: ReadableStream<Order[]> = bytes
  .pipeThrough(new CsvParseStream<Order[]>({ batch: true }));
export const manyWanted: ReadableStream<Order[]> = bytes
  .pipeThrough(new CsvParseStream({ batch: true }));
export const manyDeclared: JsonParseStream<Order[]> = new JsonParseStream({ batch: true });
export const plain: CsvParseStream = new CsvParseStream({ batch: true });
export const plainJson: JsonParseStream = new JsonParseStream({ batch: true });
export const single: CsvParseStream<Order> = new CsvParseStream({ batch: false });
export const passedOn = (given: CsvParseOptions): CsvParseStream => new CsvParseStream(given);
export async function cast() {
  const csv = await new CsvParseStream({ batch: true }).readable.getReader().read();
  const json = await new JsonParseStream({ batch: true }).readable.getReader().read();
  return [csv.value as unknown as Order[], json.value as Order[]];
}

// The streams are TransformStreams of their old types, and can be extended.
export const texts: TransformStream<Chunk, Uint8Array>[] = [
  new JsonToCsvStream(),
  new CsvToJsonStream(),
];
export const writers: TransformStream<unknown, Uint8Array>[] = [
  new CsvStringifyStream(),
  new JsonStringifyStream(),
];
export const writer: CsvStringifyStream = new CsvStringifyStream({ transforms, batch: true });
new CsvStringifyStream({ columns: [{ value: (_, r: Order) => r.id }] }).writable.getWriter().write(
  1,
);
export class OrderStream extends CsvParseStream<Order> {
  constructor(batch: boolean) {
    super({ batch, types: { id: "number" } });
  }
}
export class ReportStream extends CsvStringifyStream {
  constructor() {
    super({ transforms: [summarize], delimiter: ";" });
  }
}

// A chunk is a string or a Uint8Array, and nothing else.
export const size: number = typeof chunk === "string" ? chunk.length : chunk.subarray(1).length;
export const results: string[] = [jsonToCsv(chunk), csvToJson(chunk), sniffCsv(chunk).delimiter];
exportJson(bytes, sink);
exportJson(chunk, destination);

export const layoutOf = (options: CsvToJsonOptions): JsonOutputOptions => options;
