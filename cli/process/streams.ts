/** Reads and writes the standard streams, which the parent process may have made non-blocking. */

import { grantedAll } from "../../core/host/permissions.ts";
import { attempt, causeOf, codeOf, linksFrom, writeAll } from "../../core/store/files.ts";
import { LAST_RETRY_MS, patiently, type Write } from "./retry.ts";

const LINUX_NONBLOCK = 0o4000;

/** The open descriptor that a path such as /dev/stderr or /dev/fd/63 names, if it names one. */
export function descriptorOf(path: string): number | undefined {
  if (Deno.build.os === "windows") return undefined;
  for (const name of linksFrom(path)) {
    const standard = ["/dev/stdin", "/dev/stdout", "/dev/stderr"].indexOf(name);
    const numbered = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(name);
    if (standard >= 0 || numbered) return numbered ? Number(numbered[1]) : standard;
  }
}

/** Whether Linux says that standard output blocks. Any process that shares the stream can change that at any time. */
function isKnownToBlock(): boolean {
  let flags: string | undefined;
  attempt(() => flags = /flags:\s*(\d+)/.exec(Deno.readTextFileSync("/proc/self/fdinfo/1"))?.[1]);
  return flags !== undefined && (parseInt(flags, 8) & LINUX_NONBLOCK) === 0;
}

/** Blocks this thread. */
export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Writes to standard error. A failure is ignored, since there is nowhere to report it. */
export function writeError(text: string): void {
  attempt(() =>
    writeAll(new TextEncoder().encode(text), (rest) => {
      try {
        return Deno.stderr.writeSync(rest);
      } catch (error) {
        if (codeOf(error) !== "EAGAIN") throw error;
        sleep(LAST_RETRY_MS);
        return 0;
      }
    })
  );
}

/** The bytes of a file, or for "-" of standard input, as they come. Each chunk is valid until the next. */
export async function* readChunks(path: string): AsyncGenerator<Uint8Array, void, void> {
  const buffer = new Uint8Array(2 ** 16);
  try {
    using file = isStandardInput(path) ? undefined : await Deno.open(path);
    for (let count; (count = await patiently(() => (file ?? Deno.stdin).read(buffer))) !== null;) {
      yield buffer.subarray(0, count);
    }
  } catch (cause) {
    throw new Error(`Cannot read ${nameOfInput(path)}: ${causeOf(cause)}`, { cause });
  }
}

function isStandardInput(path: string): boolean {
  return path === "-" || descriptorOf(path) === 0;
}

export function nameOfInput(path: string): string {
  return isStandardInput(path) ? "standard input" : path;
}

/** Whether standard output is a file or the null device, so that no reader can hold up a write. */
function hasNoReader(): boolean {
  let found = false;
  attempt(() => {
    const { isFile, isCharDevice } = Deno.statSync("/dev/fd/1");
    found = isFile || (isCharDevice === true && linksFrom("/dev/fd/1").at(-1) === "/dev/null");
  });
  return found;
}

let writes = 0;
let isDirect = false;
let unbuffered: Promise<Write> | undefined;

/** Writes to standard output. */
export const writeOutput: Write = async (bytes) => {
  if (Deno.build.os === "windows" || !grantedAll()) return await Deno.stdout.write(bytes);
  // A write that cannot be held up need not go through another thread. Finding that out pays from the second write on.
  if (++writes === 2) isDirect = hasNoReader();
  if (isDirect) return Deno.stdout.writeSync(bytes);
  if (!unbuffered && (isKnownToBlock() || (writes === 1 && hasNoReader()))) return await Deno.stdout.write(bytes);
  unbuffered ??= import("./unbuffered.ts").then(({ openUnbuffered }) => openUnbuffered());
  return await (await unbuffered)(bytes);
};

const warned = new Set<string>();

/** Prints a warning, unless one of its `kind` has been printed before. */
export function warnOnce(kind: string, message: string): void {
  if (!warned.has(kind)) writeError(`circlesieve: warning: ${message}\n`);
  warned.add(kind);
}
