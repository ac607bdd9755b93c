/** Clients that differ in how they send and read, and bodies for them. */
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";

export const MIB = 1024 * 1024;

export function post(url, body, headers = {}) {
  return fetch(url, { method: "POST", body, headers });
}

/** Checks that a response is RFC 9457 problem details with these members, and returns them. */
export async function assertProblem(response, status, { detail = /./, ...members }) {
  const text = await response.text();
  assert.equal(response.status, status, text.slice(0, 300));
  assert.equal(response.headers.get("content-type"), "application/problem+json");
  const problem = JSON.parse(text);
  assert.deepEqual(problem, { ...problem, status, ...members });
  assert.match(problem.title, /^[A-Z]/);
  assert.match(problem.detail, detail);
  return problem;
}

/** At least `size` bytes of NDJSON, and the CSV that they make. `mark` is in every row. */
export function table(size, mark = "x") {
  const text = mark.padEnd(200, ".");
  const ids = Array.from({ length: Math.ceil(size / 219) }, (_, i) => i);
  return {
    json: ids.map((id) => `{"id":${id},"text":"${text}"}\n`).join(""),
    csv: `id,text\n${ids.map((id) => `${id},${text}\n`).join("")}`,
    rows: ids.length,
  };
}

/** Like {@link table}, with text that compresses only to about half. */
export function noisyTable(size) {
  const texts = Array.from(
    { length: Math.ceil(size / 219) },
    () => randomBytes(100).toString("hex"),
  );
  return {
    json: texts.map((text, id) => `{"id":${id},"text":"x${text}"}\n`).join(""),
    csv: `id,text\n${texts.map((text, id) => `${id},x${text}\n`).join("")}`,
    rows: texts.length,
  };
}

/** `assert.equal` would print megabytes. */
export function assertSameText(actual, expected) {
  const ends = (text) => `${text.length} characters: ${text.slice(0, 80)} … ${text.slice(-200)}`;
  assert.ok(actual === expected, `Got ${ends(actual)}\nExpected ${ends(expected)}`);
}

/** A body of unknown length, in chunks of `size` bytes. */
export function chunked(body, size = 100_000) {
  const bytes = typeof body === "string" ? new TextEncoder().encode(body) : body;
  return ReadableStream.from(function* () {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  }());
}

/** Runs a program with `input` on stdin. It prints `status N` on stderr. */
export async function run(program, args, input) {
  const options = { args, stdin: "piped", stdout: "piped", stderr: "piped" };
  const child = new Deno.Command(program, options).spawn();
  const [{ code, stdout, stderr }] = await Promise.all([
    child.output(),
    new Blob([input]).stream().pipeTo(child.stdin),
  ]);
  const [body, log] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  return { code, body, log, status: Number(/^status (\d+)/m.exec(log)?.[1]) };
}

/** curl reads the response while it still uploads. */
export function curl(url, body, args = ["--data-binary", "@-"]) {
  const quiet = ["-sS", "--noproxy", "*", "--max-time", "60"];
  return run("curl", [...quiet, "-w", "%{stderr}status %{http_code}\n", ...args, url], body);
}

const UPLOAD_THEN_READ = `
import http.client, sys, urllib.parse
url, body = urllib.parse.urlsplit(sys.argv[1]), sys.stdin.buffer.read()
connection = http.client.HTTPConnection(url.netloc, timeout=60)
connection.request("POST", url.path + "?" + url.query, [body] if sys.argv[2] == "true" else body)
response = connection.getresponse()
print("status", response.status, file=sys.stderr)
try:
    sys.stdout.buffer.write(response.read())
except http.client.IncompleteRead as error:
    sys.stdout.buffer.write(error.partial)
    sys.exit(18)
`;

/** Python uploads everything before it reads. Like curl, it exits with 18 for a broken transfer. */
export function python(url, body, { isChunked = false } = {}) {
  return run("python3", ["-c", UPLOAD_THEN_READ, url, String(isChunked)], body);
}

/** Node's `fetch`, which reads while it uploads. */
export function nodeFetch(url, body) {
  const script = `
    const body = Buffer.concat(await process.stdin.toArray());
    const response = await fetch(process.argv[1], { method: "POST", body });
    console.error("status " + response.status);
    process.stdout.write(await response.text());`;
  return run("node", ["--input-type=module", "-e", script, url], body);
}

/** A bare socket that has announced `length` bytes and sent `start`. The caller closes it. */
export async function beginUpload(url, length, start = "") {
  const { hostname, port, pathname, search } = new URL(url);
  const socket = await Deno.connect({ hostname, port: Number(port) });
  const head = `POST ${pathname}${search} HTTP/1.1\r\nHost: ${hostname}:${port}\r\n` +
    `Content-Length: ${length}\r\n\r\n`;
  const bytes = new TextEncoder().encode(head + start);
  for (let at = 0; at < bytes.length;) at += await socket.write(bytes.subarray(at));
  return socket;
}

/** The status of the response that comes on a socket. */
export async function statusOn(socket) {
  const bytes = new Uint8Array(12);
  await socket.read(bytes);
  return Number(new TextDecoder().decode(bytes.subarray(9)));
}

/** Waits until `check` is true, and fails if it never is. */
export async function eventually(check) {
  for (let tries = 0; !(await check()); tries++) {
    assert.ok(tries < 300, `This never became true: ${check}`);
    await sleep(50);
  }
}
