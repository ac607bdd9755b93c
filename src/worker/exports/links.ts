/** Download links, which carry their own permission. A new token ends all that are out. */
import { timingSafeEqual } from "hono/utils/buffer";
import { toHex } from "../../export/s3_client.ts";
import { encode } from "../../text/bytes.ts";
import { Problem } from "../problem.ts";
import { configurationOf, type Env } from "./bindings.ts";
import type { Job } from "./job.ts";

export async function hmac(secret: Uint8Array, text: string): Promise<ArrayBuffer> {
  const algorithm = { name: "HMAC", hash: "SHA-256" };
  const key = await crypto.subtle.importKey("raw", secret.slice(), algorithm, false, ["sign"]);
  return await crypto.subtle.sign(algorithm, key, encode(text).slice());
}

async function sign({ ROWSTREAM_TOKEN }: Env, id: string, expires: string): Promise<string> {
  return toHex(await hmac(encode(ROWSTREAM_TOKEN!), `download ${id} ${expires}`));
}

export async function linkTo(env: Env, job: Job): Promise<{ url: string; expires: string }> {
  const seconds = Math.ceil(Date.now() / 1000) + configurationOf(env).linkSeconds;
  const signature = await sign(env, job.id, String(seconds));
  return {
    url: `${job.url}/download?expires=${seconds}&signature=${signature}`,
    expires: new Date(seconds * 1000).toISOString(),
  };
}

export async function checkLink(
  env: Env,
  id: string,
  query: Record<string, string | undefined>,
): Promise<void> {
  const { expires = "", signature = "" } = query;
  if (!await timingSafeEqual(signature, await sign(env, id, expires))) {
    throw refusal("invalid-link", "The link is not valid. Check that all of it was copied");
  }
  if (Number(expires) * 1000 < Date.now()) {
    throw refusal("expired-link", "The link has expired. Ask for a new one");
  }
}

function refusal(code: string, detail: string): Problem {
  return new Problem(401, code, detail, { "WWW-Authenticate": "Bearer" });
}
