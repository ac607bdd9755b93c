/** The program of a thread that helps to convert. Each message is one pass over the input. */
import { Board, type BoardMemory } from "./board.ts";
import { type Assignment, Helper } from "./helper.ts";
import { coreMaker, type Job } from "./job.ts";
import { type FileIdentity, SharedFile } from "./shared_file.ts";
import { listen } from "./thread.ts";

export interface Pass extends Assignment {
  readonly job: Job;
  readonly file: FileIdentity;
  readonly memory: BoardMemory;
}

async function help(pass: Pass): Promise<void> {
  const makeCore = await coreMaker(pass.job);
  const board = new Board(pass.memory);
  const file = new SharedFile(pass.file);
  try {
    for (const frontier of new Helper(makeCore, file, board, pass).work()) {
      if (frontier !== undefined) board.awaitAdvance(frontier);
    }
  } finally {
    file.close();
  }
}

// The leader does whatever is left undone, and reports the fault if it lies in the input.
await listen<Pass, string>((pass, leader) =>
  help(pass).catch((error) => leader.postMessage(String(error)))
);
