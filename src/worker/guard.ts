import type { MiddlewareHandler } from "hono";
import { timingSafeEqual } from "hono/utils/buffer";
import { Problem } from "./problem.ts";

/** Who may convert, and how often. */
export interface GuardOptions {
  /**
   * What requests have to send as `Authorization: Bearer`. Without it, it is the binding
   * `ROWSTREAM_TOKEN`, or anybody may convert. An empty token lets nobody in.
   */
  token?: string;
  /** Whose request it is, for the binding `RATE_LIMITER`. Without it, the client's address counts. */
  rateLimitKey?: (request: Request) => string;
}

interface GuardBindings {
  ROWSTREAM_TOKEN?: string;
  RATE_LIMITER?: { limit(options: { key: string }): Promise<{ success: boolean }> };
}

/** The longer of the two periods that the binding counts over. It does not tell which it has. */
const RETRY_SECONDS = "60";

/** Throws a {@link Problem} unless the request may go on. Wrong tokens count toward the rate. */
export function guard(options: GuardOptions = {}): MiddlewareHandler {
  const { rateLimitKey = (request) => request.headers.get("CF-Connecting-IP") ?? "" } = options;
  return async ({ req, env }, next) => {
    const { ROWSTREAM_TOKEN, RATE_LIMITER }: GuardBindings = env ?? {};
    if (RATE_LIMITER && !(await RATE_LIMITER.limit({ key: rateLimitKey(req.raw) })).success) {
      const detail = "There were too many requests. Try again in a minute";
      throw new Problem(429, "rate-limited", detail, { "Retry-After": RETRY_SECONDS });
    }
    const token = options.token ?? ROWSTREAM_TOKEN;
    if (token !== undefined) await checkToken(req.header("Authorization"), String(token));
    await next();
  };
}

async function checkToken(authorization = "", token: string): Promise<void> {
  const [, given] = /^Bearer +(\S.*)$/i.exec(authorization) ?? [];
  if (given !== undefined && await timingSafeEqual(given, token)) return;
  const [detail, challenge] = given === undefined
    ? ['This service needs a token. Send it as "Authorization: Bearer <token>"', "Bearer"]
    : ["The token is wrong", 'Bearer error="invalid_token"'];
  throw new Problem(401, "unauthorized", detail, { "WWW-Authenticate": challenge });
}
