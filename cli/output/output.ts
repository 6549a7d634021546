/** Where results go: a standard stream, a device or pipe, or a file that appears whole or not at all. */

import type { AtomicFile } from "../../core/foundation/store/atomic_file.ts";
import { causeOf, statOf, writeAll } from "../../core/foundation/store/files.ts";
import type { System, Write } from "../process/contract.ts";
import { patiently } from "../process/retry.ts";
import { descriptorOf, isClosedPipe } from "../process/streams.ts";
import { SYSTEM } from "../process/system.ts";
import { PIPE_BUF, SharedPipe } from "./shared_pipe.ts";

/** The reader has closed the pipe, which is no failure. */
export class ReaderGone extends Error {}

export function isStandardOutput(path: string | undefined): boolean {
  return path === undefined || path === "-" || descriptorOf(path) === 1;
}

export function temporaryFolder(): string {
  try {
    return SYSTEM.temporaryFolder();
  } catch (cause) {
    throw new Error(`Cannot write in the temporary folder: ${causeOf(cause)}. Name a file with -o`, { cause });
  }
}

export class Output {
  #name = "standard output";
  #file?: AtomicFile;
  #write: Write;
  #path = "/dev/fd/1";
  /** Null once the output is known to be no pipe. */
  #pipe?: SharedPipe | null;

  constructor(private readonly system: System) {
    this.#write = system.writeOutput;
  }

  /** The file that will appear, if the output is one. */
  get target(): string | undefined {
    return this.#file?.target;
  }

  /**
   * Opens `path`, or standard output. Without `followLinks`, a link of that name is replaced: in a shared folder,
   * someone else may have left it there.
   */
  async open(path: string | undefined, followLinks: boolean = true): Promise<void> {
    if (path === undefined || (followLinks && isStandardOutput(path))) return;
    this.#path = path;
    this.#name = path;
    await this.#reporting(async () => {
      const descriptor = descriptorOf(path);
      if (!followLinks || (descriptor === undefined && statOf(path)?.isFile !== false)) {
        this.#file = new (await import("../../core/foundation/store/atomic_file.ts")).AtomicFile(path, followLinks);
      } else if (descriptor === 2) {
        this.#write = this.system.writeError;
      } else {
        // A descriptor may stand for a file that others write to as well.
        this.#write = await this.system.openOutput(path, descriptor !== undefined);
      }
    });
  }

  /** Writes all the data. It is asynchronous so that a signal is still handled while a slow reader holds it up. */
  write(data: Uint8Array | string): Promise<void> {
    const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
    return this.#reporting(() => this.#writeAll(bytes));
  }

  /** Writes whole lines, in such a way that they stay whole in a pipe that other processes write to as well. */
  writeLines(data: Uint8Array | string): Promise<void> {
    const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
    if (bytes.length <= PIPE_BUF || this.#file) return this.write(bytes);
    if (this.#pipe === undefined) {
      this.#pipe = this.system.isPipe(this.#path) ? new SharedPipe(this.#path, (lines) => this.#writeAll(lines)) : null;
    }
    return this.#reporting(() => this.#pipe ? this.#pipe.write(bytes) : this.#writeAll(bytes));
  }

  finish(): Promise<void> {
    return this.#reporting(async () => {
      await this.#file?.sync();
      this.#file?.commit();
    });
  }

  /** Removes an unfinished file. */
  discard(): void {
    this.#file?.discard();
  }

  #writeAll(bytes: Uint8Array): void | Promise<void> {
    return this.#file ? this.#file.write(bytes) : writeAll(bytes, (rest) => patiently(() => this.#write(rest)));
  }

  async #reporting(step: () => void | Promise<void>): Promise<void> {
    try {
      await step();
    } catch (cause) {
      if (isClosedPipe(cause)) throw new ReaderGone();
      throw new Error(`Cannot write ${this.#name}: ${causeOf(cause)}`, { cause });
    }
  }
}
