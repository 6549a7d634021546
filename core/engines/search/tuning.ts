/** The tuning constants of searches, as measured on Zen 3. None changes a result. */

/** A search sieves at least this deep, and its census of survivors goes as far. */
export const CENSUS_DEPTH = 256;

/** The wheel sieve takes regions from this width on, with primes from the least depth up to a share of the width. */
export const LEAST_WHEEL_WIDTH = 2e5;
export const LEAST_WHEEL_DEPTH = 1024;
export const WIDTH_PER_WHEEL_DEPTH = 64;
/** A shallower sieve than that least is worth the wheel only if it reaches this share of the width. */
export const WIDTH_PER_SHALLOW_DEPTH = 4096;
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

/** The time between two chances to stop a sieve. */
export const STRIKE_STEP_NS = 2e6;

/** The deep sieve keeps the primes up to this from one part to the next, so that a short part need not find them. */
export const KEPT_PRIMES: number = 2 ** 20;

/**
 * The time of a part of a search. Twice as long a part sieves twice as deep, which saves 3% of the tests for a form.
 */
export const SEARCH_PART_NS = 600e9;
export const SHORTEST_PART_NS = 1e6;
/** A stop loses the parts that other threads have begun. With a checkpoint, parts take this many of a plain sieve's. */
export const SAVED_PART_FACTOR = 10;
/** However long its tests take, a part may have this many, since its sieve would otherwise be too shallow. */
export const LEAST_PART_TESTS = 64;
/** About the share of a thread's time that one more part costs, by its shallower sieve. */
export const CUTTING_LOSS = 0.01;
/** On threads, a search that ends at a solution has this many parts for each, so that little is tested beyond it. */
export const SEARCH_ROUNDS = 5;
/** The time of a range of primes that one thread takes for `candidates`. */
export const DEEP_UNIT_NS = 3e9;
/** What such a range takes for each survivor, to copy and index it. */
export const SURVIVOR_SET_UP_NS = 40;

/** Survivors are tested in batches that take about this long. */
export const TEST_BATCH_NS = 3e6;
export const MOST_BATCH = 256;
/** A search that ends at a solution expects this many batches at least, so that little is tested beyond it. */
export const BATCHES_PER_SEARCH = 16;
/** A part reports how far it has come about this often, even if it has found nothing. */
export const REPORT_MS = 250;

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
  /** For each hit in the wheel sieve, and for each survivor that is collected. */
  wheelHit: 0.4,
  collected: 70,
  /** A hit in a field that fits the caches, and in one that does not. */
  hit: 1.2,
  farHit: 2.5,
  /** Computing a value and handing it on, and a test below 2^64 and below 2^128. */
  value: 250,
  wordTest: 250,
  doubleWordTest: 1500,
} as const;

/** A prime from LEAST_WIDE up takes this many times as long: its products are not fused, and it is dearer to find. */
export const WIDE_SLOWNESS = 3;

/** Where the deep sieve differs from that model. */
export const DEEP_COST = {
  part: 15e3,
  /** For each prime: taking it from those that are kept, or finding it; each chunk of the origin; a step's inverse. */
  keptPrime: 3,
  foundPrime: 9,
  chunk: 0.36,
  inverse: 12,
  inverseBit: 1.8,
  /** Starting to find the primes beyond those that are kept. */
  base: 1e6,
} as const;

/**
 * A family's time for each prime: for each member, baby or giant step, power of the base, and class that is looked up.
 */
export const FAMILY_COST = { member: 70, step: 2.5, power: 1.3, class: 0.8 } as const;

/** Reducing one value of a form takes about as long as this many hits in a sparse field. */
export const HITS_PER_VALUE = 8;
