/**
 * The file system, on Deno or on Node and Bun. Deno gets its own calls, because loading its imitation of node:fs would
 * double start-up.
 */

import { sleep } from "./sleep.ts";

export interface FileInfo {
  isFile: boolean;
  /** The mode and the owners are null on a system that has none. */
  mode: number | null;
  uid: number | null;
  gid: number | null;
}

export interface OpenFile {
  /** Appends some or all of the bytes, and returns how many. */
  write(bytes: Uint8Array): number;
  /** Reads into `bytes` from `position` on. Returns how many were read, which is 0 at the file's end. */
  read(bytes: Uint8Array, position: number): number;
  sync(): Promise<void>;
  syncSync(): void;
  close(): void;
}

/** The file operations that the library uses. Each throws the system's error, whose `code` is a name like "ENOENT". */
export interface Disk {
  windows: boolean;
  /** Describes the file that `path` leads to, following links. */
  stat(path: string): FileInfo;
  readLink(path: string): string;
  open(path: string): OpenFile;
  /** Opens a new file for reading and appending. Fails if the name is taken. */
  create(path: string, mode?: number): OpenFile;
  /** Opens an existing file for reading and appending. */
  reopen(path: string): OpenFile;
  truncate(path: string, length: number): void;
  makeFolder(path: string): void;
  link(from: string, to: string): void;
  rename(from: string, to: string): void;
  remove(path: string): void;
  removeFolder(path: string): void;
  chmod(path: string, mode: number): void;
  chown(path: string, uid: number, gid: number): void;
}

function denoDisk(): Disk {
  const wrap = (file: Deno.FsFile): OpenFile => ({
    write: (bytes) => file.writeSync(bytes),
    read(bytes, position): number {
      file.seekSync(position, Deno.SeekMode.Start);
      return file.readSync(bytes) ?? 0;
    },
    sync: () => file.sync(),
    syncSync: () => file.syncSync(),
    close: () => file.close(),
  });
  return {
    windows: Deno.build.os === "windows",
    stat: Deno.statSync,
    readLink: Deno.readLinkSync,
    open: (path) => wrap(Deno.openSync(path)),
    create: (path, mode) => wrap(Deno.openSync(path, { read: true, append: true, createNew: true, mode })),
    reopen: (path) => wrap(Deno.openSync(path, { read: true, append: true })),
    truncate: Deno.truncateSync,
    makeFolder: Deno.mkdirSync,
    link: Deno.linkSync,
    rename: Deno.renameSync,
    remove: Deno.removeSync,
    removeFolder: Deno.removeSync,
    chmod: Deno.chmodSync,
    chown: Deno.chownSync,
  };
}

function nodeDisk(): Disk {
  const fs = globalThis.process.getBuiltinModule("node:fs");
  const wrap = (fd: number): OpenFile => ({
    write: (bytes) => fs.writeSync(fd, bytes),
    read: (bytes, position) => fs.readSync(fd, bytes, 0, bytes.length, position),
    sync: () => new Promise((resolve, reject) => fs.fsync(fd, (error) => error ? reject(error) : resolve())),
    syncSync: () => fs.fsyncSync(fd),
    close: () => fs.closeSync(fd),
  });
  return {
    windows: globalThis.process.platform === "win32",
    stat(path): FileInfo {
      const info = fs.statSync(path);
      return { isFile: info.isFile(), mode: info.mode, uid: info.uid, gid: info.gid };
    },
    readLink: (path) => fs.readlinkSync(path),
    open: (path) => wrap(fs.openSync(path, "r")),
    create: (path, mode) => wrap(fs.openSync(path, "ax+", mode)),
    reopen: (path) => wrap(fs.openSync(path, "a+")),
    truncate: fs.truncateSync,
    makeFolder: fs.mkdirSync,
    link: fs.linkSync,
    rename: fs.renameSync,
    remove: fs.unlinkSync,
    removeFolder: fs.rmdirSync,
    chmod: fs.chmodSync,
    chown: fs.chownSync,
  };
}

/** Windows refuses to replace a file that a virus scanner or an indexer has open, which it does for a moment. */
const HELD = /^(EPERM|EACCES|EBUSY)\b|\(os error (5|32|33)\)/;
/** The waits between tries, in milliseconds. They stay within the 5 s that a closing console allows. */
const HELD_WAITS = [5, 10, 20, 40, 80, 160, 320, 640, 1280];

function renamePatiently(rename: Disk["rename"], from: string, to: string): void {
  for (const wait of HELD_WAITS) {
    try {
      return rename(from, to);
    } catch (error) {
      if (!HELD.test((error as Error).message)) throw error;
      sleep(wait);
    }
  }
  rename(from, to);
}

/** The host's file system. Must not be called in a browser, which has none. */
export function disk(): Disk {
  const files = "Deno" in globalThis ? denoDisk() : nodeDisk();
  return files.windows ? { ...files, rename: (from, to) => renamePatiently(files.rename, from, to) } : files;
}
