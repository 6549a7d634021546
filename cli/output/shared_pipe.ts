/**
 * Writes lines to a pipe that other processes may be writing to. The system keeps a write whole only up to PIPE_BUF
 * bytes, so each write has whole lines and at most that many.
 */

import { attempt, codeOf } from "../../core/foundation/store/files.ts";
import { SYSTEM } from "../process/system.ts";

const IS_LINUX = SYSTEM.os === "linux";
export const PIPE_BUF: number = IS_LINUX ? 4096 : 512;
/** From this many bytes on, the quicker way of writing repays the 15 ms that it takes to load. */
const BULK_BYTES = 2 ** 19;
const LINE_FEED = 10;

/** The length of the first write: as many lines as fit, or one longer line. */
function firstLines(bytes: Uint8Array): number {
  if (bytes.length <= PIPE_BUF) return bytes.length;
  return bytes.lastIndexOf(LINE_FEED, PIPE_BUF - 1) + 1 || bytes.indexOf(LINE_FEED) + 1 || bytes.length;
}

/**
 * A write on the calling thread, which takes a tenth of the time of one through another thread. It returns 0 if the
 * pipe is full, so that a slow reader cannot keep a signal from being handled.
 *
 * It also returns 0 for more than PIPE_BUF bytes. The pipe may take a part of those, and Deno then reports EAGAIN for
 * the whole call, without saying how many bytes went out.
 */
async function openDirect(path: string): Promise<(bytes: Uint8Array) => number> {
  const { constants, openSync, writeSync } = await import("node:fs");
  let descriptor: number | undefined;
  // Only Linux gives the new descriptor flags of its own. Elsewhere it blocks, or it would change the others' too.
  attempt(() => descriptor = openSync(path, constants.O_WRONLY | (IS_LINUX ? constants.O_NONBLOCK : 0)));
  return (bytes) => {
    try {
      return descriptor === undefined || bytes.length > PIPE_BUF ? 0 : writeSync(descriptor, bytes);
    } catch (error) {
      if (codeOf(error) === "EAGAIN") return 0;
      throw error;
    }
  };
}

export class SharedPipe {
  #written = 0;
  #direct?: (bytes: Uint8Array) => number;

  /** `waitAndWrite` writes all of its bytes to the pipe at `path`, however long that takes. */
  constructor(
    private readonly path: string,
    private readonly waitAndWrite: (bytes: Uint8Array) => void | Promise<void>,
  ) {}

  async write(bytes: Uint8Array): Promise<void> {
    this.#written += bytes.length;
    if (this.#written > BULK_BYTES) this.#direct ??= await openDirect(this.path);
    while (bytes.length > 0) {
      const lines = bytes.subarray(0, firstLines(bytes));
      const taken = this.#direct?.(lines) ?? 0;
      if (taken < lines.length) await this.waitAndWrite(lines.subarray(taken));
      bytes = bytes.subarray(lines.length);
    }
  }
}
