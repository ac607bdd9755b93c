/**
 * `rowstream repl`. It is built on readline because Deno's `node:repl` keeps no history and refuses
 * `await`, without which a tree cannot be loaded from a store.
 */
import process from "node:process";
import { createInterface } from "node:readline";
import { inspect } from "node:util";
import { RowstreamError } from "../../text/error.ts";
import { type Command, parseArguments } from "../command.ts";
import { say } from "../messages.ts";
import { complete } from "./complete.ts";
import { isUnfinished } from "./evaluate.ts";
import { readHistory, writeHistory } from "./history.ts";
import { openTree, Session } from "./session.ts";

const HISTORY_SIZE = 1000;
const DOT_COMMAND = /^\s*\.([a-z]+)(?:\s+(.*?))?\s*$/;

const REPL: Command = {
  name: "repl",
  operands: ["[file]"],
  about: "Opens a JavaScript prompt with a JSON file in `tree`, a JsonTree, and the converters " +
    "in scope. Type .help there for more. A script can be piped in; it stops at its first error.",
  examples: ["rowstream repl package.json"],
};

export async function run(args: string[]): Promise<void> {
  const parsed = await parseArguments(REPL, args);
  if (!parsed) return;
  const session = new Session(await openTree(parsed.operands[0]));
  const entries = new Entries(session);
  if (!(process.stdin.isTTY && process.stdout.isTTY)) return runScript(entries);
  await converse(entries);
  if (session.hasUnsavedEdits) say("The last edits of the tree were not saved");
  // A timer or a connection that was left open must not keep the prompt from ending.
  process.exit(0);
}

/** Gathers lines until they make an entry, and runs it. */
class Entries {
  /** The lines of an entry that is not finished. */
  pending = "";
  readonly #session: Session;

  constructor(session: Session) {
    this.#session = session;
  }

  /** Returns whether to go on. */
  async add(line: string): Promise<boolean> {
    const [, command, argument] = (this.pending ? null : DOT_COMMAND.exec(line)) ?? [];
    if (command === "exit") return false;
    const code = `${this.pending}${line}\n`;
    this.pending = !command && isUnfinished(code) ? code : "";
    if (command) await this.#session.command(command, argument);
    else if (!this.pending) await this.#session.run(code);
    return true;
  }
}

async function runScript(entries: Entries): Promise<void> {
  const lines = createInterface({ input: process.stdin });
  let line = 0;
  try {
    for await (const text of lines) {
      line++;
      if (!await entries.add(text)) return;
    }
  } catch (error) {
    // A mistake in the script is bad input, not a fault of the program.
    throw new RowstreamError("invalid-value", `Line ${line} of the script: ${summarize(error)}`);
  } finally {
    lines.close();
  }
  if (entries.pending) throw new RowstreamError("truncated", "The script ends inside a statement");
}

async function converse(entries: Entries): Promise<void> {
  const lines = createInterface({
    input: process.stdin,
    output: process.stdout,
    completer: complete,
    history: readHistory(),
    historySize: HISTORY_SIZE,
  });
  let isOpen = true;
  let stopWaiting: (() => void) | undefined;

  function prompt(): void {
    if (!isOpen) return;
    lines.setPrompt(entries.pending ? "... " : "> ");
    lines.prompt();
  }

  lines.on("history", writeHistory);
  lines.on("close", () => isOpen = false);
  lines.on("SIGINT", () => {
    if (stopWaiting) return stopWaiting();
    entries.pending = "";
    lines.write("", { ctrl: true, name: "e" });
    lines.write("", { ctrl: true, name: "u" });
    say("");
    say("(.exit or Ctrl+D leaves)");
    prompt();
  });
  // A watcher or a timer that throws must not take unsaved edits with it.
  process.on("uncaughtException", complain).on("unhandledRejection", complain);

  say("The document is in `tree`. Type .help for more.");
  prompt();
  for await (const line of lines) {
    // In raw mode Ctrl+C is only a key, which an endless loop would never get to read.
    if (isOpen) process.stdin.setRawMode(false);
    const entry = entries.add(line);
    if (isOpen) process.stdin.setRawMode(true);
    const goesOn = await new Promise((resolve, reject) => {
      stopWaiting = () => reject(new Error("No longer waiting for the result"));
      entry.then(resolve, reject);
    }).catch(complain);
    stopWaiting = undefined;
    if (goesOn === false) return lines.close();
    prompt();
  }
  // Ctrl+D leaves the cursor after the prompt.
  say("");
}

function summarize(error: unknown): string {
  return error instanceof Error ? `${error.name}: ${error.message}` : inspect(error);
}

function complain(error: unknown): void {
  for (const line of summarize(error).split("\n")) say(line);
}
