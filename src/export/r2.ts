import { RowstreamError } from "../text/error.ts";
import { checkOptions, type SchemaOf } from "../text/option_check.ts";
import { attachmentOfKey } from "./attachment.ts";
import type { Destination } from "./destination.ts";
import { checkUpload, MultipartUpload, UPLOAD, type UploadOptions } from "./multipart.ts";
import type { Link } from "./options.ts";

/** The part of a Worker's R2 binding that an export uses. */
export interface R2Binding {
  /** Stores a whole object. */
  put(key: string, bytes: Uint8Array<ArrayBuffer>, options?: object): Promise<unknown>;
  /** Gives the facts of an object, or null. */
  head(key: string): Promise<{ customMetadata?: Record<string, string> } | null>;
  /** Starts an upload in parts. */
  createMultipartUpload(key: string, options?: object): Promise<{ uploadId: string }>;
  /** Gives the requests of such an upload. */
  resumeMultipartUpload(key: string, uploadId: string): {
    uploadPart(
      number: number,
      bytes: Uint8Array<ArrayBuffer> | ReadableStream,
    ): Promise<{ etag: string }>;
    complete(parts: { partNumber: number; etag: string }[]): Promise<unknown>;
    abort(): Promise<void>;
  };
}

/** Options of `r2Destination`. */
export interface R2Options extends UploadOptions {
  /**
   * Makes the link of the result. A binding cannot sign one, so it has to lead to your Worker.
   * @default {undefined}
   */
  link?: (key: string) => Link | Promise<Link>;
}

const R2: SchemaOf<R2Options> = { ...UPLOAD, link: "function" };

const TRANSIENT_CODES = [
  "0", // "Unspecified error": the answer had no code, so it came from something in front of R2
  "10001", // InternalError
  "10043", // ServiceUnavailable
  "10054", // ClientDisconnect
  "10058", // TooManyRequests: one key takes one write a second
];
const NO_SUCH_UPLOAD = "10024";

/** A binding ends its messages with a code, as in "put: Unspecified error (0)". */
function codeOf(error: unknown): string | undefined {
  return /\((\d+)\)\s*$/.exec(String((error as Error | undefined)?.message))?.[1];
}

/** An error without a code is one of the network, unless the binding refused an argument. */
function isTransient(error: unknown): boolean {
  if (error instanceof TypeError) return false;
  const code = codeOf(error);
  return code === undefined || TRANSIENT_CODES.includes(code);
}

/** Aborts an upload, unless it is over already. */
export async function abortR2Upload(bucket: R2Binding, key: string, id: string): Promise<void> {
  await bucket.resumeMultipartUpload(key, id).abort().catch((error) => {
    if (codeOf(error) !== NO_SUCH_UPLOAD) throw error;
  });
}

export function numbered(etags: readonly string[]): { partNumber: number; etag: string }[] {
  return etags.map((etag, i) => ({ partNumber: i + 1, etag }));
}

/**
 * An object in the R2 bucket of a Worker's binding.
 *
 * @param bucket The binding, such as `env.BUCKET`.
 * @param key The key of the object. Its extension chooses the format of the export.
 * @param options The size of parts, the retries, and the link of the result.
 * @returns A destination for `exportRecords` or `exportJson`.
 * @throws {RowstreamError} `invalid-option` for a missing binding or key, or a bad option.
 *
 * @example
 * ```ts
 * import { exportJson, type R2Binding, r2Destination } from "@rowstream/core/export";
 *
 * export default {
 *   async fetch(request: Request, env: { BUCKET: R2Binding }): Promise<Response> {
 *     const destination = r2Destination(env.BUCKET, "exports/orders.xlsx");
 *     return Response.json(await exportJson(request.body!, destination));
 *   },
 * };
 * ```
 */
export function r2Destination(
  bucket: R2Binding,
  key: string,
  options: R2Options = {},
): Destination {
  if (typeof bucket?.createMultipartUpload !== "function" || typeof key !== "string" || !key) {
    throw new RowstreamError("invalid-option", "r2Destination takes an R2 binding and a key");
  }
  checkOptions(options, R2);
  checkUpload(options);
  const upload = (id: string) => bucket.resumeMultipartUpload(key, id);
  return {
    key,
    open(contentType) {
      const httpMetadata = { contentType, contentDisposition: attachmentOfKey(key) };
      return new MultipartUpload({
        put: (bytes) => bucket.put(key, bytes, { httpMetadata }),
        async create(mark) {
          const facts = { httpMetadata, customMetadata: { rowstream: mark } };
          return (await bucket.createMultipartUpload(key, facts)).uploadId;
        },
        uploadPart: async (id, number, bytes) => (await upload(id).uploadPart(number, bytes)).etag,
        complete: (id, etags) => upload(id).complete(numbered(etags)),
        abort: (id) => abortR2Upload(bucket, key, id),
        readMark: async () => (await bucket.head(key))?.customMetadata?.rowstream,
        link: async () => await options.link?.(key),
        isTransient,
      }, options);
    },
  };
}
