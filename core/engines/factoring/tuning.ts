/** Every constant of factoring that trades one cost against another. They were measured on Zen 5. */

const MiB = 2 ** 20;

// Words: the numbers below 2^64. Run `deno task wasm` after a change.

/** The odd primes of trial division. A multiple of 16, up to 560. */
export const TRIAL_PRIMES = 560;
/** How many of them are tried while what is left of n is above 2^32. */
export const WIDE_TRIAL_PRIMES = 160;
/** Up to this many bits, rho is quicker than curves. */
export const RHO_BITS = 38;
/** Above that size, rho takes only this many steps before the curves. */
export const SHORT_RHO = 64;
/** A kernel returns after this many numbers that need a test, so that a signal is handled. */
export const SPLITS_AT_ONCE = 64;
/** The bounds B1 for a word's curves, from 45 up. One more of them is allowed for every four bits past RHO_BITS. */
export const WORD_LEVELS: readonly number[] = [47, 59, 71, 89, 127, 167, 199];
/** This many words are split by rho alone, before it pays to plan the curves. */
export const UNPLANNED_WORDS = 3;
/** B2 over B1, for a word's curves. */
export const WORD_STAGE_RATIO = 25;

// Larger numbers. The curves have their own constants, in curves/tuning.ts.

/** A long number is divided by the primes up to this many times its bits, and by the product of this many at once. */
export const TRIAL_DEPTH_PER_BIT = 8;
export const TRIAL_GROUP = 64;

/** A factor of up to this many bits is tested as soon as it is found, which holds the thread for some milliseconds. */
export const PROMPT_TEST_BITS = 1536;

/** The test of a longer factor takes over a second, so a checkpoint keeps how far it has come. */
export const SAVED_TEST_BITS = 12288;

/** A checkpoint keeps that a search for a form has failed, if it takes longer than this. */
export const NOTED_SEARCH_NS = 0.2e9;

/** A number is tried for algebraic factors at once, if what trial division leaves of it has more bits than this. */
export const EXACT_FORM_BITS = 140;

/** The largest a that is tried for the form a^k ± c^k, in a number of `bits` bits. Each a takes about 100 ns. */
export function mostBinomialBase(bits: number): number {
  return Math.min(2 ** 17, bits ** 2 / 16);
}

/** The steps of Fermat's method. */
export const FERMAT_STEPS = 4096;

/**
 * A search for a form waits until curves have run this many times as long, or until the quadratic sieve would start.
 */
export const FORM_PATIENCE = 25;

/** It is left out if it would take more than this share of that sieve's time. */
export const FORM_SHARE = 0.005;

/** The time of the curves that always come before a quadratic sieve starts. */
export const LEADING_CURVES_NS = 20e6;
/** If all the curves take less than this, the rest of them run beside the sieve. */
export const OVERLAPPED_CURVES_NS = 500e6;
/** On a number that the quadratic sieve cannot take, all shards run the same curves for so long, and then their own. */
export const SHARD_CURVES_NS = 3e9;
/** The memory that a number of up to this many bits took, a few MiB, is kept for the next. */
export const REUSED_BITS = 180;

// Ranges. Run `deno task wasm` after a change.

/** A piece has 2 to this power of numbers, from 13 up. Its slots should stay in the L2 cache. */
export const LOG_PIECE = 13;
/** The paper's l, for the primes above a piece's length. Longer segments need fewer circles. */
export const LOG_RANGE_SEGMENT = 20;
/** l for a budget below ROOMY_BYTES. */
export const LOG_TIGHT_SEGMENT = 17;
export const ROOMY_BYTES = 48 * MiB;
/** In a part of fewer segments than this, every pair is visited in each, which costs less than sorting it. */
export const CIRCLED_SEGMENTS = 12;
/** On threads, a part should take this many times as long as finding its base. More makes more lines wait in memory. */
export const PART_OVER_BASE = 6;

// The sieves of the arithmetic functions

/** The small primes sieve this many bytes at a time, which stay in the L1 cache. */
export const VALUE_BLOCK_BYTES = 32768;

/**
 * A segment has from the first limit of bytes, for the L2 cache, to the second limit, where there are many primes to
 * visit.
 */
export const LEAST_VALUE_SEGMENT: number = MiB / 4;
export const MOST_VALUE_SEGMENT: number = 16 * MiB;

/** Beyond this depth, visiting every prime in each segment costs more than factoring the range with circles. */
export const MOST_VALUE_DEPTH: number = 2 ** 28;

/** The cost model, in nanoseconds. */
export const COST = {
  /** In a range: a part, a number, a number of the base, and testing and splitting what a partial base leaves. */
  part: 2e6,
  number: 70,
  baseNumber: 0.3,
  split: 4000,
  /** For a function: a number in its sieve, a line, the offsets of a prime, and a value from a number's factors. */
  moebius: 2.5,
  cell: 12,
  line: 20,
  offsets: 10,
  fromFactors: 700,
} as const;
