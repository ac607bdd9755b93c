/** Drives the synchronous cores in chunks, which is a hundred times quicker than through streams. */
import { RowstreamError } from "../../mod.ts";

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export const bytesOf = (input) => typeof input === "string" ? encoder.encode(input) : input;

/** `input` in chunks whose sizes repeat `sizes`. */
export function chunked(input, sizes) {
  const bytes = bytesOf(input);
  const chunks = [];
  for (let at = 0, i = 0; at < bytes.length; i++) {
    chunks.push(bytes.slice(at, at += sizes[i % sizes.length]));
  }
  return chunks;
}

/** All that can be seen of a run: its text or values, its error and its warnings. */
export function drive(makeCore, chunks, options = {}) {
  const seen = { text: "", values: [], error: undefined, warnings: [] };
  const take = (item) =>
    Array.isArray(item) ? seen.values.push(...item) : seen.text += decoder.decode(item);
  try {
    const core = makeCore({ ...options, onWarning: (warning) => seen.warnings.push(warning) });
    for (const chunk of chunks) for (const item of core.write(chunk)) take(item);
    for (const item of core.end()) take(item);
  } catch (error) {
    if (!(error instanceof RowstreamError)) throw error;
    seen.error = { ...error, message: error.message };
  }
  return seen;
}
