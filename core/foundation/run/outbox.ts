/** Limits how many unread pieces of output one thread may have, packs them into parcels, and reuses their buffers. */

import { roundUp } from "../wasm/machine.ts";
import { sharedBytes } from "./shared_memory.ts";
import { PARCEL_PIECES, PIECE_BYTES } from "./tuning.ts";

/** Pieces that travel together, as views of one buffer. That buffer must come back through `restore`. */
export type Parcel = Uint8Array[];

/** Pieces up to this size get a buffer of their own, which is left to the garbage collector. */
const SMALL_PIECE = PIECE_BYTES / 8;

/** Those of the `buffers` that a message moves. The others are shared. */
export function movable(buffers: ArrayBufferLike[]): ArrayBuffer[] {
  return buffers.filter((buffer) => buffer instanceof ArrayBuffer);
}

export class Outbox {
  readonly #spare: ArrayBufferLike[] = [];
  /** How many full pieces a parcel has room for. */
  readonly #size: number;
  #open: Parcel = [];
  #wake?: () => void;

  /**
   * `room` is counted in pieces. Shared buffers are better where they can be had: V8 counts each buffer that is moved
   * to a thread as an allocation there, and collects garbage all the time.
   */
  constructor(private room: number, private readonly isShared: boolean = false) {
    this.#size = Math.max(1, Math.min(PARCEL_PIECES, room >> 1));
  }

  /**
   * Copies a piece for the reader, waiting until there is room. Resolves to a parcel that is to be sent now, if there
   * is one: a large piece waits for others to fill its parcel, or for `take`.
   */
  async add(piece: Uint8Array): Promise<Parcel | undefined> {
    const last = this.#open.at(-1);
    const isSmall = !last && piece.length <= SMALL_PIECE;
    const needed = isSmall ? 1 : last ? 0 : this.#size;
    while (this.room < needed) await new Promise<void>((resolve) => this.#wake = resolve);
    this.room -= needed;
    if (isSmall) return [piece.slice()];
    const buffer = last?.buffer ?? this.#spare.pop() ?? this.#allocate();
    const copy = new Uint8Array(buffer, last ? roundUp(last.byteOffset + last.length, 64) : 0, piece.length);
    copy.set(piece);
    return this.#open.push(copy) === this.#size ? this.take() : undefined;
  }

  #allocate(): ArrayBufferLike {
    return this.isShared ? sharedBytes(this.#size * PIECE_BYTES).buffer : new ArrayBuffer(this.#size * PIECE_BYTES);
  }

  /** The parcel that is being filled, if there is one. */
  take(): Parcel | undefined {
    return this.#open.length > 0 ? this.#open.splice(0) : undefined;
  }

  restore(buffer: ArrayBufferLike): void {
    const isKept = buffer.byteLength > SMALL_PIECE;
    if (isKept) this.#spare.push(buffer);
    this.room += isKept ? this.#size : 1;
    this.#wake?.();
  }
}
