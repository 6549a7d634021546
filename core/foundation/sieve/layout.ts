/**
 * The sieve's memory map and record layouts, for both TypeScript and WAT. A field's constant is its offset in bytes.
 *
 * ```text
 * shared | registers | marks | text | HITS | HELD | underhang | SEGMENT, overhang | regions …
 * ```
 */

import { REGISTERS_END } from "../arithmetic/layout.ts";
import { CIRCLE_BATCH, HITS_BYTES, LOG_SEGMENT, MARK_VECTORS, MASK_VECTORS, MAX_STRIPE } from "./tuning.ts";

// The mask kernel

/** The bytes of the segment that stay in registers while all masks pass over them. */
export const MASK_CHUNK = 16 * MASK_VECTORS;
/** A mask record: the bounds of its table, where the next chunk reads it, and its period in bytes. */
export const MASK_BEGIN = 0;
export const MASK_END = 4;
export const MASK_CURSOR = 8;
export const MASK_PERIOD = 12;
export const MASK_SIZE = 16;

// Circles

/**
 * A circle record: its order, its span of the pairs, its array of buckets, and the indexes of the current and the
 * broken bucket.
 */
export const CIRCLE_ORDER = 0;
export const CIRCLE_BEGIN = 4;
export const CIRCLE_END = 8;
export const CIRCLE_BUCKETS = 12;
export const CIRCLE_CURRENT = 16;
export const CIRCLE_BROKEN = 20;
export const CIRCLE_SIZE = 24;
/** A circle's pair is two i32: the offset, and the stride modulo 2^l. Any weight lies above this bit of the second. */
export const PAIR_WEIGHT_SHIFT = 24;
export const PAIR_SIZE = 8;

/** A run record: the address of the run's index, the number that its c count from, and that number's inverse mod W. */
export const RUN_INDEX = 0;
export const RUN_FIRST = 4;
export const RUN_INVERSE = 8;
export const RUN_SIZE = 12;
/** A window record: some c of a run, the number that they count from, and their cofactor modulo W in this plane. */
export const WINDOW_BEGIN = 0;
export const WINDOW_END = 4;
export const WINDOW_FIRST = 8;
export const WINDOW_COFACTOR = 12;
export const WINDOW_SIZE = 16;

// Streamed primes

/** A queue is three addresses: its next free entry, its first, and its end. Cofactor and bin records start with one. */
export const QUEUE_CURSOR = 0;
export const QUEUE_BEGIN = 4;
export const QUEUE_END = 8;
/**
 * A cofactor record: a queue of primes, its residue modulo the period, and the distance to the next coprime residue.
 */
export const COFACTOR_RESIDUE = 12;
export const COFACTOR_GAP = 16;
export const COFACTOR_SIZE = 20;
/** A bin record: a queue of hits, the address and length of its plane, padding included, and its lock or 0. */
export const BIN_PLANE = 12;
export const BIN_PLANE_BYTES = 16;
export const BIN_LOCK = 20;
export const BIN_SIZE = 24;
/**
 * A lock record of a shared table, a cache line long: 1 while it is held, the address of its plane, and the plane's
 * length until it is first written.
 */
export const LOCK_PLANE = 4;
export const LOCK_FRESH_BYTES = 8;
export const LOCK_SIZE = 64;
/** A target record: a bin, and the bits from the bin's plane address to column 0. */
export const TARGET_BIN = 0;
export const TARGET_SHIFT = 4;
export const TARGET_SIZE = 8;
/** A column so far past any block that a runner placed there never comes back. */
export const FINISHED = 1 << 30;

// Goldbach

/** A shift record: the address of its plane's shifted copy, and its prime. */
export const SHIFT_ADDRESS = 0;
export const SHIFT_PRIME = 4;
export const SHIFT_SIZE = 8;

// Ordered output

/** A stretch is this many columns, which one transposition turns into rows. */
export const STRETCH = 128;
/** Room for the longest text from the end of one printed number to the last four digits of the next. */
export const TEXT_SLOT = 96;
/** Four lines of a dense listing are written by an unrolled procedure if they fill up to this many vectors. */
export const DENSE_VECTORS = 5;

// Fixed addresses

/** The byte addresses and bit masks of the hits that are being marked. */
export const MARK_ADDRESSES = REGISTERS_END;
export const MARK_MASKS = MARK_ADDRESSES + 16 * MARK_VECTORS;
/** The text between two numbers of a line, and between two lines. */
export const TEXT_SEPARATOR = MARK_MASKS + 16 * MARK_VECTORS;
export const TEXT_LINE_BREAK = TEXT_SEPARATOR + TEXT_SLOT;
/** Where g_k lists its hits, with room for their padding. */
export const HITS = 2048;
/** The pairs that are held aside while their bucket is sorted. */
export const HELD = 2 * HITS + HITS_BYTES;
/**
 * The bytes before the segment. Stripes that start before a plane land here, and the overhang waits here between
 * segments.
 */
export const UNDERHANG = HELD + 4 * CIRCLE_BATCH;
export const SEGMENT = UNDERHANG + MAX_STRIPE;
/** The end of the fixed addresses, with segments of the default length. */
export const SIEVE_END: number = SEGMENT + 2 ** (LOG_SEGMENT - 3) + MAX_STRIPE + MASK_CHUNK;
/**
 * While nothing is being sieved, other kernels borrow the underhang. It starts with the table of
 * wat/foundation/sieve/u16_compactions.wat, and is free from BORROWED on.
 */
export const U16_COMPACTIONS = UNDERHANG;
export const BORROWED = U16_COMPACTIONS + 16 * 256;
/** The arrays of wat/engines/jobs/dense_list.wat. */
export const DENSE_RESIDUES = BORROWED;
export const DENSE_LINES = DENSE_RESIDUES + 128;
export const DENSE_PLACES = DENSE_LINES + 4 * TEXT_SLOT;
export const DENSE_ROWS = DENSE_PLACES + 4 * TEXT_SLOT;
export const DENSE_VALUES = DENSE_ROWS + 8 * STRETCH;
/**
 * The arrays of wat/engines/jobs/weave.wat: the address of the source of each bit of a column, and a stretch of
 * columns.
 */
export const WOVEN_BITS = 112;
export const WOVEN_SOURCES = BORROWED;
export const WOVEN_BYTES = WOVEN_SOURCES + 4 * WOVEN_BITS;

/** A long origin is kept as f64, with this many bits in each. Five hexadecimal digits make one. */
export const CHUNK_BITS = 20;
