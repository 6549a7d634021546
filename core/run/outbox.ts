/** Limits how many unread pieces of output one thread may have, and reuses their buffers. */

import { PIECE_BYTES } from "./tuning.ts";

/** Pieces up to this size get a buffer of their own, which is left to the garbage collector. */
const SMALL_PIECE = 4096;

export class Outbox {
  readonly #spare: ArrayBuffer[] = [];
  #wake?: () => void;

  constructor(private room: number) {}

  /** Copies a piece for the reader, waiting until there is room. The copy's buffer must come back through `restore`. */
  async copy(piece: Uint8Array): Promise<Uint8Array<ArrayBuffer>> {
    while (this.room === 0) await new Promise<void>((resolve) => this.#wake = resolve);
    this.room--;
    if (piece.length <= SMALL_PIECE) return piece.slice();
    const copy = new Uint8Array(this.#spare.pop() ?? new ArrayBuffer(PIECE_BYTES), 0, piece.length);
    copy.set(piece);
    return copy;
  }

  restore(buffer: ArrayBuffer): void {
    if (buffer.byteLength === PIECE_BYTES) this.#spare.push(buffer);
    this.room++;
    this.#wake?.();
  }
}
