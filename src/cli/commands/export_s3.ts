/** `rowstream export -o s3://bucket/key`. */
import process from "node:process";
import { exportSurveyed } from "../../export/export.ts";
import type { ExportJsonOptions, ExportResult } from "../../export/options.ts";
import { isLinked } from "../../export/linked_tables.ts";
import { s3Destination } from "../../export/s3.ts";
import type { S3Options } from "../../export/s3_client.ts";
import type { ExportSettings } from "../../export/settings.ts";
import type { Flag } from "../command.ts";
import { surveyKeys } from "../complete_header.ts";
import { STDOUT, writeText } from "../../node/descriptor.ts";
import type { Input } from "../io/input.ts";
import { dieOf } from "../io/signals.ts";
import { say, usageError } from "../messages.ts";

export const S3_URL = /^s3:\/\/([^/]*)\/?(.*)$/is;

export type S3Flags = Pick<S3Options, "endpoint" | "region" | "expiresIn" | "partSize" | "retries">;

export const S3_FLAGS: Record<keyof S3Flags, Flag> = {
  endpoint: {
    type: "mark",
    value: "URL",
    help: "A store other than Amazon's, or AWS_ENDPOINT_URL",
  },
  region: { type: "mark", help: "The region of the bucket, or AWS_REGION [default: us-east-1]" },
  expiresIn: { type: "count", help: "Seconds for which the link works [default: 86400]" },
  partSize: { type: "count", help: "Bytes in each of at most 10,000 parts [default: 8m]" },
  retries: { type: "count", help: "How often a failed request is repeated [default: 6]" },
};

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** Uploads the export and prints its link. The columns are found first, so that it is sent once. */
export async function exportToS3(
  url: string,
  flags: S3Flags,
  input: Input,
  settings: ExportSettings<ExportJsonOptions>,
  label: string | undefined,
): Promise<ExportResult> {
  const [, bucket, key] = S3_URL.exec(url)!;
  if (!bucket || !key) throw usageError(`${url} lacks a bucket or a key. Write s3://bucket/key`);
  const destination = s3Destination({ bucket, key, ...fromEnvironment(), ...flags });
  // Linked tables have a survey of their own.
  const sightings = isLinked(settings.options)
    ? undefined
    : await surveyKeys(input, settings, label === undefined);
  const result = await untilInterrupted((signal) => {
    const own = { ...settings, options: { ...settings.options, signal } };
    return exportSurveyed(input.chunks({ label }), destination, own, sightings);
  });
  writeText(STDOUT, `${result.url}\n`);
  return result;
}

/** The variables of Amazon's own tools. No file and no address is asked for credentials. */
function fromEnvironment(): Omit<S3Options, "bucket" | "key"> {
  const read = (...names: string[]) => names.map((name) => process.env[name]).find(Boolean);
  const accessKeyId = read("AWS_ACCESS_KEY_ID");
  const secretAccessKey = read("AWS_SECRET_ACCESS_KEY");
  if (accessKeyId === undefined || secretAccessKey === undefined) {
    throw usageError(
      "An upload needs credentials. Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY",
    );
  }
  return {
    accessKeyId,
    secretAccessKey,
    sessionToken: read("AWS_SESSION_TOKEN"),
    region: read("AWS_REGION", "AWS_DEFAULT_REGION"),
    endpoint: read("AWS_ENDPOINT_URL_S3", "AWS_ENDPOINT_URL"),
  };
}

/** Aborting an upload takes a request, so a signal ends the program only after that, or twice. */
async function untilInterrupted<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const stop = new AbortController();
  const release = () => listeners.forEach(([name, listener]) => process.off(name, listener));
  const listeners = SIGNALS.map((name) =>
    [name, () => {
      release();
      say("Removing what was uploaded");
      stop.abort(name);
    }] as const
  );
  listeners.forEach(([name, listener]) => process.on(name, listener));
  try {
    return await work(stop.signal);
  } catch (error) {
    if (stop.signal.aborted) dieOf(stop.signal.reason);
    throw error;
  } finally {
    release();
  }
}
