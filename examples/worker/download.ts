// A Worker without Hono that offers its own records as a CSV download, made as it is read.
//   deno serve --host 127.0.0.1 examples/worker/download.ts
import { CsvStringifyStream } from "@rowstream/core";

/** A database cursor would stand here. */
function* squares(): Generator<object> {
  for (let n = 1; n <= 1000; n++) yield { n, square: n * n };
}

export default {
  fetch(): Response {
    const csv = ReadableStream.from(squares()).pipeThrough(new CsvStringifyStream());
    return new Response(csv, {
      headers: {
        "Content-Type": "text/csv; charset=utf-8",
        "Content-Disposition": 'attachment; filename="squares.csv"',
      },
    });
  },
};
