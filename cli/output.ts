/** Where results go: standard output, a device or pipe, or a file that appears whole or not at all. */

import { Draft } from "../core/store/draft.ts";
import { attempt, causeOf, statOf, writeAll } from "../core/store/files.ts";

/** The reader has closed the pipe, which is no failure. */
export class ReaderGone extends Error {}

export function isStandardOutput(path: string | undefined): boolean {
  // Deno opens /dev/stdout only with every permission.
  return path === undefined || path === "-" || path === "/dev/stdout";
}

/** A diagnostic. There is nowhere to report that it could not be written. */
export function writeError(text: string): void {
  attempt(() => writeAll(new TextEncoder().encode(text), (rest) => Deno.stderr.writeSync(rest)));
}

export class Output {
  readonly #name: string;
  readonly #draft?: Draft;
  readonly #sink: { write(bytes: Uint8Array): Promise<number> } = Deno.stdout;

  /** A name that we chose in a shared folder must not follow a link that someone else left there. */
  constructor(path: string | undefined, followLinks: boolean = true) {
    this.#name = isStandardOutput(path) ? "standard output" : path!;
    if (isStandardOutput(path)) return;
    try {
      const existing = followLinks ? statOf(path!) : undefined;
      if (existing && !existing.isFile) this.#sink = Deno.openSync(path!, { write: true });
      else this.#draft = new Draft(path!, followLinks);
    } catch (error) {
      throw this.#failure(error);
    }
  }

  /** Asynchronous, so that a signal is still heard while a slow reader holds it up. */
  async write(data: Uint8Array | string): Promise<void> {
    const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
    try {
      if (this.#draft) this.#draft.write(bytes);
      else await writeAll(bytes, (rest) => this.#sink.write(rest));
    } catch (error) {
      throw this.#failure(error);
    }
  }

  async finish(): Promise<void> {
    try {
      // The long wait for the disk happens here, where a signal is heard.
      await this.#draft?.sync();
      this.#draft?.commit();
    } catch (error) {
      throw this.#failure(error);
    }
  }

  /** Removes an unfinished file. */
  discard(): void {
    this.#draft?.discard();
  }

  #failure(cause: unknown): Error {
    if (cause instanceof Deno.errors.BrokenPipe) return new ReaderGone();
    return new Error(`Cannot write ${this.#name}: ${causeOf(cause)}`, { cause });
  }
}
