/** Every constant of factoring that trades one cost against another. They were measured on Zen 5. */

const MiB = 2 ** 20;

// Words: the numbers below 2^64. Run `deno task wasm` after a change.

/** The odd primes of trial division. A multiple of 16, up to 560. */
export const TRIAL_PRIMES = 560;
/** How many of them are tried while what is left of n is above 2^32. */
export const WIDE_TRIAL_PRIMES = 160;
/** Up to so many bits, rho is quicker than curves. */
export const RHO_BITS = 38;
/** Above that size, rho takes only so many steps before the curves. */
export const SHORT_RHO = 64;
/** A kernel returns after so many numbers that need a test, so that a signal is heard. */
export const SPLITS_AT_ONCE = 64;
/** The bounds B1 for a word's curves, from 45 up. One more of them is allowed for every four bits past RHO_BITS. */
export const WORD_LEVELS: readonly number[] = [47, 59, 71, 89, 127, 167, 199];
/** So many words are split by rho alone, before it pays to plan the curves. */
export const UNPLANNED_WORDS = 3;
/** B2 over B1, for a word's curves. */
export const WORD_STAGE_RATIO = 25;

// Larger numbers

/** The steps of rho, which find the factors of up to about six digits. */
export const RHO_STEPS = 1024;
/** The steps of Fermat's method. */
export const FERMAT_STEPS = 4096;
/** B1 and the number of curves, for factors of about 9 to 40 digits. The last level has no end. */
export const LEVELS: readonly { b1: number; curves: number }[] = [
  { b1: 200, curves: 3 },
  { b1: 500, curves: 5 },
  { b1: 1200, curves: 10 },
  { b1: 2500, curves: 25 },
  { b1: 5000, curves: 35 },
  { b1: 11e3, curves: 70 },
  { b1: 50e3, curves: 260 },
  { b1: 250e3, curves: 600 },
  { b1: 1e6, curves: 1400 },
  { b1: 3e6, curves: Infinity },
];
/** B2 over B1. At this ratio the second stage takes about half as long as the first. */
export const STAGE_RATIO = 80;
/** Each of the LEVELS from this one on starts with a run of p − 1. */
export const FIRST_P_MINUS_1 = 2;
/** That run has the bounds of the level so many further on. */
export const P_MINUS_1_LEAD = 2;
/** The giant steps that are brought to one Z together. Each batch scales the baby steps again. */
export const GIANT_BATCH = 512;
/** The memory of a thread's stage plans and points, at the largest bounds. */
export const CURVE_BYTES: number = 8 * MiB;
/** Curves that together take less than this stay on the caller's thread. */
export const POOLED_CURVES_NS = 60e6;
/** The time of the curves that always come before a quadratic sieve starts. */
export const LEADING_CURVES_NS = 20e6;
/** If all the curves take less than this, the rest of them run beside the sieve. */
export const OVERLAPPED_CURVES_NS = 500e6;
/** A number that the quadratic sieve cannot take is called beyond reach once so many curves have failed. */
export const HOPELESS_CURVES = 100;
/** A shard runs curves on such a number for so long, and then refuses it. */
export const SHARD_CURVES_NS = 3e9;
/** The memory that a number of up to so many bits took, a few MiB, is kept for the next. */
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
/** On threads, a part should take so many times as long as finding its base. More makes more lines wait in memory. */
export const PART_OVER_BASE = 6;

/** The cost model, in nanoseconds. */
export const COST = {
  /** The products of a curve, for each unit of B1. */
  curveProducts: 23,
  /** In a range: a part, a number, a number of the base, and testing and splitting what a partial base leaves. */
  part: 2e6,
  number: 70,
  baseNumber: 0.3,
  split: 4000,
} as const;
