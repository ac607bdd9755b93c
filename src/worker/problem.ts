/** Failures as RFC 9457 problem details. */
import { HTTPException } from "hono/http-exception";
import { toOptionText } from "../options/from_text.ts";
import { respell, RowstreamError, type Spelling } from "../text/error.ts";

/** A problem without a `type` has the phrase of its status as its title (section 4.2.1). */
export const TITLES = {
  400: "Bad Request",
  401: "Unauthorized",
  404: "Not Found",
  405: "Method Not Allowed",
  408: "Request Timeout",
  409: "Conflict",
  413: "Content Too Large",
  415: "Unsupported Media Type",
  429: "Too Many Requests",
  500: "Internal Server Error",
  503: "Service Unavailable",
};

export const PROBLEM_TYPE = "application/problem+json";

/** A refusal by the service itself. Its message is for the client, and names the way out. */
export class Problem extends Error {
  override readonly name = "Problem";
  readonly status: keyof typeof TITLES;
  readonly code: string;
  readonly headers: Record<string, string>;

  constructor(
    status: keyof typeof TITLES,
    code: string,
    detail: string,
    headers: Record<string, string> = {},
  ) {
    super(detail);
    this.status = status;
    this.code = code;
    this.headers = headers;
  }
}

/** Names an option as a query parameter. */
export const asParameter: Spelling = (option, ...values) =>
  values.map((value) => `${option}=${encodeURIComponent(toOptionText(option, value))}`).join(
    " or ",
  ) || option;

/** Gives the message of an error or a warning, as the client of one route should read it. */
export type Wording = (problem: { readonly message: string }) => string;

/** What a client may know of an error. One that is not the client's doing goes to the log. */
export function toProblem(
  error: unknown,
  wording: Wording = (problem) => respell(problem, asParameter),
): Problem {
  if (error instanceof Problem) return error;
  if (error instanceof RowstreamError && error.code !== "storage") {
    const { code, line, column, offset, record } = error;
    const problem = new Problem(code === "limit" ? 413 : 400, code, wording(error));
    return Object.assign(problem, { line, column, offset, record });
  }
  console.error(error);
  return new Problem(500, "internal", "The server failed. Its log has the cause");
}

/** The response for any error. It suits Hono's `onError`. */
export function problemResponse(error: unknown): Response {
  if (error instanceof HTTPException) return error.getResponse();
  const problem = toProblem(error);
  const { name: _, status, headers, ...members } = problem;
  const details = { title: TITLES[status], status, detail: problem.message, ...members };
  return new Response(`${JSON.stringify(details)}\n`, {
    status,
    headers: { "Content-Type": PROBLEM_TYPE, "X-Content-Type-Options": "nosniff", ...headers },
  });
}
