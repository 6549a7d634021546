/** Helpers for paths, for reading and writing files, and for reporting their failures. */

import { disk, type FileInfo, type OpenFile } from "../../host/disk.ts";

/** A longer chain of links is taken for a loop, as Linux takes it. */
const MAX_LINKS = 40;

/** Why a file operation failed, without what Deno puts after the system's words, or Node around them. */
export function causeOf(error: unknown): string {
  return String(error instanceof Error ? error.message : error)
    .replace(/ \(os error \d+\).*/s, "")
    .replace(/^E[A-Z]+: (.)([^,]*).*/s, (_, initial, rest) => initial.toUpperCase() + rest);
}

export function codeOf(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}

/** Runs a step that may fail harmlessly. Returns "" if it succeeded, and otherwise the error's code, if it has one. */
export function attempt(step: () => unknown): string | undefined {
  try {
    step();
    return "";
  } catch (error) {
    return codeOf(error);
  }
}

/** The folder of a path, with its final separator. It is empty for a bare name. */
export function folderOf(path: string): string {
  return path.replace(disk().windows ? /[^\\/]*$/ : /[^/]*$/, "");
}

/** What `path` is now, following links, or undefined if there is nothing. */
export function statOf(path: string): FileInfo | undefined {
  try {
    return disk().stat(path);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw error;
  }
}

/** `path`, and then each name that its links lead to. The last need not exist. */
export function linksFrom(path: string): string[] {
  const names = [path];
  const absolute = disk().windows ? /^([a-z]:)?[\\/]/i : /^\//;
  attempt(() => {
    while (names.length <= MAX_LINKS) {
      const link = names.at(-1)!;
      const target = disk().readLink(link);
      names.push(absolute.test(target) ? target : folderOf(link) + target);
    }
  });
  return names;
}

/** A name in `folder` that no other process or machine will choose. */
export function temporaryName(folder: string): string {
  return `${folder}.circlesieve-${Date.now().toString(36)}-${Math.random().toString(36).slice(2)}.tmp`;
}

/** Calls `write` until it has taken all the bytes. Returns a promise if `write` does. */
export function writeAll(
  bytes: Uint8Array,
  write: (rest: Uint8Array) => number | Promise<number>,
): void | Promise<void> {
  while (bytes.length > 0) {
    const taken = write(bytes);
    if (typeof taken !== "number") return taken.then((count) => writeAll(bytes.subarray(count), write));
    bytes = bytes.subarray(taken);
  }
}

export const CHUNK_BYTES = 2 ** 16;

/** The file's bytes from `begin` up to `end`, in chunks that are valid until the next. */
export function* chunksOf(
  file: OpenFile,
  begin: number = 0,
  end: number = Infinity,
): Generator<Uint8Array, void, void> {
  const buffer = new Uint8Array(CHUNK_BYTES);
  for (let at = begin, count; at < end; at += count) {
    count = file.read(buffer.subarray(0, Math.min(CHUNK_BYTES, end - at)), at);
    if (count === 0) return;
    yield buffer.subarray(0, count);
  }
}
