/**
 * Memory that threads share. A page that is not cross-origin isolated has none, so every use of it has another way with
 * the same result. No thread ever blocks on another.
 */

import { HOST } from "../host/host.ts";
import type { RunContext } from "./context.ts";

export function sharesMemory({ resources }: RunContext): boolean {
  return resources?.sharesMemory ?? HOST.sharesMemory;
}

export function sharedBytes(bytes: number): Uint8Array<SharedArrayBuffer> {
  return new Uint8Array(new SharedArrayBuffer(bytes));
}

/** Bytes in chunks, of which each is in the hands of one thread at a time. It is plain data, and may be sent. */
export interface SharedChunks {
  bytes: Uint8Array;
  states: Int32Array;
}

const EMPTY = 0;
const HELD = 1;
const FILLED = 2;

export function allocateChunks(chunks: number, bytes: number): SharedChunks {
  return { bytes: sharedBytes(bytes), states: new Int32Array(sharedBytes(4 * chunks).buffer) };
}

/**
 * Calls `change` once for every chunk, from the chunk `first` on, while no other thread holds it. A chunk that is held
 * is put off. `isFilled` says whether any thread has changed the chunk before.
 */
export function* changeChunks(
  { states }: SharedChunks,
  first: number,
  change: (chunk: number, isFilled: boolean) => void,
): Generator<number, void, void> {
  const left = Array.from(states, (_, index) => (first + index) % states.length);
  for (let chunk; (chunk = left.shift()) !== undefined; yield 0) {
    const state = Atomics.exchange(states, chunk, HELD);
    if (state === HELD) {
      left.push(chunk);
      continue;
    }
    change(chunk, state !== EMPTY);
    Atomics.store(states, chunk, FILLED);
  }
}
