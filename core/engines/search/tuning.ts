/** The tuning constants of searches by form, as measured on Zen 3. None changes a result. */

/** A search sieves at least this deep, and its census of survivors goes as far. */
export const CENSUS_DEPTH = 256;

/** The wheel sieve takes regions from this width on, with primes from the least depth up to a share of the width. */
export const LEAST_WHEEL_WIDTH = 2e5;
export const LEAST_WHEEL_DEPTH = 1024;
export const WIDTH_PER_WHEEL_DEPTH = 128;
export const MOST_WHEEL_DEPTH: number = 2 ** 25;

/**
 * What a block of the sieve may take beyond a search's allowance: its segment, its masks and its tables. With no plan
 * that fits, the planner would take the smallest, however slow.
 */
export const BLOCK_BYTES: number = 4 * 2 ** 20;

/** A field of this many bits fits the L2 cache, so it is dense however few candidates are left in it. */
export const CACHED_BITS: number = 2 ** 22;
/** The least bits in a sparse field's filter for each candidate. Fewer let more hits through to the list. */
export const FILTER_BITS = 16;
/** The widest dense field. One small prime takes about 0.1 s to cross it, and cannot be stopped meanwhile. */
export const MOST_DENSE_WIDTH: number = 2 ** 28;
export const MOST_WHEEL_WIDTH: number = 2 ** 44;

/** The time between two chances to stop a sieve. */
export const STRIKE_STEP_NS = 2e6;

/** The time of a part of a search. Twice as long a part sieves twice as deep, which saves 3% of the tests for a form. */
export const SEARCH_PART_NS = 600e9;
/** With a checkpoint, the parts that other threads have begun are lost at a stop. So parts are shorter. */
export const SAVED_PART_NS = 20e9;
/** However long its tests take, a part may have this many, since its sieve would otherwise be too shallow. */
export const LEAST_PART_TESTS = 64;
/** The time of the first part, for a reader who may want only the first answers, and the growth from part to part. */
export const FIRST_PART_NS = 10e6;
export const PART_GROWTH = 6;
/** The time of a range of primes that one thread takes for `candidates`. */
export const DEEP_UNIT_NS = 3e9;
/** What such a range takes for each survivor, to copy and index it. */
export const SURVIVOR_SET_UP_NS = 40;

/** Survivors are tested in batches that take about this long. */
export const TEST_BATCH_NS = 5e6;

/** The cost model, in nanoseconds. */
export const FORM_COST = {
  /** Setting a part up. */
  part: 300e3,
  /** For each prime: finding it, a pass over its lane, an inverse by Euclid's algorithm, and a root of each kind. */
  prime: 5,
  pass: 1,
  inverse: 110,
  linearRoot: 3,
  fermatRoot: 120,
  squareRoot: 170,
  /** For each bit of the prime and each pair of a polynomial's terms. */
  polynomialStep: 7,
  /** A discrete logarithm's powers, and each of its √width steps. */
  logarithm: 450,
  logarithmStep: 1.2,
  /** For each candidate and form in the wheel sieve, and for each survivor that is collected. */
  wheel: 0.08,
  collected: 70,
  /** A hit in a field that fits the caches, and in one that does not. */
  hit: 1.2,
  farHit: 2.5,
  /** Computing a value and handing it on, and a test below 2^64 and below 2^128. */
  value: 150,
  wordTest: 250,
  doubleWordTest: 1500,
} as const;
