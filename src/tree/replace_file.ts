/**
 * Replaces a file in one step: the text goes to a draft beside it, which is then renamed.
 *
 * A process that is killed leaves its draft, so each save removes the other drafts of its file. It
 * cannot tell whether another process is still writing one. A writer that has lost its draft
 * therefore writes a second, under a name that is left alone for an hour.
 */
import { createFile, fileSystem, resolveLinks, unlessMissing } from "./disk.ts";
import { hasCode, ignore, randomId } from "./io.ts";

const PERMISSION_BITS = 0o777;
/** What follows the file's name in a draft's. */
const DRAFT_SUFFIX = /^\.[\da-f]{16}(\.retry)?\.tmp$/;
const RETRY_LIFETIME_MS = 60 * 60 * 1000;
/** Listing a folder at every save would make it quadratic to fill one with files. */
const ENTRIES_PER_SAVE = 1000;

/** The drafts that this process is writing. */
const ownDrafts = new Set<string>();
/** For each large folder, the saves to go until it is listed again. */
const savesUntilListing = new Map<string, number>();

/**
 * The file keeps its permissions, and a link to it stays a link. With `mustBeNew`, a file that
 * exists is left as it is, and the error has the code `EEXIST`.
 */
export async function replaceFile(file: string, text: string, mustBeNew = false): Promise<void> {
  const fs = await fileSystem();
  const target = await resolveLinks(file);
  const old = await fs.stat(target).catch(unlessMissing);
  if (old && !old.isFile()) throw new Error("it is not a regular file");

  async function writeThrough(draft: string): Promise<void> {
    ownDrafts.add(draft);
    try {
      await createFile(draft, text, old && old.mode & PERMISSION_BITS);
      await (mustBeNew ? renameUnlessTaken(draft, target) : fs.rename(draft, target));
    } catch (error) {
      await fs.unlink(draft).catch(ignore);
      throw error;
    } finally {
      ownDrafts.delete(draft);
    }
  }

  // First, since what a killed save left may be what fills the disk.
  await removeDrafts(target).catch(ignore);
  try {
    await writeThrough(`${target}.${randomId()}.tmp`);
  } catch (error) {
    if (!hasCode(error, "ENOENT")) throw error;
    await writeThrough(`${target}.${randomId()}.retry.tmp`);
  }
}

async function renameUnlessTaken(draft: string, target: string): Promise<void> {
  const fs = await fileSystem();
  try {
    await fs.link(draft, target);
    await fs.unlink(draft).catch(ignore);
  } catch (error) {
    if (hasCode(error, "EEXIST", "ENOENT")) throw error;
    // On a file system without hard links, an empty file claims the name.
    await createFile(target, "");
    await fs.rename(draft, target);
  }
}

async function removeDrafts(target: string): Promise<void> {
  const fs = await fileSystem();
  const folder = target.slice(0, Math.max(target.lastIndexOf("/"), target.lastIndexOf("\\")) + 1);
  const name = target.slice(folder.length);
  for (const entry of await listIfDue(folder || ".")) {
    const suffix = entry.startsWith(name) && DRAFT_SUFFIX.exec(entry.slice(name.length));
    const draft = folder + entry;
    if (!suffix || ownDrafts.has(draft)) continue;
    const isRetry = suffix[1] !== undefined;
    if (!isRetry || await isAbandoned(draft)) await fs.unlink(draft).catch(ignore);
  }
}

async function isAbandoned(retry: string): Promise<boolean> {
  const facts = await (await fileSystem()).stat(retry).catch(ignore);
  return facts !== undefined && Date.now() - facts.mtimeMs > RETRY_LIFETIME_MS;
}

async function listIfDue(folder: string): Promise<string[]> {
  const left = savesUntilListing.get(folder) ?? 0;
  const entries = left > 0 ? [] : await (await fileSystem()).readdir(folder);
  const next = left > 0 ? left - 1 : Math.floor(entries.length / ENTRIES_PER_SAVE);
  if (next > 0) savesUntilListing.set(folder, next);
  else savesUntilListing.delete(folder);
  return entries;
}
