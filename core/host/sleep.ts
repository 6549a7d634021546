/** Waiting, for code that cannot give the event loop a turn. */

/** Blocks this thread. Must not be called in a browser, which has no shared memory by default. */
export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
