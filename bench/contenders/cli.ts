import { fromRoot, runDeno } from "../harness/process.ts";

/** Runs the command line as a user would, with the package's own configuration. */
export function runCli(args: string[], denoFlags: string[] = []): Promise<string> {
  return runDeno([...denoFlags, fromRoot("src/cli/main.ts"), ...args], "deno.json");
}
