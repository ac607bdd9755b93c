/** What the jobs use of Cloudflare's runtime, and of the deployment's configuration. */
import type { R2Binding } from "../../export/r2.ts";

export interface StoredObject {
  readonly key: string;
  readonly size: number;
  readonly etag: string;
  readonly httpEtag: string;
  readonly customMetadata?: Record<string, string>;
  /** Absent from the answer to a `get` whose condition failed. */
  readonly body?: ReadableStream<Uint8Array>;
  writeHttpMetadata(headers: Headers): void;
}

export interface Bucket extends R2Binding {
  head(key: string): Promise<StoredObject | null>;
  get(
    key: string,
    options?: { range?: { offset: number; length?: number }; onlyIf?: { etagMatches: string } },
  ): Promise<StoredObject | null>;
  put(key: string, value: Uint8Array | string, options?: object): Promise<unknown>;
  delete(keys: string | string[]): Promise<void>;
  list(options: { prefix: string; cursor?: string }): Promise<{
    objects: StoredObject[];
    truncated: boolean;
    cursor?: string;
  }>;
}

export interface Workflow {
  /** Passes over ids that exist, so that it may be repeated. It takes at most 100. */
  createBatch(instances: { id: string; params: unknown }[]): Promise<unknown>;
  get(id: string): Promise<{ status(): Promise<{ status: string; output?: unknown }> }>;
}

export interface Steps {
  do<T>(name: string, config: object, work: () => Promise<T>): Promise<T>;
  sleep(name: string, milliseconds: number): Promise<void>;
}

export interface Env {
  readonly EXPORT_BUCKET: Bucket;
  readonly EXPORT_WORKFLOW: Workflow;
  readonly ROWSTREAM_TOKEN?: string;
  readonly EXPORT_INPUT_PREFIX?: string;
  readonly EXPORT_SEGMENT_BYTES?: string | number;
  readonly EXPORT_LINK_SECONDS?: string | number;
  readonly EXPORT_WEBHOOK_URL?: string;
  readonly EXPORT_WEBHOOK_SECRET?: string;
  readonly EXPORT_EMAIL?: { send(message: Record<string, unknown>): Promise<unknown> };
  readonly EXPORT_EMAIL_FROM?: string;
  readonly EXPORT_EMAIL_TO?: string;
}

export interface Configuration {
  readonly inputPrefix: string;
  /** Bytes of input for one step. */
  readonly segmentSize: number;
  readonly linkSeconds: number;
}

/** Settings that only work together. */
const GROUPS = [
  ["EXPORT_WEBHOOK_URL", "EXPORT_WEBHOOK_SECRET"],
  ["EXPORT_EMAIL_TO", "EXPORT_EMAIL_FROM", "EXPORT_EMAIL"],
] as const;

/** Throws for a deployment that would accept a job and then fail to finish it or tell of it. */
export function configurationOf(env: Env): Configuration {
  for (const [first, ...others] of GROUPS) {
    const missing = env[first] && others.find((name) => !env[name]);
    if (missing) throw new Error(`${first} is set, but ${missing} is not`);
  }
  function count(name: "EXPORT_SEGMENT_BYTES" | "EXPORT_LINK_SECONDS", byDefault: number): number {
    const value = Number(env[name] ?? byDefault);
    if (Number.isSafeInteger(value) && value > 0) return value;
    throw new Error(`${name} is not a whole number from 1`);
  }
  return {
    inputPrefix: env.EXPORT_INPUT_PREFIX || "inputs/",
    segmentSize: count("EXPORT_SEGMENT_BYTES", 32 * 1024 * 1024),
    linkSeconds: count("EXPORT_LINK_SECONDS", 24 * 60 * 60),
  };
}
