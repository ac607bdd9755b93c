/** What the environment `exports` of wrangler.toml deploys: the service, and the jobs beside it. */
// @ts-types="./cloudflare.d.ts"
import { WorkflowEntrypoint } from "cloudflare:workers";
import { createApp } from "../app.ts";
import type { Env, Steps } from "./bindings.ts";
import { exportRoutes } from "./routes.ts";
import { Instance, type Payload } from "./workflow.ts";

export class ExportWorkflow extends WorkflowEntrypoint<Env> {
  run({ payload }: { payload: Payload }, steps: Steps): Promise<string> {
    return new Instance(this.env, payload, steps).run();
  }
}

export default createApp().route("/", exportRoutes());
