/** A folder of tables, which gets all of its files or none. */
import * as fs from "node:fs";
import { dirname, sep } from "node:path";
import { writeAll } from "../../node/descriptor.ts";
import { attempt } from "../../node/file_error.ts";
import { RowstreamError } from "../../text/error.ts";
import { usageError } from "../messages.ts";
import { isAmong } from "./output.ts";
import { heedSignals, onInterrupt } from "./signals.ts";

export const DESCRIPTOR = "datapackage.json";

export interface OutputFolder {
  /** Starts a file, and gives the way to add bytes to it. It fails if that would cost a user's file. */
  create(name: string): (bytes: Uint8Array) => Promise<void>;
  /** Tables of an earlier run that have not been started again. They stay. */
  leftOver(): string[];
}

/** Whether `-o` names a folder: one that is there, or any path that ends with a slash. */
export function isFolder(path: string | undefined): path is string {
  if (path === undefined || path === "-") return false;
  if (path.endsWith("/") || path.endsWith(sep)) return true;
  return attempt(`write ${path}`, () => fs.statSync(path, { throwIfNoEntry: false }))
    ?.isDirectory() === true;
}

/**
 * Lets `fill` write files into a hidden folder. If all goes well that becomes `path`, or, if `path`
 * is there already, its files move in. They replace only the tables of an earlier run.
 */
export async function withFolder<T>(
  path: string,
  inputs: readonly fs.Stats[],
  fill: (folder: OutputFolder) => Promise<T>,
): Promise<T> {
  const doing = <R>(work: () => R) => attempt(`write ${path}`, work);
  const target = path.replace(/(?<=[^/])\/+$/, "");
  const exists = doing(() => fs.statSync(target + sep, { throwIfNoEntry: false })) !== undefined;
  const earlier = exists ? earlierFiles(target) : [];
  const random = Math.random().toString(36).slice(2);
  const stage = `${exists ? target : dirname(target)}${sep}.rowstream-${random}.tmp`;
  const names: string[] = [];

  function checkRoomFor(name: string): void {
    const file = target + sep + name;
    const old = exists && doing(() => fs.lstatSync(file, { throwIfNoEntry: false }));
    if (!old) return;
    if (isAmong(old, inputs)) {
      throw usageError(`Cannot write ${file}: it is the input. Write to another folder`);
    }
    if (old.isFile() && earlier.includes(name)) return;
    const found = `Cannot write ${file}: something of that name is there, and is no earlier output`;
    throw new RowstreamError("storage", found, {}, () => "Move it, or write to another folder");
  }

  function create(name: string): (bytes: Uint8Array) => Promise<void> {
    if (/[/\\]|^\./.test(name)) throw new Error(`${name} is no plain name of a file`);
    checkRoomFor(name);
    names.push(name);
    const file = stage + sep + name;
    doing(() => fs.writeFileSync(file, "", { flag: "wx" }));
    // A file is open only for each write, because there may be more tables than descriptors.
    return async (bytes) => {
      const fd = doing(() => fs.openSync(file, "a"));
      try {
        doing(() => writeAll(fd, bytes));
      } finally {
        doing(() => fs.closeSync(fd));
      }
      await heedSignals();
    };
  }
  const leftOver = () =>
    earlier.filter((name) => !names.includes(name) && fs.existsSync(target + sep + name));

  doing(() => fs.mkdirSync(stage));
  const removeStage = () => fs.rmSync(stage, { recursive: true, force: true });
  const release = onInterrupt(removeStage);
  try {
    const result = await fill({ create, leftOver });
    names.forEach(checkRoomFor);
    doing(() => exists ? moveIn(names, stage, target) : fs.renameSync(stage, target));
    return result;
  } finally {
    removeStage();
    release();
  }
}

/** No signal is heard between these renames, and a failure takes back those before it. */
function moveIn(names: readonly string[], stage: string, target: string): void {
  const moves: [from: string, to: string][] = [];
  const move = (from: string, to: string) => (fs.renameSync(from, to), moves.unshift([from, to]));
  try {
    for (const [i, name] of names.entries()) {
      const [file, staged] = [target + sep + name, stage + sep + name];
      const old = fs.lstatSync(file, { throwIfNoEntry: false });
      if (old) {
        fs.chmodSync(staged, old.mode & 0o777);
        move(file, `${stage}${sep}.old-${i}`);
      }
      move(staged, file);
    }
  } catch (error) {
    for (const [from, to] of moves) fs.renameSync(to, from);
    throw error;
  }
}

/** The files that a descriptor of linked tables lists, and itself. Any other descriptor lists none. */
function earlierFiles(folder: string): string[] {
  type Resource = { path: string | string[]; schema: { primaryKey: string[] } };
  try {
    const resources: Resource[] =
      JSON.parse(fs.readFileSync(folder + sep + DESCRIPTOR, "utf8")).resources;
    const isOurs = resources.length > 0 &&
      resources.every(({ schema }) => schema.primaryKey.join() === "_row");
    return isOurs ? [...resources.flatMap(({ path }) => path), DESCRIPTOR] : [];
  } catch {
    return [];
  }
}
