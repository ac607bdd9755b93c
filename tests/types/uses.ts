/** What the compiler knows about a call, and what it refuses. Nothing runs this. */
import {
  type ColumnOptions,
  csvLines,
  CsvParseStream,
  type CsvRecord,
  CsvStringifyStream,
  csvToJson,
  CsvToJsonStream,
  JsonParseStream,
  JsonStringifyStream,
  jsonToCsv,
  JsonToCsvStream,
  parseCsv,
  type PathIn,
  stringifyCsv,
  type StringifyCsvOptions,
} from "@rowstream/core";
import { convert } from "@rowstream/core/convert";
import { exportJson, exportRecords } from "@rowstream/core/export";
import { type } from "arktype";
import * as v from "valibot";
import { z } from "zod";

type Same<A, B> = (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true
  : false;
/** `is<string>()(value, true)` compiles only if `value` has exactly that type. */
declare function is<Expected>(): <Actual>(value: Actual, same: Same<Actual, Expected>) => unknown;
declare function chunkOf<T>(stream: { readable: ReadableStream<T> }): T;

interface User {
  name: string;
  born: Date;
  address?: { city: string };
  orders: { sku: string }[];
  manager: User | null;
}
declare const users: User[];
declare const userStream: ReadableStream<User>;
declare const userBatches: ReadableStream<User[]>;
declare const cursor: AsyncIterable<User>;
declare const sink: WritableStream<Uint8Array>;
declare const file: File;
declare const buffer: ArrayBuffer;
declare function greet(user: User): string;
const isText = is<string>();

// Records flow through.
stringifyCsv(users, { columns: [{ title: "Name", value: (_, r) => isText(r.name, true) }] });
stringifyCsv(users, { columns: [{ value: (_, r) => greet(r) }], delimiter: ";" });
stringifyCsv(users, { columns: [{ value: (_, r) => is<User>()(r, true) }] });
csvLines(users, { transforms: [(r, i) => [isText(r.name, true), is<number>()(i, true)]] });
stringifyCsv(users, {
  columns: [{ value: (_, r) => r.name.toUpperCase() }],
  transforms: [(r) => r.manager ? r : null, (r) => ({ ...r, name: r.name.trim() })],
});
new CsvStringifyStream<User>({ columns: [{ value: (_, r) => isText(r.name, true) }] });
new CsvStringifyStream<User>({ transforms: [(r) => isText(r.name, true)], batch: true });
userStream.pipeThrough(new CsvStringifyStream({ transforms: [(r) => isText(r.name, true)] }));
userBatches.pipeThrough(
  new CsvStringifyStream({ batch: true, columns: [{ value: (_, r) => isText(r.name, true) }] }),
);
exportRecords(cursor, sink, { columns: [{ value: (_, r) => isText(r.name, true) }] });
exportRecords(userBatches, sink, { batch: true, transforms: [(r) => isText(r.name, true)] });
const column: ColumnOptions<User> = { value: (_, r) => isText(r.name, true) };
const options: StringifyCsvOptions<User> = { columns: [column], transforms: [(r) => r.orders] };
stringifyCsv(users, options);
stringifyCsv(users, { columns: [column] });
// @ts-expect-error: a User has no such key
stringifyCsv(users, { columns: [{ value: (_, r) => r.nmae }] });
// @ts-expect-error: nor has it after a transform
stringifyCsv(users, { transforms: [(r) => r, (r) => r.nmae] });
// @ts-expect-error: there is no such option
stringifyCsv(users, { delimitter: ";" });
// @ts-expect-error: nor beside one that exists
stringifyCsv(users, { header: false, delimitter: ";" });
// @ts-expect-error: nor in a stream
new CsvStringifyStream({ header: false, delimitter: ";" });
// @ts-expect-error: nor in a reader
new CsvParseStream({ batch: true, delimitter: ";" });
// @ts-expect-error: a column has no such field
stringifyCsv(users, { columns: [{ path: "name", label: "Name" }] });
// @ts-expect-error: an option has the wrong type
stringifyCsv(users, { delimiter: 1 });

// Paths are offered, and any other is allowed.
type Offered<P> = P extends string ? string extends P ? never : P : never;
export const offered: Offered<PathIn<User>>[] = [
  "name",
  "address.city",
  "orders.sku",
  "manager.name",
];
// @ts-expect-error: a Date has no columns inside
export const notOffered: Offered<PathIn<User>> = "born.getTime";
stringifyCsv(users, { columns: ["$..sku", "orders[0].sku", "*", { path: "whatever" }] });

// Batches are arrays.
chunkOf(new CsvParseStream({ batch: true })).map((r) => is<CsvRecord>()(r, true));
is<CsvRecord>()(chunkOf(new CsvParseStream()), true);
is<unknown[]>()(chunkOf(new JsonParseStream({ batch: true })), true);
is<User[]>()(chunkOf(new JsonParseStream<User[]>({ batch: true })), true);

// Output fits a Blob, and an ArrayBuffer is input.
new Blob([
  chunkOf(new JsonToCsvStream()),
  chunkOf(new CsvToJsonStream()),
  chunkOf(new CsvStringifyStream()),
  chunkOf(new JsonStringifyStream()),
]);
export const read = [
  parseCsv(buffer),
  csvToJson(buffer),
  jsonToCsv(buffer),
  exportJson(buffer, sink),
];
new CsvParseStream().writable.getWriter().write(buffer);
// @ts-expect-error: a File goes to convert, or through a stream
parseCsv(file);

// A schema gives its output type.
const zod = z.object({ id: z.string().transform(Number) });
is<{ id: number }[]>()(parseCsv("", { schema: zod }), true);
is<{ id: number }[]>()(parseCsv("", { schema: v.object({ id: v.number() }) }), true);
is<{ id: number }[]>()(parseCsv("", { schema: type({ id: "string.numeric.parse" }) }), true);
is<{ id: number }>()(chunkOf(new CsvParseStream({ schema: zod })), true);
is<{ id: number }[]>()(chunkOf(new CsvParseStream({ schema: zod, batch: true })), true);
const pair = z.tuple([z.string(), z.number()]);
is<[string, number][]>()(parseCsv("", { schema: pair, header: false }), true);
is<[string, number][]>()(chunkOf(new CsvParseStream({ schema: pair, batch: true })), true);
// @ts-expect-error: the schema gives no User
export const wrong: User[] = parseCsv("", { schema: zod });
// @ts-expect-error: a JSON Schema is no Standard Schema
parseCsv("", { schema: { type: "object" } });

// The records of `convert` have their type, and those of a file have none.
convert(cursor, { to: "xlsx", columns: ["name", { value: (_, r) => greet(r) }] });
convert(userStream, { transforms: [(r) => greet(r)] });
convert(file.stream(), { columns: [{ value: (_, r) => is<unknown>()(r, true) }] });
convert("a,b", { columns: [{ value: (_, r) => is<unknown>()(r, true) }] });
// @ts-expect-error: there is no such option
convert([file], { too: "csv" });
