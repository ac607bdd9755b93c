/** Tells of a job's end. Where to comes from the deployment alone, never from a request. */
import { decodeBase64, encodeBase64 } from "hono/utils/encode";
import { encode } from "../../text/bytes.ts";
import type { Env } from "./bindings.ts";
import type { Job } from "./job.ts";
import { hmac } from "./links.ts";
import { type Status, statusOf } from "./status.ts";
import type { JobStore } from "./store.ts";

const CHANNELS = { webhook: callWebhook, email: sendEmail };
export type Channel = keyof typeof CHANNELS;

const WEBHOOK_TIMEOUT = 30_000;
const SECRET_PREFIX = "whsec_";

export function channelsOf(env: Env): Channel[] {
  return [
    ...env.EXPORT_WEBHOOK_URL ? ["webhook" as const] : [],
    ...env.EXPORT_EMAIL_TO ? ["email" as const] : [],
  ];
}

/** Sends the notice at least once. A second goes out only if recording the first fails. */
export async function notify(channel: Channel, env: Env, store: JobStore): Promise<void> {
  const job = await store.find<Job>(store.kept("job"));
  if (job === undefined || await store.find(store.kept(channel))) return await store.sweep();
  await CHANNELS[channel](env, await statusOf(env, store, job));
  await record(channel, store, "sent");
}

export function recordLostNotice(channel: Channel, store: JobStore): Promise<void> {
  return record(channel, store, "failed");
}

/** What has become of each notice so far. */
export async function noticesOf(env: Env, store: JobStore): Promise<Record<string, string>> {
  const fates = channelsOf(env).map(async (
    channel,
  ) => [channel, await store.find<string>(store.kept(channel)) ?? "pending"]);
  return Object.fromEntries(await Promise.all(fates));
}

async function record(channel: Channel, store: JobStore, fate: string): Promise<void> {
  await store.write(store.kept(channel), fate);
  await store.sweep();
}

/** Signed as Standard Webhooks are. The id is the job's, so a receiver can tell a repeat. */
async function callWebhook(env: Env, status: Status): Promise<void> {
  const secret = env.EXPORT_WEBHOOK_SECRET!;
  const key = secret.startsWith(SECRET_PREFIX)
    ? decodeBase64(secret.slice(SECRET_PREFIX.length))
    : encode(secret);
  const body = JSON.stringify(status);
  const timestamp = String(Math.floor(Date.now() / 1000));
  const signature = encodeBase64(await hmac(key, `${status.id}.${timestamp}.${body}`));
  const response = await fetch(env.EXPORT_WEBHOOK_URL!, {
    method: "POST",
    body,
    headers: {
      "Content-Type": "application/json",
      "Webhook-Id": status.id,
      "Webhook-Timestamp": timestamp,
      "Webhook-Signature": `v1,${signature}`,
    },
    // The body holds the link, which must not go on to another address.
    redirect: "manual",
    signal: AbortSignal.timeout(WEBHOOK_TIMEOUT),
  });
  await response.body?.cancel();
  if (!response.ok) throw new Error(`The webhook answered ${response.status}`);
}

/** Plain text, because a failure quotes the input. */
async function sendEmail(env: Env, status: Status): Promise<void> {
  const lines = status.state === "complete"
    ? [
      `Rows: ${status.rows}. Warnings: ${status.warningCount}.`,
      `Download it until ${status.download!.expires}:`,
      status.download!.url,
    ]
    : [status.state === "failed" ? status.error.detail : ""];
  await env.EXPORT_EMAIL!.send({
    from: env.EXPORT_EMAIL_FROM,
    to: env.EXPORT_EMAIL_TO!.split(",").map((address) => address.trim()),
    subject: `Export ${status.id} ${status.state === "complete" ? "is ready" : "has failed"}`,
    text: `${lines.join("\n")}\n`,
  });
}
