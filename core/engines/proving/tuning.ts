/** The tuning constants of proofs, measured on Zen 3. None decides whether a proof is right. */

/** Elliptic curves prove primes of up to this many bits. By extrapolation, the largest take an hour on one thread. */
export const MAX_ECPP_BITS = 8192;

/** The bound 2^k up to which primes are taken out of a group's order, for a number of `bits` bits. Returns k. */
export function smoothBoundLog(bits: number): number {
  return Math.max(12, Math.min(22, Math.round(2 * Math.log2(bits) - 1)));
}

/**
 * The orders that a round of the descent collects, over those that it takes to find a prime. The best are tested first,
 * so more of them mean longer steps and a shorter chain, for more square roots.
 */
export const ORDERS_PER_ROUND = 2;

/** A class polynomial of degree d makes a step dearer by d² times this share. */
export const DEGREE_COST = 1 / 80;

/** A step must shorten the number by this share of the smooth bound's bits. */
export const LEAST_GAIN = 0.4;

/**
 * Below the top of the chain, the search for a step is given up after the discriminants that should have given this
 * many primes. Each time that happens, the next search goes on for longer by the second factor.
 */
export const PATIENCE = 8;
export const PATIENCE_GROWTH = 1.25;

/** Discriminants are tried in the order of this cost: large primes need new square roots, and large degrees roots. */
export function discriminantCost(largestPrime: number, degree: number): number {
  return Math.sqrt(largestPrime) / 10 + degree ** 2 / 30;
}

/** The largest size and cost of the first tier of discriminants, and the factor by which the cost grows with each. */
export const FIRST_TIER = { size: 8000, cost: 3 };
export const TIER_COST_GROWTH = 2;

/**
 * The factor by which the size grows with each tier, for a number of `bits` bits. Large discriminants of many factors
 * have low degrees, but their class numbers take seconds, which only a long proof repays. A short one needs the late
 * tiers too, if few small primes are squares modulo its N.
 */
export function tierSizeGrowth(bits: number): number {
  return bits < 600 ? 2.5 : 5;
}

/** Below this many bits, the parts of a search are shorter than the messages that would share them among threads. */
export const SHARED_SEARCH_BITS = 600;

/** The share of a proof's time that finding the chain takes. The rest is for its curves and their check. */
export const DESCENT_SHARE = 0.55;

/** A proof's time grows about as this power of the number's length. */
export const TIME_EXPONENT = 4.1;

/** About the nanoseconds of a proof by elliptic curves, on one thread. */
export function ecppNs(bits: number): number {
  return 4e4 * bits + 7e8 * (bits / 1000) ** TIME_EXPONENT;
}

/** About the memory that each thread of such a proof takes. Most is bigints that wait for the garbage collector. */
export function ecppBytes(bits: number): number {
  return Math.min(224, Math.ceil(8 + bits / 22)) * 2 ** 20;
}
