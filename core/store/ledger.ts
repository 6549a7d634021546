/** Text that may be too long for the memory: it is only appended to, and moves to a file once it is large. */

import { disk, type OpenFile } from "../host/disk.ts";
import { crc32 } from "./crc.ts";
import { attempt, causeOf, chunksOf, temporaryName, writeAll } from "./files.ts";

const HELD_BYTES = 2 ** 20;

export class Ledger {
  length = 0;
  #held = new Uint8Array(0);
  #file?: OpenFile;
  #path = "";

  /** Without a way to find a folder, it stays in memory. */
  constructor(private readonly folder?: () => string) {}

  append(bytes: Uint8Array): void {
    const end = this.length + bytes.length;
    if (this.folder && end > HELD_BYTES) {
      this.#spill(this.folder, bytes);
    } else {
      if (end > this.#held.length) {
        const larger = new Uint8Array(2 * end);
        larger.set(this.#held);
        this.#held = larger;
      }
      this.#held.set(bytes, this.length);
    }
    this.length = end;
  }

  /** In chunks that are valid until the next. */
  read(begin: number, end: number): Iterable<Uint8Array> {
    return this.#file ? chunksOf(this.#file, begin, end) : [this.#held.subarray(begin, end)];
  }

  close(): void {
    if (!this.#file) return;
    attempt(this.#file.close);
    attempt(() => disk().remove(this.#path));
  }

  #spill(folder: () => string, bytes: Uint8Array): void {
    this.#path ||= temporaryName(folder());
    try {
      if (!this.#file) {
        this.#file = disk().create(this.#path, 0o600);
        // A file without a name is gone however the process ends.
        if (!disk().windows) disk().remove(this.#path);
        writeAll(this.#held.subarray(0, this.length), this.#file.write);
      }
      writeAll(bytes, this.#file.write);
    } catch (cause) {
      throw new Error(`Cannot write the temporary file ${this.#path}: ${causeOf(cause)}`, { cause });
    }
  }
}

/** A stretch of a ledger, and its CRC. */
export interface Excerpt {
  readonly ledger: Ledger;
  begin: number;
  end: number;
  crc: number;
}

export function openExcerpt(ledger: Ledger): Excerpt {
  return { ledger, begin: ledger.length, end: ledger.length, crc: 0 };
}

/** The excerpt must be its ledger's last. */
export function extend(excerpt: Excerpt, bytes: Uint8Array): void {
  excerpt.ledger.append(bytes);
  excerpt.end += bytes.length;
  excerpt.crc = crc32(bytes, excerpt.crc);
}

export function textOf({ ledger, begin, end }: Excerpt): Iterable<Uint8Array> {
  return ledger.read(begin, end);
}
