/** A buffer for text that may be too long for the memory. It only grows, and spills to a temporary file once large. */

import { disk, type OpenFile } from "../../host/disk.ts";
import { crc32 } from "./crc.ts";
import { attempt, causeOf, chunksOf, temporaryName, writeAll } from "./files.ts";

const HELD_BYTES = 2 ** 20;

export class SpillBuffer {
  length = 0;
  #held = new Uint8Array(0);
  #file?: OpenFile;
  #path = "";

  /** `folder` says where to spill. Without it, the text stays in memory. */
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

  /** The bytes from `begin` up to `end`, in chunks that are each valid until the next. */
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

/** A stretch of text in a spill buffer, with its CRC. */
export interface SpilledText {
  readonly buffer: SpillBuffer;
  begin: number;
  end: number;
  crc: number;
}

export function openSpilledText(buffer: SpillBuffer): SpilledText {
  return { buffer, begin: buffer.length, end: buffer.length, crc: 0 };
}

/** Appends to a text, which must be the last in its buffer. */
export function appendTo(text: SpilledText, bytes: Uint8Array): void {
  text.buffer.append(bytes);
  text.end += bytes.length;
  text.crc = crc32(bytes, text.crc);
}

export function textOf({ buffer, begin, end }: SpilledText): Iterable<Uint8Array> {
  return buffer.read(begin, end);
}

/** A buffer that keeps nothing, for reading a document whose long list is not wanted. */
export class DiscardingBuffer extends SpillBuffer {
  override append(bytes: Uint8Array): void {
    this.length += bytes.length;
  }
}
