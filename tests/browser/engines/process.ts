/** Starting a browser or its driver, and waiting for it. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";

/** The longest wait, in milliseconds. Only a failing test waits that long. */
export const PATIENCE = 120_000;

/** The first result of `attempt` that is truthy. */
export async function until(what, attempt) {
  for (const end = Date.now() + PATIENCE / 4; Date.now() < end; await sleep(25)) {
    const result = await attempt();
    if (result) return result;
  }
  throw new Error(`Gave up waiting for ${what}`);
}

/** Starts a program whose home is `folder`. Disposing of it ends it and all that it started. */
export function start(command, args, folder, env = {}) {
  const child = spawn(command, args, {
    env: { PATH: Deno.env.get("PATH"), LANG: "C.UTF-8", HOME: folder, TMPDIR: folder, ...env },
    stdio: ["ignore", "pipe", "pipe"],
    detached: true,
  });
  const exited = once(child, "exit");
  let output = "";
  for (const pipe of [child.stdout, child.stderr]) pipe.on("data", (text) => output += text);
  return {
    /** The first group of `pattern`, once the program has printed it. */
    printed: (pattern) =>
      until(`${command} to start`, () => {
        if (child.exitCode !== null) throw new Error(`${command} has ended:\n${output}`);
        return pattern.exec(output)?.[1];
      }),
    async [Symbol.asyncDispose]() {
      if (child.exitCode === null && child.signalCode === null) Deno.kill(-child.pid, "SIGTERM");
      await exited;
    },
  };
}
