/**
 * The sieve's memory map and record shapes, for both TypeScript and WAT.
 *
 * ```text
 * shared | registers | marks | text | HITS | HELD | underhang | SEGMENT, overhang | arena …
 * ```
 */

import { REGISTERS_END } from "../arithmetic/layout.ts";
import { CIRCLE_BATCH, HITS_BYTES, LOG_SEGMENT, MARK_VECTORS, MASK_VECTORS, MAX_STRIPE } from "./tuning.ts";

// The mask kernel

export const MASK_CHUNK = 16 * MASK_VECTORS;
/** A mask record: its table's bounds, and where the next chunk reads it. */
export const MASK_BEGIN = 0;
export const MASK_END = 4;
export const MASK_CURSOR = 8;
export const MASK_PERIOD = 12;
export const MASK_SIZE = 16;

// Circles

/** A circle record: its order, its span of the pairs, its buckets, and the two bucket indexes. */
export const CIRCLE_ORDER = 0;
export const CIRCLE_BEGIN = 4;
export const CIRCLE_END = 8;
export const CIRCLE_BUCKETS = 12;
export const CIRCLE_CURRENT = 16;
export const CIRCLE_BROKEN = 20;
export const CIRCLE_SIZE = 24;
/** A pair is two i32: the offset, and the stride modulo 2^l with any weight from this bit on. */
export const PAIR_WEIGHT_SHIFT = 24;
export const PAIR_SIZE = 8;

// Streamed primes

/** A queue, the shape of both a cofactor's list of primes and a plane's bin of hits: next, first and end address. */
export const QUEUE_CURSOR = 0;
export const QUEUE_BEGIN = 4;
export const QUEUE_END = 8;
/** A cofactor record: a queue, its residue modulo the period, and the distance to the next coprime residue. */
export const COFACTOR_RESIDUE = 12;
export const COFACTOR_GAP = 16;
export const COFACTOR_SIZE = 20;
/** A bin record: a queue, and the address and length of its plane with the padding. */
export const BIN_PLANE = 12;
export const BIN_PLANE_BYTES = 16;
export const BIN_SIZE = 20;
/** A target record: a bin, and the bits from the bin's plane address to column 0. */
export const TARGET_BIN = 0;
export const TARGET_SHIFT = 4;
export const TARGET_SIZE = 8;
/** A column that no runner returns from. */
export const FINISHED = 1 << 30;

// Goldbach

/** A shift record: the address of its plane's shifted copy, and its prime. */
export const SHIFT_ADDRESS = 0;
export const SHIFT_PRIME = 4;
export const SHIFT_SIZE = 8;

// Ordered output

/** Columns that one transposition turns into rows. */
export const STRETCH = 128;
/** The longest text from the end of one number to the last four digits of the next. */
export const TEXT_SLOT = 96;
/** Four lines of a dense listing are written by an unrolled procedure if they fill up to so many vectors. */
export const DENSE_VECTORS = 5;

// Fixed addresses

/** The bytes and masks of the hits that are being marked. */
export const MARK_ADDRESSES = REGISTERS_END;
export const MARK_MASKS = MARK_ADDRESSES + 16 * MARK_VECTORS;
export const TEXT_SEPARATOR = MARK_MASKS + 16 * MARK_VECTORS;
export const TEXT_LINE_BREAK = TEXT_SEPARATOR + TEXT_SLOT;
/** Where g_k lists its hits, with room for their padding. */
export const HITS = 2048;
/** The pairs that are held aside while their bucket is sorted. */
export const HELD = 2 * HITS + HITS_BYTES;
/** Takes the stripes that start before a plane, and holds the overhang between two segments. */
export const UNDERHANG = HELD + 4 * CIRCLE_BATCH;
export const SEGMENT = UNDERHANG + MAX_STRIPE;
/** With segments of the default length. */
export const SIEVE_END: number = SEGMENT + 2 ** (LOG_SEGMENT - 3) + MAX_STRIPE + MASK_CHUNK;
/** While nothing is sieved, other kernels borrow the underhang: for wat/sieve/picks.wat, and from BORROWED on. */
export const PICKS = UNDERHANG;
export const BORROWED = PICKS + 16 * 256;
export const DENSE_RESIDUES = BORROWED;
export const DENSE_LINES = DENSE_RESIDUES + 128;
export const DENSE_PLACES = DENSE_LINES + 4 * TEXT_SLOT;
export const DENSE_ROWS = DENSE_PLACES + 4 * TEXT_SLOT;
export const DENSE_VALUES = DENSE_ROWS + 8 * STRETCH;
