/** The kinds of place that output goes to, and how each takes back work that failed. */
import * as fs from "node:fs";
import { dirname, isAbsolute, sep } from "node:path";
import { STDERR, STDOUT } from "./descriptor.ts";

export interface OutputFile {
  readonly fd: number;
  /** Whether nobody sees what is written until `commit`. */
  readonly isHidden: boolean;
  /** The path that is written until then. */
  readonly temporary?: string;
  commit(): void;
  undo?(): void;
}

const PERMISSIONS = 0o777;
const OWNER_ONLY = 0o600;
const DESCRIPTORS = new Map([
  ["-", STDOUT],
  ["/dev/stdout", STDOUT],
  ["/dev/fd/1", STDOUT],
  ["/dev/stderr", STDERR],
  ["/dev/fd/2", STDERR],
]);

/** What is at `path` now, if anything. */
export function statsOf(path: string): fs.Stats | undefined {
  const fd = DESCRIPTORS.get(path);
  return fd === undefined ? fs.statSync(path, { throwIfNoEntry: false }) : fs.fstatSync(fd);
}

export function openOutputFile(path: string, append: boolean): OutputFile {
  const inherited = DESCRIPTORS.get(path);
  if (inherited !== undefined) return { fd: inherited, isHidden: false, commit() {} };
  const old = statsOf(path);
  if (old?.isDirectory() || path.endsWith("/")) throw Object.assign(Error(), { code: "EISDIR" });
  if (old && (!old.isFile() || path.startsWith("/dev/fd/"))) {
    // A rename would put a plain file in the place of a device or a named pipe.
    const fd = fs.openSync(path, append ? "a" : "w");
    return { fd, isHidden: false, commit: () => fs.closeSync(fd) };
  }
  return old && append ? extend(path) : replace(followLinks(path), old);
}

function extend(path: string): OutputFile {
  const fd = fs.openSync(path, "a");
  const { size } = fs.fstatSync(fd);
  return {
    fd,
    isHidden: false,
    commit: () => fs.closeSync(fd),
    undo() {
      if (fs.fstatSync(fd).size > size) fs.truncateSync(path, size);
      fs.closeSync(fd);
    },
  };
}

function replace(path: string, old: fs.Stats | undefined): OutputFile {
  // A rename asks only the folder for permission, and would pass over a read-only file.
  if (old) fs.closeSync(fs.openSync(path, fs.constants.O_WRONLY));
  const temporary = `${dirname(path)}${sep}.rowstream-${Math.random().toString(36).slice(2)}.tmp`;
  const fd = fs.openSync(temporary, "wx", old && OWNER_ONLY);
  let isOpen = true;
  function close(): void {
    if (!isOpen) return;
    isOpen = false;
    fs.closeSync(fd);
  }
  return {
    fd,
    isHidden: true,
    temporary,
    commit() {
      if (old) inherit(temporary, old);
      close();
      fs.renameSync(temporary, path);
    },
    undo() {
      close();
      fs.rmSync(temporary, { force: true });
    },
  };
}

/** Only root may give a file away, and some file systems have no owners or modes at all. */
function inherit(path: string, { uid, gid, mode }: fs.Stats): void {
  const changes = [
    () => fs.chownSync(path, fs.statSync(path).uid, gid),
    () => fs.chmodSync(path, mode & PERMISSIONS),
    () => fs.chownSync(path, uid, gid),
  ];
  for (const change of changes) {
    try {
      change();
    } catch {
      // The file stays the writer's own.
    }
  }
}

/** Where a chain of symbolic links ends, even if nothing is there yet. `stat` has ruled out a loop. */
function followLinks(path: string): string {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  const target = fs.readlinkSync(path);
  // Not `join`, which would cancel a `..` against a folder that is itself a link.
  return followLinks(isAbsolute(target) ? target : dirname(path) + sep + target);
}
