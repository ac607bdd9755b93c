/** Signed requests for one object of an S3-compatible store. */
import { AwsClient } from "aws4fetch";
import { encode } from "../text/bytes.ts";
import { RowstreamError, show } from "../text/error.ts";
import { contentMd5 } from "./md5.ts";
import type { UploadOptions } from "./multipart.ts";
import type { Link } from "./options.ts";
import { unusable } from "./settings.ts";

/** Options of `s3Destination`. */
export interface S3Options extends UploadOptions {
  /** The name of the bucket. */
  bucket: string;
  /** The key of the object. */
  key: string;
  /** The id of the access key. Credentials are never looked for anywhere else. */
  accessKeyId: string;
  /** The secret of the access key. */
  secretAccessKey: string;
  /**
   * The token of temporary credentials. The link ends when they do.
   * @default {undefined}
   */
  sessionToken?: string;
  /**
   * The bucket's region. For R2 it is `"auto"`.
   * @default {"us-east-1"}
   */
  region?: string;
  /**
   * The address of a store other than Amazon's, without the bucket.
   * @default {undefined}
   */
  endpoint?: string;
  /**
   * Seconds for which the link works, up to seven days.
   * @default {86400}
   */
  expiresIn?: number;
  /**
   * Milliseconds after which a request counts as failed.
   * @default {300000}
   */
  timeout?: number;
}

const DEFAULT_REGION = "us-east-1";
const DEFAULT_TIMEOUT = 300_000;
/** Failures that are worth a retry although their status, 200 or 400, does not say so. */
const TRANSIENT_CODES = [
  "InternalError",
  "RequestTimeout",
  "ServiceUnavailable",
  "SlowDown",
  // The body was cut off or damaged on the way.
  "BadDigest",
  "ClientDisconnect",
  "IncompleteBody",
  "XAmzContentSHA256Mismatch",
];
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

export interface S3Request {
  method: string;
  query?: Record<string, string>;
  headers?: Record<string, string>;
  body?: Uint8Array<ArrayBuffer> | string;
  signal?: AbortSignal;
  /** An element without which the answer is not whole. */
  expects?: string;
}

/** For each error of a client: whether it is worth a retry, and the store's own code. */
const details = new WeakMap<object, { isTransient: boolean; code?: string }>();

export function detailsOf(error: unknown): { isTransient: boolean; code?: string } {
  return details.get(error as object) ?? { isTransient: false };
}

export class S3Client {
  readonly #signer: AwsClient;
  readonly #url: string;
  readonly #name: string;
  readonly #timeout: number;

  constructor(options: S3Options) {
    const { accessKeyId, secretAccessKey, sessionToken, region = DEFAULT_REGION } = options;
    const credentials = { accessKeyId, secretAccessKey, sessionToken };
    this.#signer = new AwsClient({ ...credentials, region, service: "s3" });
    this.#url = objectUrl({ ...options, region });
    this.#name = show(`s3://${options.bucket}/${options.key}`);
    this.#timeout = options.timeout ?? DEFAULT_TIMEOUT;
  }

  /** Makes one try. It throws unless the answer is whole and reports success. */
  async send(request: S3Request): Promise<{ headers: Headers; text: string }> {
    const { method, query, signal, expects } = request;
    const body = typeof request.body === "string" ? encode(request.body).slice() : request.body;
    const url = query ? `${this.#url}?${new URLSearchParams(query)}` : this.#url;
    // With the hash in the signature, the store refuses a body that was damaged on the way.
    const headers = new Headers({ ...request.headers, "x-amz-content-sha256": await sha256(body) });
    // Object Lock demands a checksum header besides. Of those, only this one is known to every store.
    if (method === "PUT" && body) headers.set("content-md5", contentMd5(body));
    const signed = await this.#signer.sign(url, { method, headers });

    const stop = new AbortController();
    const timer = setTimeout(() => stop.abort(new Error("It timed out")), this.#timeout);
    let response: Response;
    let text: string;
    try {
      response = await fetch(signed.url, {
        method,
        body,
        headers: signed.headers,
        redirect: "manual",
        signal: signal ? AbortSignal.any([signal, stop.signal]) : stop.signal,
      });
      text = await response.text();
    } catch (error) {
      signal?.throwIfAborted();
      const { message } = ((error as Error).cause ?? error) as Error;
      throw this.#failure(`The connection failed: ${show(String(message))}`, true);
    } finally {
      clearTimeout(timer);
    }

    const { ok, status } = response;
    if (!ok || text.includes("<Error>")) {
      const code = element(text, "Code");
      const words = [code, element(text, "Message")].filter(Boolean).join(": ");
      const region = response.headers.get("x-amz-bucket-region");
      const isTransient = status >= 500 || status === 408 || status === 429 ||
        TRANSIENT_CODES.includes(code!);
      const found = `The store answered ${status}${
        words && ` ${JSON.stringify(words.slice(0, 300))}`
      }`;
      const isElsewhere = region !== null && region !== this.#signer.region;
      throw this.#failure(
        found + (isElsewhere ? `. Its region is ${show(region)}` : ""),
        isTransient,
        code,
      );
    }
    if (expects !== undefined && element(text, expects) === undefined) {
      throw this.#failure(`The store's answer lacks ${expects}`, true);
    }
    return { headers: response.headers, text };
  }

  async link(seconds: number): Promise<Link> {
    // A signature counts whole seconds.
    const now = Math.floor(Date.now() / 1000) * 1000;
    const datetime = new Date(now).toISOString().replace(/[-:]|\.000/g, "");
    const { url } = await this.#signer.sign(`${this.#url}?X-Amz-Expires=${seconds}`, {
      aws: { signQuery: true, datetime },
    });
    return { url, expires: new Date(now + seconds * 1000) };
  }

  #failure(found: string, isTransient: boolean, code?: string): RowstreamError {
    const error = new RowstreamError("storage", `Could not write ${this.#name}. ${found}`);
    details.set(error, { isTransient, code });
    return error;
  }
}

/** The text of the first element with this name. The answers of S3 need no more of XML. */
export function element(xml: string, name: string): string | undefined {
  return new RegExp(`<${name}>([^<]*)</${name}>`).exec(xml)?.[1]
    .replace(/&(\w+);/g, (entity, word) => Object.hasOwn(ENTITIES, word) ? ENTITIES[word] : entity);
}

function objectUrl({ endpoint, region, bucket, key }: S3Options): string {
  const steps = key.split("/");
  // A URL cannot carry these: it would resolve them, and lead to another object.
  if (steps.includes(".") || steps.includes("..") || !key.isWellFormed()) {
    throw unusable(`${show(key)} cannot be sent as a key`, () => 'Leave out "." and ".."');
  }
  if (!/^\w[\w.-]*$/.test(bucket)) {
    throw unusable(`${show(bucket)} is not the name of a bucket`, () => "Give its name alone");
  }
  if (!/^[\w-]+$/.test(region!)) {
    throw unusable(`${show(region!)} is not a region`, (as) => `Change ${as("region")}`);
  }
  const path = steps.map(encodeURIComponent).join("/");
  // A name with a dot does not match Amazon's certificate as part of a host.
  if (endpoint === undefined && /^[a-z\d-]+$/.test(bucket)) {
    return `https://${bucket}.s3.${region}.amazonaws.com/${path}`;
  }
  const base = endpoint ?? `https://s3.${region}.amazonaws.com`;
  if (!/^https?:\/\/[^?#@]+$/i.test(base) || !URL.canParse(base)) {
    throw unusable(
      "The address of the store is unusable",
      (as) => `${as("endpoint")} takes a URL such as https://s3.example.com`,
    );
  }
  return `${base.replace(/\/+$/, "")}/${bucket}/${path}`;
}

async function sha256(bytes: Uint8Array<ArrayBuffer> = new Uint8Array(0)): Promise<string> {
  return toHex(await crypto.subtle.digest("SHA-256", bytes));
}

export function toHex(bytes: ArrayBuffer): string {
  return Array.from(new Uint8Array(bytes), (byte) => byte.toString(16).padStart(2, "0")).join("");
}
