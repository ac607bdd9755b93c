/// <reference lib="dom" />
import type { Job, Report } from "./messages.ts";

declare const trustedTypes: undefined | {
  createPolicy<Rules>(name: string, rules: Rules): Rules;
};

const rules = { createScriptURL: (_: string) => "?asset=worker.js" };
const policy = typeof trustedTypes === "object"
  ? trustedTypes.createPolicy("worker", rules)
  : rules;

/** Runs one job at a time in a Web Worker, which is kept for the next unless it has to be stopped. */
export class Converter {
  readonly #listener: (report: Report) => void;
  #worker: Worker | undefined;
  #isBusy = false;

  constructor(listener: (report: Report) => void) {
    this.#listener = listener;
  }

  start(job: Job): void {
    this.cancel();
    this.#isBusy = true;
    (this.#worker ??= this.#spawn()).postMessage(job);
  }

  cancel(): void {
    if (!this.#isBusy) return;
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#isBusy = false;
  }

  #spawn(): Worker {
    const worker = new Worker(policy.createScriptURL(""), { type: "module" });
    worker.addEventListener("message", ({ data }: MessageEvent<Report>) => {
      if (worker !== this.#worker) return;
      this.#isBusy = data.type !== "done" && data.type !== "failed";
      this.#listener(data);
    });
    worker.addEventListener("error", ({ message = "it could not be loaded" }) => {
      if (worker !== this.#worker) return;
      this.cancel();
      const notice = { message: `The converter stopped: ${message}`, remedies: [] };
      this.#listener({ type: "failed", notice });
    });
    return worker;
  }
}
