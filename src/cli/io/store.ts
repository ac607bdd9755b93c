import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { BlockStore, fixedBudget } from "../../export/block_store.ts";
import { fileSpill } from "../../export/spill.ts";
import { attempt } from "../../node/file_error.ts";

export { Spool } from "../../export/spool.ts";

const ADVICE = "Set TMPDIR to a folder with room";

/**
 * Where a command keeps what came from a pipe, and the tables that wait for their turn in an archive.
 * It has a disk, so it keeps little in memory and spends no time on compression.
 */
export function diskStore(inMemory: number): BlockStore {
  const onDisk = <T>(work: () => T) =>
    attempt(`keep a copy of the input in ${tmpdir()}`, work, ADVICE);
  return new BlockStore({ ...fixedBudget(inMemory), isRoomy: true }, {
    spill() {
      const spill = onDisk(() => fileSpill(fs, tmpdir()));
      return { ...spill, write: (index, bytes) => onDisk(() => spill.write(index, bytes)) };
    },
  });
}
