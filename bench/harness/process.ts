import process from "node:process";
import { fileURLToPath } from "node:url";

/** Sizes and speeds are decimal throughout. */
export const MB = 1e6;

const TIMEOUT_MS = 300_000;

/** The absolute path of a file given relative to the repository's root. */
export function fromRoot(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

/** Runs `deno run -A` with `args` and returns its standard output. Throws if it fails or hangs. */
export async function runDeno(args: string[], config = "bench/deno.json"): Promise<string> {
  const { success, code, signal, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--quiet", "--config", fromRoot(config), ...args],
    env: { NO_COLOR: "1" },
    stdin: "null",
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).output();
  const decoder = new TextDecoder();
  if (!success) throw new Error(decoder.decode(stderr).trim() || `Ended with ${signal ?? code}`);
  return decoder.decode(stdout);
}

/** The most memory that this process has had resident, in bytes. */
export function peakMemory(): number {
  if (Deno.build.os !== "linux") return process.resourceUsage().maxRSS * 1024;
  // On Linux, maxRSS survives exec, so a small child would report the size of its parent.
  return Number(/VmHWM:\s*(\d+)/.exec(Deno.readTextFileSync("/proc/self/status"))![1]) * 1024;
}
