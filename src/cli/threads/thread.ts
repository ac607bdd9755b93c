/**
 * A thread, and its way back. Deno and Bun get a web worker, which unlike one of
 * `node:worker_threads` can be loaded from a registry's URL.
 */
import { type PartName, urlOf } from "./lazy.ts";

export interface Port<Message> {
  postMessage(message: Message, transfer?: ArrayBuffer[]): void;
}

export interface Thread<Message> extends Port<Message> {
  terminate(): unknown;
}

export interface Listeners<Reply> {
  onMessage?(reply: Reply): void;
  /** The thread could not start, or has died. */
  onError(error: unknown): void;
}

/** What is used here of the globals that only some runtimes have. */
interface Globals {
  Deno?: { permissions: { querySync(name: object): { state: string } } };
  Worker?: new (url: URL, options: object) => Thread<unknown> & EventTarget;
  postMessage?: Port<unknown>["postMessage"];
}

const { Deno, Worker, postMessage } = globalThis as Globals;

/** Throws if there are no threads, or no permission to start one. Nobody is prompted for that. */
export async function startThread<Message, Reply = never>(
  name: PartName,
  { onMessage, onError }: Listeners<Reply>,
): Promise<Thread<Message>> {
  const url = urlOf(name);
  if (!Worker) {
    const thread = new (await import("node:worker_threads")).Worker(url);
    return thread.on("error", onError).on("message", (reply: Reply) => onMessage?.(reply));
  }
  const needed = url.protocol === "file:" ? { name: "read", path: url } : {
    name: "import",
    host: `${url.hostname}:${url.port || (url.protocol === "https:" ? 443 : 80)}`,
  };
  if (Deno && Deno.permissions.querySync(needed).state !== "granted") {
    throw new Error(`A thread needs --allow-${needed.name} for ${url}`);
  }
  const thread = new Worker(url, { type: "module" });
  thread.addEventListener("message", (event) => onMessage?.((event as MessageEvent).data));
  thread.addEventListener("error", (event) => {
    event.preventDefault();
    onError((event as ErrorEvent).message);
  });
  return thread;
}

/** In a thread: hears each message of the one that started it. */
export async function listen<Message, Reply = never>(
  onMessage: (message: Message, parent: Port<Reply>) => void,
): Promise<void> {
  if (postMessage) {
    const parent = globalThis as unknown as Port<Reply>;
    return addEventListener("message", (event) => onMessage((event as MessageEvent).data, parent));
  }
  const parent = (await import("node:worker_threads")).parentPort!;
  parent.on("message", (message: Message) => onMessage(message, parent));
}
