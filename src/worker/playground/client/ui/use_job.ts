/// <reference lib="dom" />
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Progress } from "../../../../convert/options.ts";
import type { Failure, Jobs, Report } from "../messages.ts";

declare const trustedTypes: undefined | {
  createPolicy<Rules>(name: string, rules: Rules): Rules;
};

const rules = { createScriptURL: (_: string) => "?asset=worker.js" };
const policy = typeof trustedTypes === "object"
  ? trustedTypes.createPolicy("worker", rules)
  : rules;

/** Workers that have finished a job. One that is stopped in the middle of a job is terminated. */
const idle: Worker[] = [];

export interface JobState<Result> {
  readonly status: "idle" | "running" | "done" | "failed" | "cancelled";
  readonly progress?: Progress;
  /** The latest result. It stays while the next job runs, so that the page does not flicker. */
  readonly result?: Result;
  /** Whether that result is of the present request. */
  readonly isFresh: boolean;
  readonly failure?: Failure;
  cancel(): void;
  restart(): void;
}

/** Runs a job in a Web Worker whenever `request` is another object, and stops the one before. */
export function useJob<Kind extends keyof Jobs>(
  kind: Kind,
  request: Jobs[Kind]["request"] | undefined,
): JobState<Jobs[Kind]["result"]> {
  type Result = Jobs[Kind]["result"];
  const [attempt, setAttempt] = useState(0);
  const run = useMemo(() => new AbortController(), [request, attempt]);
  const [heard, setHeard] = useState<{ run: unknown; report?: Report<Result> }>();
  const [latest, setLatest] = useState<{ request: unknown; result: Result }>();

  useEffect(() => {
    if (!request) return;
    start<Result>({ kind, ...request }, run.signal, (report) => {
      setHeard({ run, report });
      if ("result" in report) setLatest({ request, result: report.result });
    });
    return () => run.abort();
  }, [run]);

  const report = heard?.run === run ? heard.report : undefined;
  const ending = report?.type === "done" || report?.type === "failed" ? report.type : undefined;
  return {
    status: !request ? "idle" : ending ?? (run.signal.aborted ? "cancelled" : "running"),
    progress: report?.type === "progress" ? report.progress : undefined,
    failure: report?.type === "failed" ? report.failure : undefined,
    result: latest?.result,
    isFresh: request !== undefined && latest?.request === request && ending !== "failed",
    cancel() {
      run.abort();
      setHeard({ run });
    },
    restart: () => setAttempt(attempt + 1),
  };
}

function start<Result>(
  job: unknown,
  signal: AbortSignal,
  listener: (report: Report<Result>) => void,
): void {
  if (signal.aborted) return;
  const worker = idle.pop() ?? new Worker(policy.createScriptURL(""), { type: "module" });
  function stop(): void {
    worker.onmessage = worker.onerror = null;
    worker.terminate();
  }
  signal.addEventListener("abort", stop);
  worker.onmessage = ({ data: report }: MessageEvent<Report<Result>>) => {
    if (report.type === "done" || report.type === "failed") {
      signal.removeEventListener("abort", stop);
      idle.push(worker);
    }
    listener(report);
  };
  worker.onerror = ({ message = "it could not be loaded" }) => {
    stop();
    listener({
      type: "failed",
      failure: { found: `The converter stopped: ${message}`, remedies: [] },
    });
  };
  worker.postMessage(job);
}
