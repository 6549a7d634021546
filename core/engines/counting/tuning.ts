/** Every constant of combinatorial counting that trades one cost against another. They were measured on Zen 5. */

const KiB = 2 ** 10;
const MiB = 2 ** 20;

// The shapes of the kernels. Run `deno task wasm` after a change.

/** Leaves that are divided and looked up in one unrolled step. More pad short runs further. A multiple of 4. */
export const LEAF_GROUP = 16;
/** D's segment. A longer one visits each level less often, until it leaves the L1 cache. A multiple of 256. */
export const HARD_BYTES = 32 * KiB;
/** With more leaves than this at one level of a segment, it pays to index the whole segment first. */
export const DENSE_LEAVES = 1200;
/** In D, a prime below this is sieved by a pattern and a new count. Larger ones adjust the counters hit by hit. */
export const PATTERN_LIMIT = 100;
/** A kernel returns after about this many leaves, so that a signal is handled. */
export const LEAVES_AT_ONCE = 2 ** 20;

// Sizes

/** The numbers in one index of A and C, which takes an eighth as many bytes. Fewer visit each level more often. */
export const EASY_WINDOW: number = 2 ** 20;
/** The least and most numbers in a block of B, and the bytes for each. A longer block repays its base better. */
export const MIN_B_BLOCK: number = 2 ** 24;
export const B_BLOCK: number = 2 ** 27;
export const B_BYTES_PER_NUMBER = 0.1;
/** On more than two threads, a block is at most this many times as long as its base. */
export const B_BLOCK_OVER_BASE = 400;
/** With weights: the numbers in a block of A, C and B, a whole number of segments, and the factor on y. */
export const WEIGHED_BLOCK: number = 30 * 2 ** 19;
export const WEIGHED_Y = 2;
/** From this y on, threads share their tables where the host allows it, and fill them in this many stretches. */
export const LEAST_SHARED_Y: number = 2 ** 23;
export const TABLE_STRETCHES = 32;
/** y is α·x^(1/3), where α is this times (log10 x)^ALPHA_POWER. A larger y sieves less, and has more hard leaves. */
export const ALPHA_FACTOR = 5.5e-4;
export const ALPHA_POWER = 4;
/** Up to this x, a count does without the segmented sieve, which takes some milliseconds to warm up. */
export const MAX_TABLED_X: number = 2 ** 41;
/** Such a count has a slower sieve, and so takes y times this. */
export const SMALL_COUNT_Y = 1.3;
/** A shard's y is chosen to fit this budget, because all shards must have the same y whatever memory each is given. */
export const SHARD_BYTES: number = 200 * MiB;
/** Under a tight budget, y shrinks by up to this factor before a thread is given up. */
export const Y_SLACK = 4;

// Time

/** The least and the most time of a unit. Shorter units repeat more set-up. */
export const MIN_UNIT_NS = 10e6;
export const MAX_UNIT_NS = 500e6;
/** The least time of a unit on one thread, which has nothing to balance. */
export const MIN_LONE_UNIT_NS = 40e6;
/** Within those times, a unit is sized so that the remaining work would make this many for each thread. */
export const UNITS_PER_THREAD = 10;

/** The cost model, in nanoseconds. It sizes units and shards, and weighs the method against the sieve. */
export const COST = {
  /** Loading and warming the kernels, and a thread's tables for each number up to y. */
  start: 15e6,
  table: 4,
  ordinary: 1.5,
  easyLeaf: 1.5,
  /** Sieving and indexing a number, for A and C and for B; and one of B's primes. */
  easyNumber: 0.4,
  bNumber: 0.11,
  bPrime: 10,
  /** A leaf of D where they are dense, the extra where they are sparse, and the scan of a number for composite m. */
  hardLeaf: 1.9,
  sparseLeaf: 6,
  scannedNumber: 0.04,
  hardNumber: 0.22,
};

/** The same with weights: by size, or for the first eight classes. Each further eight add MORE_CLASSES of it. */
export const WEIGHED_COST: typeof COST = {
  ...COST,
  ordinary: 40,
  easyLeaf: 4.5,
  easyNumber: 2,
  bNumber: 0.25,
  bPrime: 30,
  hardLeaf: 4.5,
  sparseLeaf: 0,
  hardNumber: 2.5,
};
export const MORE_CLASSES = 1.4;
