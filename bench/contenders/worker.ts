// A Worker with two routes that do the same: Rowstream's own, and one built on `@json2csv/whatwg`.

import { flatten } from "@json2csv/transforms";
import { TransformStream as Json2Csv } from "@json2csv/whatwg";
import { Hono } from "hono";
import { createApp } from "../../src/worker/mod.ts";

/** It is there under `--expose-gc`. */
declare function gc(): void;

const PIECE_SIZE = 64 * 1024;

/** Encodes lines in large pieces, because a write per line would cost the rival much more. */
function encoding(): TransformStream<string, Uint8Array> {
  const encoder = new TextEncoder();
  let text = "";
  return new TransformStream({
    transform(line, controller) {
      if ((text += line).length < PIECE_SIZE) return;
      controller.enqueue(encoder.encode(text));
      text = "";
    },
    flush: (controller) => controller.enqueue(encoder.encode(text)),
  });
}

export default new Hono()
  .route("/rowstream", createApp())
  // The second collection waits until the buffers that the first found are freed.
  .post("/collect-garbage", (c) => (gc(), gc(), c.body(null, 204)))
  .post("/rival/json2csv", (c) => {
    const transforms = c.req.query("flatten") === "true" ? [flatten()] : [];
    const converter = new Json2Csv({ transforms: transforms as [] });
    const csv = c.req.raw.body!.pipeThrough(converter).pipeThrough(encoding());
    return c.body(csv, 200, { "Content-Type": "text/csv; charset=utf-8" });
  });
