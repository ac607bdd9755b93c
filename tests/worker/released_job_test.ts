/** Finished jobs as release 0.1.0 left them in R2, served by today's Worker in workerd. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { unzip } from "../export/readers.ts";
import { ROOT } from "../needs.ts";
import { startEntry } from "./servers.ts";

const TOKEN = "fixture-token";
const fixture = (...path) => readFileSync(join(ROOT, "tests", "fixtures", "0.1.0", "job", ...path));
const ANSWERS = JSON.parse(fixture("answers.json"));
const FILES = {
  "orders-001.csv": "\ufeffid,item,price\r\n1,tea,19.90\r\n2,café,4\r\n",
  "orders-002.csv": '\ufeffid,item,price\r\n3,"a, b",0.5\r\n',
};

Deno.test("jobs that release 0.1.0 finished", async (t) => {
  await using server = await startEntry("tests/worker/released_job_worker.ts", {
    vars: {
      ROWSTREAM_TOKEN: TOKEN,
      // The status names only the channels that are set up. No job runs, so nothing is sent.
      EXPORT_WEBHOOK_URL: "http://webhook.invalid/",
      EXPORT_WEBHOOK_SECRET: "dummy",
    },
    r2_buckets: [{ binding: "EXPORT_BUCKET", bucket_name: "exports" }],
    workflows: [{ binding: "EXPORT_WORKFLOW", name: "exports", class_name: "ExportWorkflow" }],
  });
  /** A job's links start with the address that it was made at, so only their paths are used. */
  function call(link, init = { headers: { Authorization: `Bearer ${TOKEN}` } }) {
    const { pathname, search } = new URL(link, server.url);
    return fetch(server.url + pathname + search, init);
  }
  for (const object of JSON.parse(fixture("objects.json"))) {
    const query = new URLSearchParams({ object: JSON.stringify(object) });
    await (await call(`/bucket?${query}`, { method: "PUT", body: fixture("bucket", object.key) }))
      .json();
  }
  const statusOf = async (id) => await (await call(`/exports/${id}`)).json();

  await t.step("each has the status that it had", async () => {
    for (const { download: _, ...answer } of Object.values(ANSWERS)) {
      const status = await statusOf(answer.id);
      for (const name of Object.keys(answer)) assert.deepEqual(status[name], answer[name], name);
    }
  });

  await t.step("the archive downloads, by a new link and by one of that release", async () => {
    for (const { download } of [await statusOf(ANSWERS.complete.id), ANSWERS.complete]) {
      const response = await call(download.url, {});
      assert.equal(response.headers.get("Content-Type"), "application/zip");
      assert.match(response.headers.get("Content-Disposition"), /filename="orders.zip"/);
      assert.deepEqual(await unzip(await response.bytes()), FILES);
    }
  });

  await t.step("removing them leaves nothing", async () => {
    const init = { method: "DELETE", headers: { Authorization: `Bearer ${TOKEN}` } };
    for (const { id } of Object.values(ANSWERS)) {
      assert.equal((await call(`/exports/${id}`, init)).status, 204);
    }
    assert.deepEqual(await (await call("/bucket")).json(), []);
  });
});
