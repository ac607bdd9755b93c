/** The lines typed at the prompt, newest first as readline keeps them, from one run to the next. */
import { readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import process from "node:process";

const OWNER_ONLY = 0o600;

function historyFile(): string {
  return process.env.ROWSTREAM_HISTORY ?? join(homedir(), ".rowstream_history");
}

export function readHistory(): string[] {
  try {
    return readFileSync(historyFile(), "utf8").split("\n").filter(Boolean);
  } catch {
    return [];
  }
}

export function writeHistory(history: string[]): void {
  try {
    writeFileSync(historyFile(), history.join("\n"), { mode: OWNER_ONLY });
  } catch {
    // Without a file to write to, history lasts for this session only.
  }
}
