const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Feeds chunks to a stream, and collects what comes out. */
export async function through(stream, chunks) {
  const queue = [...chunks].reverse();
  const source = new ReadableStream({
    pull: (controller) => queue.length > 0 ? controller.enqueue(queue.pop()) : controller.close(),
  });
  const output = [];
  const reader = source.pipeThrough(stream).getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    output.push(next.value);
  }
  return output;
}

export async function textThrough(stream, chunks) {
  return (await through(stream, chunks)).map((piece) => decoder.decode(piece)).join("");
}
