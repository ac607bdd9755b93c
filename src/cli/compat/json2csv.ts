/** The command of json2csv 4 and of `@json2csv/cli` 7. */
import { Conversion } from "../../compat/json2csv/conversion.ts";
import type { ParserOptions } from "../../compat/json2csv/options.ts";
import { tableToText } from "../../compat/json2csv/parser.ts";
import { RecordReader } from "../../compat/json2csv/record_reader.ts";
import type { Version } from "../../compat/json2csv/rules.ts";
import { Table } from "../../compat/json2csv/table.ts";
import { encode } from "../../text/bytes.ts";
import { show } from "../../text/error.ts";
import { Input } from "../io/input.ts";
import { printWarning, usageError } from "../messages.ts";
import { withOutput } from "../io/output.ts";
import { BoxTable } from "./box_table.ts";
import { readFlags, textOf } from "./flags.ts";
import { FLAGS, interpret } from "./json2csv_options.ts";

/** Marks that no well-formed text holds, so that `--pretty` can cut at them and keep cells whole. */
const CELL_END = "\udc00\udc00\udc01";
const ROW_END = "\udc00\udc00\udc02";

export async function run(args: string[]): Promise<void> {
  const parsed = await readFlags("json2csv [options]", FLAGS, args);
  if (!parsed) return;
  const [stray] = parsed.operands;
  if (stray !== undefined) throw usageError(`Unexpected ${show(stray)}. Name the input with -i`);
  const { flags, version, options } = await interpret(parsed.flags);
  const path = textOf(flags.output) || undefined;
  const box = flags.pretty && path === undefined ? new BoxTable() : undefined;
  options.onWarning = printWarning;
  if (box) Object.assign(options, { delimiter: CELL_END, eol: ROW_END, withBOM: false });

  const input = new Input(textOf(flags.input));
  const pieces = (flags.noStreaming ? inMemory : streaming)(input, options, version);
  await withOutput(path, { input, gzip: false }, async (output) => {
    for await (const piece of box ? drawn(pieces, box) : pieces) await output.write(encode(piece));
    const endsLine = version === 4 && path === undefined && (box || flags.noStreaming);
    if (endsLine) await output.write(encode("\n"));
  });
}

/** Each piece is whole lines. All but the first start with a line end. */
async function* streaming(
  input: Input,
  options: ParserOptions,
  version: Version,
): AsyncGenerator<string> {
  let piece = "";
  const conversion = new Conversion(options, version, false, { onData: (text) => piece += text });
  for await (const chunk of input.chunks()) {
    conversion.write(chunk);
    yield piece;
    piece = "";
  }
  conversion.end();
  yield piece;
}

async function* inMemory(
  input: Input,
  options: ParserOptions,
  version: Version,
): AsyncGenerator<string> {
  const table = new Table(options, version);
  const reader = new RecordReader(version, options.ndjson);
  const records: unknown[] = [];
  const add = (record: unknown) => records.push(record);
  for await (const chunk of input.chunks()) reader.write(chunk, add);
  reader.end(add);
  yield tableToText(table, records);
}

async function* drawn(pieces: AsyncIterable<string>, box: BoxTable): AsyncGenerator<string> {
  for await (const piece of pieces) {
    const lines = piece.split(ROW_END).filter((line, i) => i > 0 || line !== "");
    yield lines.map((line) => box.row(line.split(CELL_END))).join("");
  }
  yield box.end();
}
