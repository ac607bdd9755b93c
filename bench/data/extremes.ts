// Inputs that are extreme in one way. Run as a program, it converts one and prints what that took.

import { peakMemory } from "../harness/process.ts";

type Stream = "JsonToCsvStream" | "CsvToJsonStream";

interface Extreme {
  stream: Stream;
  /** The size that growth is measured from, or the default limit. */
  size: number;
  text(size: number): string;
  options?: (size: number) => object;
  /** The bytes of output, by reasoning. */
  output(size: number): number;
  chunk?: number;
}

const J = "JsonToCsvStream";
const C = "CsvToJsonStream";
const MIB = 1024 * 1024;
const x = (size: number) => "x".repeat(size);
/** Names of seven characters. */
const names = (count: number) => Array.from({ length: count }, (_, i) => `k${100000 + i}`);
const members = (count: number) => names(count).map((name) => `"${name}":1`).join();

const string = { stream: J, text: (n) => `{"a":"${x(n - 8)}"}`, output: (n) => n - 5 } as Extreme;
const cell = { stream: C, text: (n) => `a,b\n1,"${x(n - 4)}"\n`, output: (n) => n + 15 } as Extreme;
const keys = { stream: J, text: (n) => `{${members(n)}}`, output: (n) => 10 * n } as Extreme;
const header = {
  stream: C,
  text: (n) => `${names(n).join()}\n${"1,".repeat(n - 1)}1\n`,
  output: (n) => 12 * n + 6,
} as Extreme;

export const GROWTH: Record<string, Extreme> = {
  "One JSON string, bytes": { ...string, size: 10e6, chunk: 4096 },
  "One quoted CSV cell, bytes": { ...cell, size: 10e6, chunk: 4096 },
  "One JSON record, values": {
    stream: J,
    size: 1e6,
    text: (n) => `{"a":[${"{},".repeat(n - 1)}{}]}`,
    output: (n) => 3 * n + 6,
  },
  "JSON columns": { ...keys, size: 10_000 },
  "CSV columns": { ...header, size: 10_000 },
  "Ever-new keys in a map": {
    stream: J,
    size: 80_000,
    text: (n) => `{${names(n).map((name) => `"${name}":{"a":1}`).join()}}`,
    options: () => ({ select: "*" }),
    output: (n) => 2 * n + 2,
  },
  "JSON in one-byte chunks, bytes": { ...string, size: 50_000, chunk: 1 },
  "CSV in one-byte chunks, bytes": { ...cell, size: 50_000, chunk: 1 },
};

export const LIMITS: Record<string, Extreme> = {
  "depth": {
    stream: J,
    size: 1000,
    text: (n) => `{"a":${"[".repeat(n - 1)}${"]".repeat(n - 1)}}`,
    output: (n) => 2 * n + 1,
  },
  "recordSize, JSON": { ...string, size: 128 * MIB },
  "recordSize, CSV": { ...cell, size: 128 * MIB },
  "columns, JSON": { ...keys, size: 100_000 },
  "columns, CSV": { ...header, size: 100_000 },
  "unwindRows": {
    stream: J,
    size: 10e6,
    // 10,000,001 is 11 times 909,091.
    text: (n) => {
      const a = n % 10 === 0 ? 10 : 11;
      return JSON.stringify({ a: Array(a).fill(1), b: Array(n / a).fill(1) });
    },
    options: () => ({ unwind: true }),
    output: (n) => 4 * n + 4,
  },
  "pathLength": {
    stream: J,
    size: 10_000,
    text: (n) => `{"${x(n)}":{"a":1}}`,
    options: (n) => ({ select: x(n) }),
    output: () => 4,
  },
};

/** What one conversion took. `code` is that of its error. */
export interface Outcome {
  ms: number;
  memory: number;
  bytes: number;
  code?: string;
}

if (import.meta.main) {
  const { stream, text, options, chunk = 65536 } = { ...GROWTH, ...LIMITS }[Deno.args[0]];
  const size = Number(Deno.args[1]);
  const Converter = (await import("@rowstream/core"))[stream];
  const input = new TextEncoder().encode(text(size));
  let at = 0;
  const source = new ReadableStream({
    pull: (out) => at < input.length ? out.enqueue(input.subarray(at, at += chunk)) : out.close(),
  });
  const outcome: Outcome = { ms: performance.now(), memory: 0, bytes: 0 };
  try {
    const output = source.pipeThrough(new Converter(options?.(size)));
    for await (const piece of output) outcome.bytes += piece.length;
  } catch (error) {
    outcome.code = (error as { code?: string }).code ?? String(error);
  }
  console.log(
    JSON.stringify({ ...outcome, ms: performance.now() - outcome.ms, memory: peakMemory() }),
  );
}
