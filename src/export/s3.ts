import { RowstreamError } from "../text/error.ts";
import { checkOptions, type SchemaOf } from "../text/option_check.ts";
import { attachmentOfKey } from "./attachment.ts";
import type { Destination } from "./destination.ts";
import { checkUpload, MultipartUpload, type ObjectStore, UPLOAD } from "./multipart.ts";
import { detailsOf, element, S3Client, type S3Options } from "./s3_client.ts";
import { checkRange, unusable } from "./settings.ts";

export const S3: SchemaOf<S3Options> = {
  ...UPLOAD,
  bucket: "mark",
  key: "mark",
  accessKeyId: "mark",
  secretAccessKey: "mark",
  sessionToken: "mark",
  region: "mark",
  endpoint: "mark",
  expiresIn: "count",
  timeout: "count",
};

const REQUIRED = ["bucket", "key", "accessKeyId", "secretAccessKey"] as const;
export const DEFAULT_EXPIRY = 24 * 60 * 60;
const MAX_EXPIRY = 7 * DEFAULT_EXPIRY;
const MAX_TIMER = 2 ** 31 - 1;
const MARK = "x-amz-meta-rowstream";

/**
 * An object in Amazon S3 or a store with its API, such as R2 or MinIO. The result of the export has
 * a presigned link to it.
 *
 * @param options The bucket, the key and the credentials, and how to upload.
 * @returns A destination for `exportRecords` or `exportJson`.
 * @throws {RowstreamError} `invalid-option` for an option that is missing or unusable.
 *
 * @example
 * ```ts
 * import { env } from "node:process";
 * import { exportRecords, s3Destination } from "@rowstream/core/export";
 *
 * export async function linkTo(orders: AsyncIterable<object>): Promise<string | undefined> {
 *   const destination = s3Destination({
 *     bucket: "reports",
 *     key: "orders.zip",
 *     accessKeyId: env.AWS_ACCESS_KEY_ID!,
 *     secretAccessKey: env.AWS_SECRET_ACCESS_KEY!,
 *   });
 *   const { url } = await exportRecords(orders, destination);
 *   return url;
 * }
 * ```
 */
export function s3Destination(options: S3Options): Destination {
  checkOptions(options, S3);
  const missing = REQUIRED.find((name) => options[name] === undefined);
  if (missing) throw unusable("An option is missing", (option) => `Give ${option(missing)}`);
  const { key, expiresIn = DEFAULT_EXPIRY, timeout = 1 } = options;
  checkUpload(options);
  checkRange("expiresIn", expiresIn, 1, MAX_EXPIRY);
  checkRange("timeout", timeout, 1, MAX_TIMER);
  const client = new S3Client(options);
  return {
    key,
    open(contentType) {
      const headers = { "content-type": contentType, "content-disposition": attachmentOfKey(key) };
      return new MultipartUpload(storeOf(client, headers, expiresIn), options);
    },
  };
}

function storeOf(client: S3Client, facts: Record<string, string>, expiresIn: number): ObjectStore {
  return {
    put: (body) => client.send({ method: "PUT", headers: facts, body }),
    async create(mark) {
      const request = { method: "POST", query: { uploads: "" }, expects: "UploadId" };
      const { text } = await client.send({ ...request, headers: { ...facts, [MARK]: mark } });
      return element(text, "UploadId")!;
    },
    async uploadPart(uploadId, number, body, signal) {
      const query = { partNumber: String(number), uploadId };
      const etag = (await client.send({ method: "PUT", query, body, signal })).headers.get("etag");
      if (etag !== null) return etag;
      const found = "The store gave no ETag. For a browser, the bucket's CORS rule must expose it";
      throw new RowstreamError("storage", found);
    },
    complete(uploadId, etags) {
      const parts = etags.map((etag, i) => {
        const text = etag.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
        return `<Part><PartNumber>${i + 1}</PartNumber><ETag>${text}</ETag></Part>`;
      });
      return client.send({
        method: "POST",
        query: { uploadId },
        headers: { "content-type": "application/xml" },
        body: `<CompleteMultipartUpload>${parts.join("")}</CompleteMultipartUpload>`,
        // S3 sends 200 before it knows the outcome, so only the body can tell of success.
        expects: "ETag",
      });
    },
    abort: (uploadId) =>
      client.send({ method: "DELETE", query: { uploadId } }).catch((error) => {
        if (detailsOf(error).code !== "NoSuchUpload") throw error;
      }),
    readMark: async () => (await client.send({ method: "HEAD" })).headers.get(MARK) ?? undefined,
    link: () => client.link(expiresIn),
    isTransient: (error) => detailsOf(error).isTransient,
  };
}
