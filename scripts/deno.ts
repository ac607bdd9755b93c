/** Deno's own tools, as the scripts call them. */
import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("..", import.meta.url));

/** Runs a program in the project's folder and returns its output. It is quiet unless it fails. */
export async function run(program: string, ...args: string[]): Promise<string> {
  const { success, stdout, stderr } = await new Deno.Command(program, { args, cwd: ROOT }).output();
  const decoder = new TextDecoder();
  if (!success) throw new Error(`${program} ${args.join(" ")} failed:\n${decoder.decode(stderr)}`);
  return decoder.decode(stdout);
}

/** A module with all that it imports, minified for browsers. */
export function bundle(entry: string, ...flags: string[]): Promise<string> {
  return run(
    Deno.execPath(),
    "bundle",
    "--quiet",
    "--platform=browser",
    "--minify",
    ...flags,
    entry,
  );
}
