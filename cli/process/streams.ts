/** Reads and writes the standard streams, which the parent process may have made non-blocking. */

import { attempt, causeOf, codeOf, linksFrom, writeAll } from "../../core/foundation/store/files.ts";
import { sleep } from "../../core/host/sleep.ts";
import type { Input, System } from "./contract.ts";
import { LAST_RETRY_MS, patiently } from "./retry.ts";
import { SYSTEM } from "./system.ts";

/** The open descriptor that a path such as /dev/stderr or /dev/fd/63 names, if it names one. */
export function descriptorOf(path: string): number | undefined {
  if (SYSTEM.os === "windows") return undefined;
  for (const name of linksFrom(path)) {
    const standard = ["/dev/stdin", "/dev/stdout", "/dev/stderr"].indexOf(name);
    const numbered = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(name);
    if (standard >= 0 || numbered) return numbered ? Number(numbered[1]) : standard;
  }
}

/** Writes to standard error. A failure is ignored, since there is nowhere to report it. */
export function writeError(system: System, text: string): void {
  attempt(() =>
    writeAll(new TextEncoder().encode(text), (rest) => {
      try {
        return system.writeErrorSync(rest);
      } catch (error) {
        if (codeOf(error) !== "EAGAIN") throw error;
        sleep(LAST_RETRY_MS);
        return 0;
      }
    })
  );
}

/** The bytes of a file, or for "-" of standard input, as they come. Each chunk is valid until the next. */
export async function* readChunks(system: System, path: string): AsyncGenerator<Uint8Array, void, void> {
  let input: Input | undefined;
  try {
    input = await system.openInput(isStandardInput(path) ? undefined : path);
    while (true) {
      const chunk = await patiently(input.read);
      if (chunk === undefined) return;
      yield chunk;
    }
  } catch (cause) {
    if (isClosedPipe(cause)) return;
    throw new Error(`Cannot read ${nameOfInput(path)}: ${causeOf(cause)}`, { cause });
  } finally {
    input?.close();
  }
}

function isStandardInput(path: string): boolean {
  return path === "-" || descriptorOf(path) === 0;
}

export function nameOfInput(path: string): string {
  return isStandardInput(path) ? "standard input" : path;
}

/**
 * Whether an error means that the other end of a pipe is closed. Windows has three numbers for that, and Node calls one
 * of them EOF.
 */
export function isClosedPipe(error: unknown): boolean {
  if (codeOf(error) === "EPIPE") return true;
  return SYSTEM.os === "windows" && (codeOf(error) === "EOF" || /\(os error (109|232|233)\)/.test(String(error)));
}
