/** Files that appear whole or not at all, and that survive a power failure once they have appeared. */

import { disk, type FileInfo, type OpenFile } from "../../host/disk.ts";
import { attempt, folderOf, linksFrom, statOf, temporaryName, writeAll } from "./files.ts";

/** Throws if renaming another file onto `path` would be refused. Neither of the two probes can change the file. */
function checkReplaceable(path: string): void {
  const files = disk();
  const probe = temporaryName(folderOf(path));
  if (files.windows || attempt(() => files.makeFolder(probe)) !== "") return;
  // Renaming a file onto a folder always fails, but Linux first checks whether the file may lose its name.
  const renaming = attempt(() => files.rename(path, probe));
  // A hard link cannot cross a mount point, even within one disk.
  const linking = attempt(() => files.link(path, `${probe}/link`));
  if (linking === "") files.remove(`${probe}/link`);
  files.removeFolder(probe);
  if (linking === "EXDEV") throw new Error("it is a mount point, which cannot be replaced. Mount its folder instead");
  if (renaming === "EPERM") {
    throw new Error("it cannot be replaced: it is immutable, or another user's in a sticky folder");
  }
}

/** Gives a new file the old one's mode and group, and its owner too if this process may. */
function inherit(path: string, { mode, uid, gid }: FileInfo): void {
  const files = disk();
  const own = files.stat(path);
  if (files.windows || mode === null || uid === null || gid === null) return;
  const grouped = own.gid === gid || attempt(() => files.chown(path, own.uid!, gid)) === "";
  // Rights that were meant for one group must not pass to another. Some disks have no modes, and refuse.
  attempt(() => files.chmod(path, grouped ? mode & 0o777 : mode & 0o707 | (mode & 7) << 3));
  if (own.uid !== uid) attempt(() => files.chown(path, uid, gid));
}

/** Makes a rename in the folder durable. A folder that cannot be opened or synced is left to the system. */
function syncFolder(folder: string): void {
  let file: OpenFile | undefined;
  attempt(() => file = disk().open(folder || "."));
  if (!file) return;
  const failure = attempt(file.syncSync);
  file.close();
  if (failure === "EIO" || failure === "ENOSPC") throw new Error(`its folder could not be synced (${failure})`);
}

/** A new version of a file. It is written under a temporary name, and `commit` renames it into place. */
export class AtomicFile {
  readonly target: string;
  readonly #temporary: string;
  readonly #file: OpenFile;
  #open = true;
  #synced = false;

  /**
   * With `followLinks`, links stay and lead to the new file, which has the mode and group of the old. Without,
   * whatever has the name is replaced. Throws now if the file could not be replaced at the end.
   */
  constructor(path: string, followLinks: boolean, mode?: number) {
    const existing = followLinks ? statOf(path) : undefined;
    const links = linksFrom(path);
    this.target = followLinks ? links.at(-1)! : path;
    if (existing || (links.length === 1 && statOf(path)?.isFile)) checkReplaceable(this.target);
    this.#temporary = temporaryName(folderOf(this.target));
    this.#file = disk().create(this.#temporary, existing ? 0o600 : mode);
    if (existing) inherit(this.#temporary, existing);
  }

  write(bytes: Uint8Array): void {
    writeAll(bytes, this.#file.write);
  }

  /** Waits for the disk while the event loop runs, which spares `commit` that wait. Nothing may be written after it. */
  async sync(): Promise<void> {
    await this.#file.sync();
    this.#synced = true;
  }

  /** Syncs before the rename, so that a crash cannot leave the name on an unwritten file. */
  commit(): void {
    if (!this.#synced) this.#file.syncSync();
    this.#close();
    disk().rename(this.#temporary, this.target);
    syncFolder(folderOf(this.target));
  }

  /** Removes the temporary file, if `commit` has not. It never throws, so it cannot hide an earlier failure. */
  discard(): void {
    attempt(() => this.#close());
    attempt(() => disk().remove(this.#temporary));
  }

  #close(): void {
    if (this.#open) this.#file.close();
    this.#open = false;
  }
}

/** Writes a file atomically. With a `mode`, the file is made afresh, and replaces even a link. */
export function writeWhole(path: string, parts: Iterable<Uint8Array | string>, mode?: number): void {
  const file = new AtomicFile(path, mode === undefined, mode);
  try {
    for (const part of parts) file.write(typeof part === "string" ? new TextEncoder().encode(part) : part);
    file.commit();
  } finally {
    file.discard();
  }
}
