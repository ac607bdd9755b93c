/** The ways to run the service: the examples, the deployment, the command and the bare app. */
import assert from "node:assert/strict";
import { createApp } from "../../src/worker/mod.ts";
import { ROOT } from "../needs.ts";
import { assertProblem, chunked, post, run } from "./clients.ts";
import { startDeno, startEntry, startScript } from "./servers.ts";

async function deno(args, env = {}) {
  const command = new Deno.Command(Deno.execPath(), { args, cwd: ROOT, env });
  const { code, stdout, stderr } = await command.output();
  return { code, output: await new Blob([stdout, stderr]).text() };
}

Deno.test("the examples run in workerd", async () => {
  await using server = await startEntry("tests/worker/examples.ts");
  assert.equal(await (await post(`${server.url}/convert/json2csv`, '{"a":1}')).text(), "a\n1\n");
  assert.match(await (await fetch(server.url)).text(), /^<!doctype html>/i);
  const csv = await (await fetch(`${server.url}/download`)).text();
  assert.match(csv, /^n,square\n1,1\n2,4\n[^]*\n1000,1000000\n$/);
});

Deno.test("the entry point for Deno Deploy takes its token from the environment", async () => {
  const env = { DENO_SERVE_ADDRESS: "tcp:127.0.0.1:0", ROWSTREAM_TOKEN: "secret" };
  await using server = await startScript(["examples/worker/deno_deploy.ts"], env);
  await assertProblem(await post(`${server.url}/json2csv`, "[]"), 401, { code: "unauthorized" });
});

Deno.test("wrangler.toml is ready to deploy, without a binding", async () => {
  const env = { WRANGLER_SEND_METRICS: "false", NO_COLOR: "1" };
  const { code, output } = await deno(["task", "deploy", "--dry-run"], env);
  assert.equal(code, 0, output);
  assert.match(output, /No bindings found/);
});

Deno.test("rowstream serve takes its settings, on loopback, and names a port in use", async () => {
  const flags = ["--cors", "https://a.example", "--record-size", "10"];
  await using server = await startDeno(flags, { ROWSTREAM_TOKEN: "secret" });
  const { hostname, port } = new URL(server.url);
  assert.equal(hostname, "127.0.0.1");
  const route = `${server.url}/json2csv`;
  await assertProblem(await post(route, "[]"), 401, {});
  const headers = { authorization: "Bearer secret", origin: "https://a.example" };
  const response = await post(route, '{"a":"more than ten"}', headers);
  assert.equal(response.headers.get("access-control-allow-origin"), "https://a.example");
  await assertProblem(response, 413, { code: "limit" });

  const { code, output } = await deno(["run", "-A", "src/cli/main.ts", "serve", "--port", port]);
  assert.match(output, /^rowstream: Cannot listen on 127.0.0.1:\d+.*--port/);
  assert.equal(code, 1);
});

Deno.test("a spill that cannot be written is the server's fault, and stays in its log", async () => {
  await using server = await startDeno([], { TMPDIR: `${ROOT}/deno.json` });
  const response = await post(
    `${server.url}/json2csv?duplex=false&limits.spoolSize=0`,
    " ".repeat(9e6),
  );
  const { detail } = await assertProblem(response, 503, { code: "spill", detail: /duplex=true/ });
  assert.doesNotMatch(detail, /deno\.json/);
  assert.match(server.log(), /deno\.json/);
});

Deno.test("the app also runs in Node, and spills there", async () => {
  const bundle = await Deno.makeTempFile({ suffix: ".mjs" });
  const script = `
    const { default: app } = await import(process.argv[1]);
    const body = " ".repeat(9e6) + '{"a":1}';
    console.log(await (await app.request("/json2csv?limits.spoolSize=0", { method: "POST", body })).text());`;
  try {
    await deno(["task", "bundle:worker", "src/worker/main.ts", "-o", bundle]);
    const { body, log } = await run("node", ["--input-type=module", "-e", script, bundle], "");
    assert.equal(body, "a\n1\n\n", log);
  } finally {
    await Deno.remove(bundle);
  }
});

Deno.test("createApp refuses an unknown option", () => {
  assert.throws(() => createApp({ tokn: "secret" }), /Did you mean token/);
});

Deno.test("a form gives the same file wherever its chunks are cut", async () => {
  const file = "a\r\n--\r\n--bound\r\n";
  const form =
    `--boundary\r\nContent-Disposition: form-data; name=file\r\n\r\n${file}\r\n--boundary--`;
  const headers = { "content-type": "multipart/form-data; boundary=boundary" };
  const app = createApp();
  for (let size = 1; size <= form.length; size++) {
    const request = { method: "POST", body: chunked(form, size), headers };
    const response = await app.request("/csv2json", request);
    assert.deepEqual(await response.json(), [{ a: "--" }, { a: "--bound" }], `chunks of ${size}`);
  }
});
