/**
 * The standard streams, which a parent may have made non-blocking. Deno's own write to one can fail after some
 * of its bytes went out, so that nobody knows which to repeat. That of node:fs cannot, but it takes as
 * long to load as Deno takes to start. So it is used only where a write could stop half-way.
 */

import { grantedAll } from "../core/host/deno.ts";
import { attempt, causeOf, codeOf, linksFrom, writeAll } from "../core/store/files.ts";

/** Writes some of the bytes, and returns how many. */
export type Write = (bytes: Uint8Array) => Promise<number>;

/** A pipe takes a write of this size whole or not at all. */
const ATOMIC_BYTES = 512;
const LINE_FEED = 10, LINUX_NONBLOCK = 0o4000;
const FIRST_RETRY_MS = 1, LAST_RETRY_MS = 50;

/** The open descriptor that a path such as /dev/stderr or /dev/fd/63 names, if it names one. */
export function descriptorOf(path: string): number | undefined {
  if (Deno.build.os === "windows") return undefined;
  for (const name of linksFrom(path)) {
    const standard = ["/dev/stdin", "/dev/stdout", "/dev/stderr"].indexOf(name);
    const numbered = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(name);
    if (standard >= 0 || numbered) return numbered ? Number(numbered[1]) : standard;
  }
}

/** Repeats an operation for as long as it would block. */
export async function patiently<Result>(operation: () => Promise<Result>): Promise<Result> {
  for (let wait = FIRST_RETRY_MS;; wait = Math.min(LAST_RETRY_MS, 2 * wait)) {
    try {
      return await operation();
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") throw error;
      await new Promise((resolve) => setTimeout(resolve, wait));
    }
  }
}

/** Undefined where the system does not say. Any process that shares the stream can change it at any time. */
function blocks(descriptor: number): boolean | undefined {
  if (Deno.build.os === "windows") return true;
  let flags: string | undefined;
  if (grantedAll()) {
    attempt(() => flags = /flags:\s*(\d+)/.exec(Deno.readTextFileSync(`/proc/self/fdinfo/${descriptor}`))?.[1]);
  }
  return flags === undefined ? undefined : (parseInt(flags, 8) & LINUX_NONBLOCK) === 0;
}

export function writerOf(descriptor: 1 | 2): Write {
  return async (bytes) => {
    const safe = blocks(descriptor) ?? (bytes.length <= ATOMIC_BYTES && bytes.at(-1) === LINE_FEED);
    if (safe) return await (descriptor === 1 ? Deno.stdout : Deno.stderr).write(bytes);
    const { write } = await import("node:fs");
    return await new Promise((resolve, reject) =>
      write(descriptor, bytes, (error, count) => error ? reject(error) : resolve(count))
    );
  };
}

/** Blocks this thread. */
export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** A diagnostic. There is nowhere to report that it could not be written. */
export function writeError(text: string): void {
  attempt(() =>
    writeAll(new TextEncoder().encode(text), (rest) => {
      try {
        return Deno.stderr.writeSync(rest.subarray(0, ATOMIC_BYTES));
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
