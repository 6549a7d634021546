/** The messages between the thread that runs a pool and each of its workers. */

/** First the work to prepare for. Then units to run, and the buffers of pieces that have been read. */
export type ToWorker =
  | { work: string; setup: unknown; modules: WebAssembly.Module[]; waiting: number }
  | { unit: unknown }
  | { buffer: ArrayBuffer };

/** First `ready`. Then, for each unit, its pieces and its progress, and `finished`. A `failure` ends it all. */
export type FromWorker =
  | { ready: true }
  | { piece: Uint8Array<ArrayBuffer> }
  | { fraction: number }
  | { finished: true }
  | { failure: string };
