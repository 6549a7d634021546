/** Every constant of the quadratic sieve that trades one cost against another. They were measured on Zen 5. */

/** The sieve takes numbers of at least this many bits. Below that, curves are as quick. */
export const SIEVED_BITS = 80;
export const MAX_SIEVED_DIGITS = 110;
/**
 * Curves go first, for this share of the sieve's time. On random composites of 60 digits, half as much takes 15%
 * longer, and twice as much gains nothing.
 */
export const CURVE_SHARE = 0.06;

/** The columns of SIZES. The sizes for a number between two of its rows are interpolated. */
export const COLUMNS = [
  "bits",
  /** F, the odd primes of the base. More make relations likelier, and need more of them. */
  "primes",
  /** 2M, the length of the interval, in KiB. A short one has smaller values, and moves its roots more often. */
  "kibibytes",
  /** The primes below this are not sieved. */
  "firstSieved",
  /** The first threshold allows this many bits for the primes that are not sieved. */
  "slack",
  /** The bound of a large prime, over the base's largest. */
  "largeRatio",
  /** The bound of two large primes together, in bits. Below the square of the base's largest, there are none. */
  "pairBits",
  /** The share of the relations that have no large prime, once there are enough. */
  "fullShare",
  /** The time on one thread. The last row is extrapolated. */
  "seconds",
] as const;

// deno-fmt-ignore
export const SIZES: readonly (readonly number[])[] = [
  [ 64,    64,   8,  20,  8,  15,  0, 0.70, 0.0006],
  [100,   160,   8,  50, 15,  15,  0, 0.64, 0.0018],
  [133,   512,  16, 220, 24,  25,  0, 0.60, 0.007],
  [166,  1760,  16, 400, 28,  70,  0, 0.57, 0.06],
  [199,  5000,  24, 600, 32, 150,  0, 0.53, 0.45],
  [232, 15000,  48, 600, 32, 400,  0, 0.50, 4.5],
  [252, 26000,  64, 600, 32, 400,  0, 0.49, 22],
  [253, 24000,  64, 600, 23, 200, 42, 0.37, 23],
  [266, 36000,  96, 600, 22, 200, 44, 0.34, 55],
  [299, 66000, 144, 700, 25, 150, 48, 0.32, 520],
  [332, 104000, 256, 1000, 27, 150, 51, 0.25, 3900],
  [366, 200000, 384, 1200, 28, 150, 54, 0.20, 34000],
];

/** The second threshold allows this many bits for rounding, and for the powers of primes. */
export const MARGIN = 3;
/** Small primes sieve this many bytes of the interval at a time, which stay in the L1 cache. */
export const BLOCK = 32768;
/** The largest prime that does so. */
export const BLOCKED_PRIMES = 8192;
/** The primes whose hits are listed before they are added. The list should stay in the L1 cache. */
export const LISTED_AT_ONCE = 2048;
/**
 * The primes of A are about this large, where the base allows. Smaller primes give families more polynomials, but fewer
 * relations for each.
 */
export const IDEAL_FACTOR = 1500;
/** The multipliers that are tried lie below this. */
export const MULTIPLIERS = 128;

/** Cycles beyond the rows of the matrix. Each dependency splits N with a chance of a half at least. */
export const SURPLUS = 16;
/** The heaviest share of the rows goes straight to the core. Those hold most entries, and would get no pivots. */
export const HEAVY_SHARE = 0.125;
/** Up to this many primes, the core is solved by elimination. Block Lanczos is quicker above. */
export const ELIMINATED_PRIMES = 8000;
/** How many more columns than rows block Lanczos wants. */
export const LANCZOS_SURPLUS = 80;
/** A worker's messages cost half a millisecond for each unit, so it takes families for about this long. */
export const UNIT_SECONDS = 0.1;
