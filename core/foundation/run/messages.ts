/**
 * The messages between the thread that runs a pool and each of its workers. Each costs about 50 µs, so they are few.
 */

import type { Parcel } from "./outbox.ts";

/**
 * First the work to prepare for, with the pool's flags if it has any. Then the buffers of parcels that have been read,
 * with or without a unit to run.
 */
export type ToWorker =
  | { work: string; setup: unknown; modules: WebAssembly.Module[]; waiting: number; flags?: Int32Array }
  | { buffers: ArrayBufferLike[]; unit?: unknown };

/**
 * First `ready`. Then, for each unit, its output and its progress, and `finished`. A `failure` ends it all,
 * and is a `refusal` if it was an InputError. `isMismatch` marks a MismatchError.
 */
export type FromWorker =
  | { ready: true }
  | { parcel?: Parcel; fraction?: number; finished?: true }
  | { failure: string; refusal?: { forCommand?: string }; isMismatch?: boolean };
