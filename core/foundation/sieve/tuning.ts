/**
 * Every constant of the sieve that trades one cost against another. None changes a result. They were measured on an
 * AMD EPYC (Zen 3 and Zen 5; the costs are those of Zen 5); `deno task bench` shows the effect of a change.
 */

const KiB = 2 ** 10;
const MiB = 2 ** 20;

// The shapes of the kernels. Run `deno task wasm` after a change.

/**
 * The vectors of the segment that stay in registers while all masks pass over them. x86-64 has 16 in all, so more
 * spill.
 */
export const MASK_VECTORS = 12;
/** The largest prime that may sieve in stripes, and so the bytes by which they may overrun. A multiple of 64. */
export const MAX_STRIPE = 128 * KiB;
/** g_k is unrolled for every k below this. Each procedure costs start-up time, and gains less than the last. */
export const UNROLLED_STRIDES = 4;
/** The list in which g_k leaves its hits. A longer one saves calls, and takes more of the L1 cache. */
export const HITS_BYTES = 4096;
/** Vectors of hits that are marked in one unrolled step. More save loop overhead, and pad short lists further. */
export const MARK_VECTORS = 8;
/**
 * The bytes of pairs that are read from one end of a bucket in an unrolled step. More are held aside too. 64 to 512.
 */
export const CIRCLE_BATCH = 512;
/** A bucket of up to this many bytes is fetched whole before it is sorted. A larger one would push the segment out. */
export const FETCHED_BUCKET = 64 * KiB;
/**
 * The vectors of even numbers that stay in registers. More do needless work after the last is covered. A power of 2.
 */
export const GOLDBACH_VECTORS = 8;
/** The primes that are tried between two checks for whether any even number is left. A power of 2. */
export const GOLDBACH_UNROLL = 4;

// Segments and the sizes of prime

/**
 * The paper's l, from 4 to 30: a segment has at most 2^l bits. Longer segments visit each medium prime less often,
 * until they outgrow the L2 cache. Planes are cut evenly, so most segments are shorter.
 */
export const LOG_SEGMENT: number = 22;
/** The general sieve's segments have 2 to this power of bytes. They always have their full length, so it is lower. */
export const LOG_GENERAL_BYTES = 18;
/**
 * Masks take the primes up to this times the pattern's length. A mask costs the same for any prime, and hits cost 1/p.
 */
export const MASK_LIMIT: number = 190;
/** The cap on that limit for long patterns, whose masks would otherwise leave the L2 cache. At most 4096. */
export const MAX_MASK_PRIME = 2048;
/** Primes share a mask while their product, its size in bytes, stays below this. Fewer loads, but more cache. */
export const MERGED_MASK_BYTES: number = 16 * KiB;
/**
 * The primes `above` each limit sieve a segment in slices of `bytes` bytes. A smaller slice stays in the L1 cache, or
 * at least in the first-level TLB, but costs each prime one more visit and one more mispredicted branch.
 */
export const STRIPE_TIERS: readonly { above: number; bytes: number }[] = [
  { above: 0, bytes: 28 * KiB },
  { above: 16 * KiB, bytes: 140 * KiB },
];
/** A prime with fewer hits a segment than this uses g_k, which has no overrun to waste. At least 8. */
export const MIN_STRIPE_HITS: number = 16;
/** The planner tries no limit on the resident primes below this, because such a plan never wins. */
export const MIN_RESIDENT = 256;
/** Primes of a lower order use g_0, because a visit that misses is cheaper than sorting a bucket. At least 1. */
export const MIN_CIRCLE_ORDER = 2;
/** Buckets grow with the square of the highest order. Larger primes are streamed, or use g_0. */
export const MAX_CIRCLE_ORDER = 1024;
/** Circles may have this many orders when they are asked for, as with a small l. */
export const MAX_FORCED_ORDER = 4096;
/** Up to this wheel, a large prime's offset comes from its residue class. Longer wheels have too few primes in each. */
export const MAX_CLASSED_WHEEL = 210;
/** Up to this wheel, the inverses that offsets need come from a table of four bytes a residue. */
export const MAX_TABLED_WHEEL = 30030;

// Streamed primes

/** The bits of the base that are taken at once. Their first multiples should stay in the L1 cache. A multiple of 64. */
export const BATCH_BITS: number = 4096;
/** Primes that wait in the cofactors' lists. More make longer vector loops, until they leave the L2 cache. */
export const LISTED_PRIMES: number = 72 * KiB;
/** A bin's size over its plane's. Larger bins fetch the plane less often, and leave less memory for the table. */
export const BIN_SHARE: number = 3 / 4;
/** The bins' share where the memory has no room for BIN_SHARE. */
export const TIGHT_BIN_SHARE: number = 1 / 8;
/** A prime this many times as long as the block seldom hits it, and skips the runners' set-up. At least 1. */
export const SINGLE_HIT_RATIO: number = 8;
/** The longest period for streaming. Visiting every cofactor for every class of prime costs its square. */
export const MAX_STREAM_PERIOD = 4620;

// Ordered output

/** The most planes for listing tuples. More planes sieve less, but each is one more stream for the transposition. */
export const MAX_ORDERED_PLANES = 512;
/** Tuples with this many members are so few that they are listed without a table: some thousands a second. */
export const COLLECTED_MEMBERS = 6;
/** The most planes for jobs that read every plane for each number: those of the wheel 210. */
export const MAX_SCANNED_PLANES = 48;
/** One batch of gathered solutions has about this many at most, so that it stays in the L1 cache. */
export const GATHERED_VALUES = 4096;
/** One batch reads at most this many bits, so that sparse tables pause too. */
export const GATHERED_BITS = 2 ** 22;
/** Output that a thread may hold while it waits for its turn, at most. More lets parts be longer. */
export const MAX_WAITING_BYTES = 32 * MiB;
/**
 * How many tables of a pipelined listing fit in that room. With fewer, each is longer, but a worker is left waiting.
 */
export const PIPELINED_PARTS = 4;
/**
 * Goldbach's kernel tries the primes up to this. Each costs set-up, and an even number that needs a larger one costs a
 * millisecond.
 */
export const GOLDBACH_REACH = 4096;
/**
 * The columns that Goldbach's kernel copies at all eight shifts. More save calls, until the copies leave the L2 cache.
 * A power of 2 from 1024 up.
 */
export const GOLDBACH_COLUMNS = 4096;
/** Columns that the gap scan takes at once. All planes of them should fit the L2 cache. */
export const SCAN_COLUMNS = 16384;

// Parts and time

/** A plan that takes this much more memory must be twice as quick to be chosen. Less gives smaller and slower plans. */
export const RENTED_BYTES: number = 2048 * MiB;
/** A verifying plan may take this many times as long, in order to be of another kind than the first. */
export const UNLIKE_RATIO = 4;
/** Up to this many small numbers are sieved with no plan, in the plainest way. At most 2^23. */
export const SMALL_LENGTH: number = 2 ** 23;
/** A block that takes less than this is planned by a local search, which on average loses under a thousandth. */
export const SHORT_BLOCK_NS = 1e9;
/** Parts aim to be shorter than this. Longer ones allow larger wheels, and lose more to an interruption. */
export const PART_NS = 12e9;
/** No part is cut shorter than about this for balance alone, since each is planned and sent. */
export const MIN_PART_NS = 50e6;
/** A thread that starts early may take a part this many times as long as the others. */
export const LONGER_PART = 1.3;
/** Threads share a part by its planes only if it has this many for each. */
export const PLANES_PER_THREAD = 6;
/** From this many threads on, a block's table may be shared. Two threads are as quick with a table each. */
export const SHARED_BLOCK_THREADS = 3;
/** A shared block is read in at least this many strips, so that one fits the memory that the bins have left. */
export const BLOCK_STRIPS: number = 1 / TIGHT_BIN_SHARE;
/** The most of a shared table that a strip holds. Longer strips leave the caches, and each has a set-up. */
export const STRIP_TABLE_BYTES: number = 4 * MiB;
/** The time that parts aim for when progress is saved after each. */
export const CHECKPOINT_PART_NS = 2e9;
/** A part may be this much slower for each number than the best length, to meet a time or balance threads. */
export const PART_SLACK = 1.15;
/** A part may be this much slower to be shorter, which evens out the threads' last parts and saves memory. */
export const BALANCE_SLACK = 1.02;

/** The primes that get their pairs between two pauses. More save calls, and delay a signal. */
export const PREPARED_AT_ONCE = 2 ** 15;
/** The survivors that are tested between two pauses. */
export const TESTED_AT_ONCE = 256;
/**
 * Near 0, short parts would look quicker only because they end lower. So parts are compared at a height this far on.
 */
export const HORIZON = 1e11;
/** A lazy sequence ramps up: its first part has this many candidates, so that the first answers come at once. */
export const RAMP_START = 2 ** 12;
/** A listing of words takes this many of its first numbers from the plain sieve, if they are small. */
export const SMALL_START = 2 ** 15;
/** `list` starts with such a ramp from this length on, where the slow start is lost in the whole. */
export const RAMPED_LENGTH = 1e11;
/** `nth` tests one candidate after another, with no sieve, when at most this many primes are left to pass. */
export const WALKED_PRIMES = 32;
/** `nth` counts on one thread when fewer primes than this are left to pass. */
export const THREADED_PRIMES = 1e6;

// The cost model, in nanoseconds. Only the ratios steer plans; the sum also sizes parts.

export const COST = {
  /** Planning and laying out a block. */
  block: 600e3,
  /** The shortest unit of a shared block's planes, which repays pairing the resident primes again. */
  planesUnit: 15e6,
  /** For each residue of the wheel. */
  wheelResidue: 2.4,
  /** Calls from TypeScript, for each segment. */
  segment: 3000,
  maskedSegment: 600,
  /** A small prime's share of a mask, over one bit, and of its phase for each segment. */
  maskVisit: 6,
  maskBit: 0.0014,
  /** One hit: by a stripe of the first tier and of the second, by g_k, and from a circle. */
  blockStripeHit: 0.41,
  stripeHit: 0.72,
  strideHit: 0.7,
  circleHit: 2.1,
  /** A visit to a pair for each segment, and to a circle. */
  stripeVisit: 6,
  strideVisit: 0.8,
  circleVisit: 250,
  /** A pair's offset, for each plane, and each halving of the buckets that it may be in. */
  placePair: 0.6,
  partPair: 0.8,
  /** A large prime's offset for one plane, by its class or by its inverse; and the work for each run and order. */
  pairByClass: 1.5,
  pairsByInverse: 7,
  runVisit: 220,
  orderCalls: 2000,
  /** Finding and packing a large prime. */
  largePrime: 5,
  /** Finding a resident prime and its remainder; the extra for each member, and for a modulus. */
  residentPrime: 11,
  residentPair: 6,
  modulusInverse: 90,
  /** A bit of the streamed base; starting a prime as a runner; and marking a prime that hits once at most. */
  baseBit: 0.42,
  streamedPrime: 5.1,
  singleHitPrime: 2.7,
  /** A step of all runners, a step of one, and a mark through a bin, which slows as planes outgrow the caches. */
  runnerStep: 30,
  runnerHit: 0.36,
  markHit: 1.2,
  markHitGrowth: 0.084,
  /** A mark's share of fetching its plane, when the bin is as large as the plane. */
  planeFetch: 0.18,
  /** Storing and reading a byte of the table, adding it to another thread's, and touching it for the first time. */
  tableByte: 0.18,
  mergedByte: 0.42,
  freshByte: 1.8,
  /** Weaving a column into the table of odd numbers. */
  wovenColumn: 3,
  /** Gathering and printing a member of a tuple, and a plain prime. */
  listedNumber: 4.8,
  listedPrime: 1.4,
  /** Clearing, sending and adding up the total of one class, for each part of a tally. */
  talliedClass: 120,
  /** Looking for survivors, over one bit. */
  testedBit: 0.012,
  /** A Montgomery product, for each square of the number of limbs, and the rest of it. */
  limbProduct: 0.6,
  product: 4.2,
} as const;
