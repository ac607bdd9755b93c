/** What the environment `exports` of wrangler.toml deploys: the service, and the jobs beside it. */
// @ts-types="./cloudflare.d.ts"
import { WorkflowEntrypoint } from "cloudflare:workers";
import { appWithin } from "../app.ts";
import { Memory } from "../memory.ts";
import { policyOf } from "../options.ts";
import type { Env, Steps } from "./bindings.ts";
import { exportRoutes } from "./routes.ts";
import { Instance, type Payload } from "./workflow.ts";

const { memory: size, idleTimeout } = policyOf({});
const memory = new Memory(size, idleTimeout);

export class ExportWorkflow extends WorkflowEntrypoint<Env> {
  run({ payload }: { payload: Payload }, steps: Steps): Promise<string> {
    return new Instance(this.env, payload, steps, memory).run();
  }
}

export default appWithin(memory).route("/", exportRoutes(memory));
