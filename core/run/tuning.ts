/** The tuning constants of threads and their memory, for every engine. None changes a result. */

const KiB = 2 ** 10;
const MiB = 2 ** 20;

/** Output travels in pieces of this size. That means few system calls, and a piece still fits the L2 cache. */
export const PIECE_BYTES: number = 512 * KiB;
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
/** How much later than the calling thread a new worker starts on its first unit. */
export const WORKER_LAG_NS = 10e6;
/** The time that each further worker takes from the thread that starts it. */
export const WORKER_SPAWN_NS = 5e6;
/** Threads beyond the cores gain nothing, so a request is honoured only up to this many for each core. */
export const THREADS_PER_CORE = 8;
/** How long the caller's thread works before its event loop gets a turn, which costs some microseconds. */
export const SLICE_MS = 10;
/** The slice in a command, where only a signal can be waiting. Deno's first turns cost 0.1 ms or more each. */
export const COMMAND_SLICE_MS = 50;
/** The shortest slice beside workers, which may be waiting for their next unit. */
export const POOLED_SLICE_MS = 3;
/** How often a worker reports its progress, and notices that it has been stopped. */
export const WORKER_SLICE_MS = 50;
/** How many unread pieces a thread may have, unless its engine says otherwise. */
export const WAITING_PIECES = 8;
