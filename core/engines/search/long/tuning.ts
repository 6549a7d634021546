/** The tuning constants of sieving and testing long numbers, as measured on Zen 3. None changes a result. */

/** The sieve's depth lies between these. The kernels take primes as u32. */
export const MIN_DEPTH = 256;
export const MAX_DEPTH: number = 2 ** 32 - 1;

/** The primes up to this are kept from one part to the next, so that a short part need not find them. */
export const KEPT_PRIMES: number = 2 ** 20;

/** The most bits in a table of candidates. Beyond the caches each hit is dear, and the wheel sieve must do it all. */
export const MAX_TABLE_BITS: number = 2 ** 29;

/** The limits on the wheel sieve's primes that are compared. */
export const WHEEL_DEPTHS: readonly number[] = [2 ** 10, 2 ** 13, 2 ** 16, 2 ** 18, 2 ** 20, 2 ** 22, 2 ** 24];

/** The wheel sieve is not weighed unless it could save this much, and this share of a part's time. */
export const WHEEL_WORTH_NS = 5e6;
export const WHEEL_WORTH_SHARE = 0.04;

/** The time of a part. Each doubling sieves twice as deep, which saves about 4% of the tests. */
export const LONG_PART_NS = 12e9;

/** So this share of a part's time is lost by cutting it in two. */
export const HALVING_LOSS = 0.04;

/** However long its tests take, a part should have this many survivors, to fill both lanes and to repay its sieve. */
export const MIN_SURVIVORS = 8;

/** The time of the first part, for a reader who may want only the first answers. */
export const FIRST_PART_NS = 1e6;

/** Survivors are tested in batches that take about this long, and have at most this many members. */
export const BATCH_NS = 2e6;
export const MAX_BATCH = 128;

/** A part reports how far it has come about this often, even if it has found nothing. */
export const REPORT_MS = 250;

/** On threads, a search is cut into this many parts for each, so that little is tested beyond the answer. */
export const SEARCH_ROUNDS = 6;

/** The cost model, in nanoseconds. */
export const LONG_COST = {
  /** Setting a part up. */
  part: 15e3,
  /**
   * For a prime of the base: taking it from those that are kept, or finding it; each chunk of the origin; an inverse.
   */
  keptPrime: 3,
  foundPrime: 9,
  chunk: 0.36,
  inverse: 12,
  inverseBit: 1.8,
  /** Starting to find the primes beyond those that are kept. */
  base: 1e6,
  /** A hit in a table that fits the caches, and in one that does not. */
  hit: 1.2,
  farHit: 3.5,
  /** Collecting and sorting a survivor of the wheel sieve. */
  collected: 90,
} as const;
