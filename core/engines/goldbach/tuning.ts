/**
 * The constants of the Goldbach cover that trade one cost against another. None changes a verdict. Measured on Zen 3.
 */

/** The vectors of a row, which stay in registers. More save loads of addresses, and x86-64 has 16 registers. */
export const ROW_VECTORS = 12;
/**
 * A row of the table is this many bytes longer, so that it can be read at as many shifts. Each shift has clusters of
 * its own. With more, the rows in use are fewer and stay in a nearer cache, but the table is larger. A multiple of 8.
 */
export const SHIFTS = 16;
/** How many large primes make a cluster. More cover more with one load, and lie further apart. */
export const CLUSTER_PRIMES = 2;
/** Clusters are sieved by the primes up to this, before they are tested. At most 4096. */
export const CLUSTER_DEPTH = 4096;
/** A row is first checked for open evens when it should have about this many left. */
export const OPEN_AT_FIRST_CHECK = 0.5;
/** The most clusters that one class uses. With the list's length that is an odd number of cache lines. */
export const LISTED_CLUSTERS = 111;
/** A block has enough clusters to leave about this many evens to single searches, which cost as much as a cluster. */
export const SEARCHED_EVENS = 4;
/**
 * The most blocks that take turns on each slice of the table. More fetch the table less often, and each has its lists.
 */
export const PART_BLOCKS = 6;
/** The turns of the wheel in a slice, which should stay in a core's share of the L3 cache. */
export const SLICE_TURNS = 32;
/** Parts are short enough for each thread to get this many, so that all end at about one time. */
export const PARTS_PER_THREAD = 12;

/** Nanoseconds. */
export const COST = {
  /** Loading the kernels, and counting the table's primes by the combinatorial method. */
  setUp: 25e6,
  /** Sieving and transposing a number of the table, with the first touch of its memory. */
  tableNumber: 0.2,
  /** One row's bit, over one even. */
  rowBit: 0.004,
  /**
   * Finding the clusters of a block, beside the tests; and sieving for one, and listing it under the classes that it
   * suits.
   */
  block: 600e3,
  listedCluster: 20000,
} as const;
