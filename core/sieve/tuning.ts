/**
 * Every constant of the sieve that trades one cost against another. None changes a result. They were measured on an
 * AMD EPYC (Zen 3 and Zen 5; the costs are those of Zen 5); `deno task bench` shows the effect of a change.
 */

const KiB = 2 ** 10;
const MiB = 2 ** 20;

// The shapes of the kernels. Run `deno task wasm` after a change.

/** Vectors that stay in registers while all masks pass over them. More spill: x86-64 has 16 in all. */
export const MASK_VECTORS = 12;
/** The largest prime that may sieve in stripes, and so the bytes by which they may overrun. A multiple of 64. */
export const MAX_STRIPE = 128 * KiB;
/** g_k is unrolled for every k below this. Each procedure costs start-up time, and gains less than the last. */
export const UNROLLED_STRIDES = 4;
/** The list in which g_k leaves its hits. A longer one saves calls, and takes more of the L1 cache. */
export const HITS_BYTES = 4096;
/** Vectors of hits that are marked in one unrolled step. More save loop overhead, and pad short lists further. */
export const MARK_VECTORS = 8;
/** The bytes of pairs that are read from one end of a bucket in an unrolled step. More are held aside too. 64 to 512. */
export const CIRCLE_BATCH = 512;
/** A bucket of up to so many bytes is fetched whole before it is sorted. A larger one would push the segment out. */
export const FETCHED_BUCKET = 64 * KiB;
/** Vectors of evens in registers, and shifts between two checks of them. More overshoot the last even. Powers of 2. */
export const GOLDBACH_VECTORS = 8;
export const GOLDBACH_UNROLL = 4;

// Segments and the sizes of prime

/**
 * l, from 4 to 30. Longer segments visit each medium prime less often, until they outgrow the L2 cache. Planes are
 * cut evenly, so most segments are shorter than 2^l.
 */
export const LOG_SEGMENT: number = 22;
/** The same for the general sieve, in bytes. Its segments always have the full length, so it is lower. */
export const LOG_GENERAL_BYTES = 18;
/** Masks take primes up to this times the pattern's length. A mask costs the same for any prime, a hit 1/p. */
export const MASK_LIMIT: number = 190;
/** The cap on that limit for long patterns, whose masks would otherwise leave the L2 cache. At most 4096. */
export const MAX_MASK_PRIME = 2048;
/** Primes share a mask while their product, its size in bytes, stays below this. Fewer loads, but more cache. */
export const MERGED_MASK_BYTES: number = 16 * KiB;
/**
 * The primes `above` each limit finish a piece of so many `bytes` before the next. A smaller piece stays in the L1
 * cache, or at least in the first-level TLB, but costs each prime one more visit and mispredicted exit.
 */
export const STRIPE_TIERS: readonly { above: number; bytes: number }[] = [
  { above: 0, bytes: 28 * KiB },
  { above: 16 * KiB, bytes: 140 * KiB },
];
/** A prime with fewer hits a segment than this uses g_k, which has no overrun to waste. At least 8. */
export const MIN_STRIPE_HITS: number = 16;
/** The planner tries no fewer resident primes than those up to this: it would cost planning, and never pay. */
export const MIN_RESIDENT = 256;
/** Lower orders use g_0, whose visits that miss are cheaper than sorting a bucket. At least 1. */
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

/** Bits of base primes taken at once. Their aims should stay in the L1 cache. A multiple of 64. */
export const BATCH_BITS: number = 4096;
/** Primes that wait in the cofactors' lists. More make longer vector loops, until they leave the L2 cache. */
export const LISTED_PRIMES: number = 72 * KiB;
/** A bin's size over its plane's. Larger bins fetch the plane less often, and leave less memory for the table. */
export const BIN_SHARE: number = 3 / 4;
/** The same where the memory is too tight for that. */
export const TIGHT_BIN_SHARE: number = 1 / 8;
/** A prime this many times as long as the block seldom hits it, and skips the runners' set-up. At least 1. */
export const LONER_RATIO: number = 8;
/** The longest period for streaming. Its square is the cost of turning the wheel for every class of prime. */
export const MAX_STREAM_PERIOD = 4620;

// Ordered output

/** More planes sieve less, but each is one more stream for the transposition. */
export const MAX_ORDERED_PLANES = 512;
/** Tuples with this many members are so few that they are listed without a table: some thousands a second. */
export const COLLECTED_MEMBERS = 6;
/** The planes for jobs that read every plane for each number: those of W = 210. */
export const MAX_SCANNED_PLANES = 48;
/** A gather ends after about this many values, which should stay in the L1 cache, or this many bits. */
export const GATHERED_VALUES = 4096;
export const GATHERED_BITS = 2 ** 22;
/** Output that a thread may hold while it waits for its turn, at most. More lets parts be longer. */
export const MAX_WAITING_BYTES = 32 * MiB;
/** The tables of a listing that fit in that room. Fewer are longer, but leave a worker waiting. */
export const RELAYED_PARTS = 4;
/** Their last round is cut into so many, after more rounds than this, in which its extra set-up is lost. */
export const TAPER = 3;
export const TAPERED_ROUNDS = 8;
/** Primes that Goldbach's kernel tries. Each costs set-up; an even that outlasts them costs a millisecond. */
export const GOLDBACH_REACH = 4096;
/** The window that Goldbach's kernel copies eight times. More saves calls, until the copies leave L2. 2^10 or more. */
export const GOLDBACH_COLUMNS = 4096;
/** Columns that the gap scan takes at once. All planes of them should fit the L2 cache. */
export const SCAN_COLUMNS = 16384;

// Parts and time

/** A plan that takes this much more memory must be twice as quick. Less gives smaller and slower plans. */
export const RENTED_BYTES: number = 2048 * MiB;
/** A verifying plan may take so many times as long, to be of another kind than the first. */
export const UNLIKE_RATIO = 4;
/** Up to this many small numbers are sieved with no plan, in the plainest way. At most 2^23. */
export const SMALL_LENGTH: number = 2 ** 23;
/** Parts aim to be shorter than this. Longer ones allow larger wheels, and lose more to an interruption. */
export const PART_NS = 12e9;
/** No part is cut shorter than about this for balance alone, since each is planned and sent. */
export const MIN_PART_NS = 50e6;
/** A share of a block's planes takes this long, and this many times the set-up that each repeats. Less evens out more. */
export const PLANE_SHARE_NS = 350e6;
export const PLANE_SHARE_SET_UPS = 150;
/** The aim where progress is saved after each part. */
export const CHECKPOINT_PART_NS = 2e9;
/** A part may be this much slower for each number than the best length, to meet a time or balance threads. */
export const PART_SLACK = 1.15;
/** A part may be this much slower to be shorter, which evens out the threads' last parts and saves memory. */
export const BALANCE_SLACK = 1.02;

/** Primes prepared, and survivors tested, between two chances to end a slice. More save calls, and delay a signal. */
export const PREPARED_AT_ONCE = 2 ** 15;
export const TESTED_AT_ONCE = 256;
/** Near 0, short parts would look quicker only for ending lower. They are compared at a height this far on. */
export const HORIZON = 1e11;
/** The candidates in a lazy sequence's first part, and the factor to the next. More reach full speed sooner. */
export const RAMP_START = 2 ** 12;
export const RAMP_FACTOR = 8;
/** `list` starts with such a ramp from this length on, where the slow start is lost in the whole. */
export const RAMPED_LENGTH = 1e11;
/** `nth` tests its way past this many primes without a sieve, and counts fewer than that on one thread. */
export const WALKED_PRIMES = 32;
export const THREADED_PRIMES = 1e6;

// The cost model, in nanoseconds. Only the ratios steer plans; the sum also sizes parts.

export const COST = {
  /** Planning and laying out a block. */
  block: 600e3,
  /** For each residue of the wheel. */
  wheelResidue: 2.4,
  /** Calls from TypeScript, for each segment. */
  segment: 3000,
  maskedSegment: 600,
  /** A small prime's share of a mask, over one bit, and of its phase for each segment. */
  maskVisit: 6,
  maskBit: 0.0014,
  blockStripeHit: 0.41,
  stripeHit: 0.72,
  strideHit: 0.7,
  circleHit: 1.9,
  /** A visit to a pair for each segment, and to a circle. */
  stripeVisit: 6,
  strideVisit: 0.8,
  circleVisit: 250,
  /** A pair's offset, for each plane, and its place in a bucket. */
  placePair: 0.6,
  fillPair: 2.8,
  /** The same offset for a large prime, by its class or by its inverse, and the calls for each order. */
  aimPair: 1.2,
  aimInverted: 7,
  aimOrder: 2000,
  largePrime: 5,
  /** Finding a resident prime and its remainder; the extra for each member, and for a modulus. */
  residentPrime: 11,
  residentPair: 6,
  modulusInverse: 90,
  /** A bit of the streamed base, and a prime's way from there into the runners or to its lone hit. */
  baseBit: 0.42,
  streamedPrime: 5.1,
  lonerPrime: 2.7,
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
  /** Gathering and printing a number. */
  listedNumber: 4.8,
  listedPrime: 1.4,
  /** Looking for survivors, over one bit. */
  testedBit: 0.012,
  /** A Montgomery product, for each square of the number of limbs, and the rest of it. */
  limbProduct: 0.6,
  product: 4.2,
} as const;
