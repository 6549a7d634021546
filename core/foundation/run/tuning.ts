/** The tuning constants of threads and their memory, for every engine. None changes a result. */

const KiB = 2 ** 10;
const MiB = 2 ** 20;

/** Output travels in pieces of this size. That means few system calls, and a piece still fits the L2 cache. */
export const PIECE_BYTES: number = 512 * KiB;
/** Up to this many pieces go between threads in one message. More save messages, and delay the reader. */
export const PARCEL_PIECES = 8;
/** The default budget for each thread. Twice as much makes blocks twice as long, and halves the work on the base. */
export const MEMORY_PER_THREAD: number = 256 * MiB;
/** The least budget, for each thread that runs. With less, blocks are too short to repay their set-up. */
export const MIN_MEMORY: number = 8 * MiB;
/** What the runtime needs beside the budget, with one worker. */
export const RUNTIME_BYTES: number = 100 * MiB;
/** What the runtime needs for a worker. It is charged to the budget from the third thread on. */
export const WORKER_BYTES: number = 16 * MiB;
/** The time from asking for a worker until it sieves at full speed. Jobs near this length stay on one thread. */
export const WORKER_START_NS = 40e6;
/** What a thread loses while its code is cold and its memory is fresh. */
export const WARMING_NS = 15e6;
/** Threads beyond the cores gain nothing, so a request is honoured only up to this many for each core. */
export const THREADS_PER_CORE = 8;
/** How long the caller's thread works before its event loop gets a turn, which costs some microseconds. */
export const SLICE_MS = 10;
/** The slice in a command, where only a signal can be waiting. Deno's first turns cost 0.1 ms or more each. */
export const COMMAND_SLICE_MS = 50;
/** The slice beside workers that share no memory, and so may be waiting unseen for their next unit. */
export const POOLED_SLICE_MS = 3;
/** How often a worker reports its progress, and notices that it has been stopped. */
export const WORKER_SLICE_MS = 50;
/** How many unread pieces a thread may have, unless its engine says otherwise. */
export const WAITING_PIECES = 8;
/** A unit takes this share of the time that its thread has left. A thread may be slower by its inverse, at no loss. */
export const FIRST_SHARE = 0.6;
/** A thread's time is not cut further once it is this many set-ups of a unit. More leave longer tails. */
export const LAST_UNIT_SET_UPS = 16;
/** The time of the first unit, for a reader who may want only the first answers, and its growth from round to round. */
export const FIRST_UNIT_NS = 1e6;
export const RAMP_GROWTH = 4;
/** A unit of that ramp takes at least this many set-ups, or set-ups would be most of the ramp. */
export const RAMP_SET_UPS = 4;
