/**
 * The checkpoint of a stream: a document as its header, and then the output so far. Each piece follows a line with its
 * length and its CRC. A line `to N` says that all before it is the output for the numbers before N. What follows the
 * last such line was cut short, and is dropped.
 */

import { InputError } from "../../errors.ts";
import { disk, type OpenFile } from "../../host/disk.ts";
import { MAX_DIGITS } from "../arithmetic/integers.ts";
import type { RunContext } from "../run/context.ts";
import { writeWhole } from "./atomic_file.ts";
import { type CheckpointFile, readCheckpoint, writeCheckpoint } from "./checkpoint.ts";
import { crc32 } from "./crc.ts";
import { writeAll } from "./files.ts";
import { saving, savingAtEnd } from "./saver.ts";

const LINE_FEED = 10;
const LINE = /^(?:(\d{1,9})|to (\d+)) (\d+)$/;

export class OutputJournal {
  /** The first number whose output is missing, if any has been saved. */
  next?: bigint;
  readonly #path: string;
  readonly #file: OpenFile;
  /** Where the first line starts, after the header's line feed. */
  readonly #begin: number;

  /** Opens the checkpoint, or creates it. Throws if it is another job's. */
  constructor(file: CheckpointFile) {
    const { path } = file;
    this.#path = path;
    if (!readCheckpoint(file)) saving(path, () => writeWhole(path, writeCheckpoint(file)));
    this.#begin = readCheckpoint(file)!.length + 1;
    let end = this.#begin;
    this.#file = saving(path, () => disk().reopen(path));
    for (const line of this.#lines()) if (line.next !== undefined) [this.next, end] = [line.next, line.at];
    if (this.#file.read(new Uint8Array(1), end) > 0) saving(path, () => disk().truncate(path, end));
  }

  /** Yields each line that is whole, with the place after it. */
  *#lines(): Generator<{ at: number; length: number; next?: bigint; crc: number }, void, void> {
    const buffer = new Uint8Array(MAX_DIGITS + 32);
    for (let at = this.#begin;;) {
      const end = buffer.subarray(0, this.#file.read(buffer, at)).indexOf(LINE_FEED);
      const [, length = 0, next, crc] = LINE.exec(new TextDecoder().decode(buffer.subarray(0, Math.max(0, end)))) ?? [];
      if (!crc || (next && Number(crc) !== crcOf(encode(next)))) return;
      at += end + 1;
      yield { at, length: Number(length), next: next ? BigInt(next) : undefined, crc: Number(crc) };
      at += Number(length);
    }
  }

  #write(...parts: Uint8Array[]): void {
    saving(this.#path, () => parts.forEach((bytes) => writeAll(bytes, this.#file.write)));
  }

  append(piece: Uint8Array): void {
    this.#write(encode(`${piece.length} ${crcOf(piece)}\n`), piece);
  }

  /** Notes that the output is whole for the numbers before `next`. The pieces reach the disk before that line does. */
  commit(next: bigint): void {
    saving(this.#path, this.#file.syncSync);
    this.#write(encode(`to ${next} ${crcOf(encode(`${next}`))}\n`));
    this.next = next;
  }

  /** Runs the job that fills the journal, and syncs that however the job ends. */
  during(context: RunContext, job: () => Promise<void>): Promise<void> {
    context.onResumed?.();
    return savingAtEnd(context, () => saving(this.#path, this.#file.syncSync), job);
  }

  /** The saved pieces, each valid until the next. */
  *pieces(): Generator<Uint8Array, void, void> {
    let buffer = new Uint8Array(0);
    for (const { at, length, next, crc } of this.#lines()) {
      if (next !== undefined) continue;
      if (buffer.length < length) buffer = new Uint8Array(2 * length);
      const piece = buffer.subarray(0, this.#file.read(buffer.subarray(0, length), at));
      if (crcOf(piece) !== crc) {
        throw new InputError(`checkpoint ${this.#path} is damaged: its checksum does not match`);
      }
      yield piece;
    }
  }

  close(): void {
    this.#file.close();
  }
}

function encode(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

function crcOf(bytes: Uint8Array): number {
  return crc32(bytes) >>> 0;
}
