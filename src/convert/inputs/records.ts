import type { BlockStore } from "../../export/block_store.ts";
import { deflate, inflate } from "../../export/deflate.ts";
import type { Span } from "../../json/scan/spans.ts";
import { Tape } from "../../json/scan/tape.ts";
import { filterOf, warnOfEmptyFilter } from "../../json/select/records.ts";
import { IN_MEMORY } from "../../options/resolve.ts";
import type { Core } from "../../rows/core.ts";
import type { RowSink } from "../../rows/sink.ts";
import type { TableOptions } from "../../shape/flatten/options.ts";
import { Table } from "../../shape/flatten/table.ts";
import type { Plan } from "../../shape/plan.ts";
import { ValueSource } from "../../streams/record_sources.ts";
import { valueTexts } from "../../streams/record_texts.ts";
import type { FoundTable, Reading, Run } from "../reading.ts";

type Records = Iterable<unknown> | AsyncIterable<unknown>;

/** JavaScript records, which can be taken only once. They wait for the header as compressed tapes. */
export class RecordsReading implements Reading {
  readonly facts = {};
  readonly table: FoundTable = { options: {} };
  readonly #records: Records;
  readonly #plan: Plan<TableOptions>;
  readonly #store: BlockStore;

  constructor(
    records: Records,
    plan: Plan<TableOptions>,
    store: BlockStore,
  ) {
    this.#records = records;
    this.#plan = {
      ...plan,
      lookahead: IN_MEMORY,
      options: { ...plan.options, lookahead: IN_MEMORY },
    };
    this.#store = store;
  }

  tables(): readonly FoundTable[] {
    return [this.table];
  }

  async *rows(sink: RowSink, { warnings }: Run): AsyncGenerator<void> {
    const plan = { ...this.#plan, warnings };
    const table = new Table(sink, plan);
    const source = new ValueSource(table.layout, plan);
    // An array is in memory anyway, and a limit bounds what is held.
    const spools = !Array.isArray(this.#records) && plan.options.limit === undefined;
    const kept: (() => Promise<Tape>)[] = [];
    for await (const tapes of this.#tapes(source)) {
      for (const tape of tapes) {
        for (const _ of table.add(tape)) yield;
        for (const held of spools ? table.takeHeld() : []) kept.push(await keep(held, this.#store));
        if (table.isDone) break;
      }
      if (table.isDone) break;
    }
    for (const read of kept) for (const _ of table.restore(await read())) yield;
    for (const _ of table.end()) yield;
  }

  async *records({ warnings }: Run): AsyncGenerator<Iterable<Span>> {
    const core: Core<Iterable<unknown>, Iterable<Span>> = valueTexts({ ...this.#plan, warnings });
    const records = this.#records;
    for await (const batch of Symbol.iterator in records ? [records] : singly(records)) {
      for (const spans of core.write(batch)) yield spans;
      if (core.isDone!()) return;
    }
  }

  async *#tapes(source: ValueSource): AsyncGenerator<Iterable<Tape>> {
    const records = this.#records;
    if (Symbol.iterator in records) return yield source.write(records);
    for await (const record of records) {
      const tapes = source.gather(record);
      if (tapes) yield tapes;
    }
    yield source.end();
  }
}

async function* singly(records: AsyncIterable<unknown>): AsyncGenerator<unknown[]> {
  for await (const record of records) yield [record];
}

/** The records that pass a filter, each taken only when it is asked for. */
export function passing(
  records: Records,
  where: string,
  { limits, warnings }: Plan<unknown>,
): Records {
  const { test } = filterOf(where, limits);
  let [seen, passed] = [0, 0];
  function passes(record: unknown): boolean {
    seen++;
    if (!test(record, record)) return false;
    passed++;
    return true;
  }
  const end = () => seen > 0 && passed === 0 && warnOfEmptyFilter(where, warnings);
  function* some(all: Iterable<unknown>): Generator<unknown> {
    for (const record of all) if (passes(record)) yield record;
    end();
  }
  async function* someLater(all: AsyncIterable<unknown>): AsyncGenerator<unknown> {
    for await (const record of all) if (passes(record)) yield record;
    end();
  }
  return Symbol.iterator in records ? some(records) : someLater(records);
}

/** Stores a tape as its entries and then its text, and returns the way to get it back. */
async function keep(
  { entries, complete, source }: Tape,
  store: BlockStore,
): Promise<() => Promise<Tape>> {
  const bytes = new Uint8Array(4 * complete + source.length);
  new Int32Array(bytes.buffer, 0, complete).set(entries.subarray(0, complete));
  bytes.set(source.bytes.subarray(0, source.length), 4 * complete);
  return restorer(await store.keep((await deflate(bytes, 1)).data), bytes.length, complete);
}

function restorer(
  read: () => Promise<Uint8Array> | Uint8Array,
  size: number,
  complete: number,
): () => Promise<Tape> {
  return async () => {
    const bytes = inflate(await read(), size);
    const tape = new Tape();
    tape.entries = new Int32Array(bytes.slice(0, 4 * complete).buffer);
    tape.length = tape.complete = complete;
    tape.source.write(bytes.subarray(4 * complete));
    return tape;
  };
}
