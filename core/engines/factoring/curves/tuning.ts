/** Every constant of the curves that trades one cost against another. They were measured on Zen 3. */

const MiB = 2 ** 20;

/** The steps of rho in each lane, and those before its first gcd. */
export const RHO_STEPS = 512;
export const FIRST_RHO_STEPS = 64;

export interface Level {
  /** With the bound `b1`, `curves` curves find a factor of `digits` digits with a chance of 1 − 1/e. */
  digits: number;
  b1: number;
  curves: number;
  /** The bound of a run that goes first, with p − 1 in one lane and p + 1 in the other. */
  pMinus1?: number;
  /** Further runs of p + 1, with two new seeds each. A seed misses half of the primes whose p + 1 is smooth. */
  pPlus1?: { runs: number; b1: number };
}

/** The bounds rise through these levels, and the last has no end. bench/curve_model.ts gives the curves. */
export const LEVELS: readonly Level[] = [
  { digits: 8, b1: 120, curves: 2 },
  { digits: 10, b1: 260, curves: 6 },
  { digits: 12, b1: 600, curves: 10 },
  { digits: 14, b1: 1300, curves: 18, pMinus1: 4000 },
  { digits: 16, b1: 2700, curves: 32 },
  { digits: 18, b1: 5500, curves: 52, pMinus1: 30e3 },
  { digits: 20, b1: 11e3, curves: 84, pPlus1: { runs: 2, b1: 25e3 } },
  { digits: 22, b1: 20e3, curves: 140, pMinus1: 200e3, pPlus1: { runs: 4, b1: 25e3 } },
  { digits: 25, b1: 50e3, curves: 274, pMinus1: 1e6, pPlus1: { runs: 5, b1: 100e3 } },
  { digits: 27, b1: 100e3, curves: 378, pPlus1: { runs: 2, b1: 1e6 } },
  { digits: 30, b1: 250e3, curves: 654, pMinus1: 10e6, pPlus1: { runs: 2, b1: 2e6 } },
  { digits: 35, b1: 1e6, curves: 1632, pMinus1: 50e6, pPlus1: { runs: 2, b1: 10e6 } },
  { digits: 40, b1: 3.5e6, curves: 4052, pMinus1: 200e6, pPlus1: { runs: 2, b1: 50e6 } },
  { digits: 45, b1: 12e6, curves: 9172, pMinus1: 1e9, pPlus1: { runs: 2, b1: 200e6 } },
  { digits: 50, b1: 40e6, curves: 19406, pMinus1: 4e9, pPlus1: { runs: 2, b1: 1e9 } },
  { digits: 55, b1: 120e6, curves: 41962 },
  { digits: 60, b1: 350e6, curves: 86890 },
];

/** Once a level is done, a factor with this many digits fewer has been missed with a chance of about 1%. */
export const RULED_OUT_MARGIN = 3;

/** B2 over B1, for a curve and for p ± 1. A second stage then takes about half as long as the first. */
export const CURVE_STAGE_RATIO = 100;
export const LUCAS_STAGE_RATIO = 30;

/** The first stage multiplies by the primes among this many numbers at a time. Each chunk needs a new table. */
export const MULTIPLIER_CHUNK: number = 2 ** 19;

/** The memory for that table of odd multiples, and for the second stage's registers. */
export const WINDOW_BYTES: number = MiB;
export const STAGE_BYTES: number = 3 * MiB;

/** The giant steps and the reaches to choose from. A longer reach saves products, and takes more memory for plans. */
export const GIANT_STEPS: readonly number[] = [30, 60, 90, 210, 420, 630, 1050, 2310, 4620, 9240];
export const REACHES: readonly number[] = [1, 2, 3, 4, 6, 8, 12, 16];

/** The most giant steps in a batch. Each batch takes an inversion and a gcd, and loses the pairs across its ends. */
export const GIANT_BATCH = 384;

/** The products for a baby or giant step: an addition, and its share of a division. */
export const PRODUCTS_PER_STEP = 13;

/** The memory of a thread's registers and planning, and the most that it takes on top for keeping plans. */
export const CURVE_BYTES: number = 7 * MiB;
export const MOST_PLAN_BYTES: number = 192 * MiB;

/** Curves that together take less than this stay on the caller's thread. */
export const POOLED_CURVES_NS = 60e6;

/** The time of an attempt in squares, for each unit of B1 and both stages; and what starting one takes. */
export const ATTEMPT_COST = { curves: 21, lucas: 5, startSquares: 600, startNs: 60e3 } as const;
