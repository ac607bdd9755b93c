/** The types of the module `cloudflare:workers`, as far as main.ts uses it. */
export declare class WorkflowEntrypoint<Env> {
  protected readonly env: Env;
}
