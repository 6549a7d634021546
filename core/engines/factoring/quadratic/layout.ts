/**
 * The memory map and record layouts of the quadratic sieve, for both TypeScript and WAT. Its fixed addresses follow
 * those of the rest of factoring.
 */

import { RUNNING_MODULUS_SIZE, RUNNING_SIZE } from "../../../foundation/arithmetic/layout.ts";
import { FACTORING_END } from "../layout.ts";
import { LISTED_AT_ONCE } from "./tuning.ts";

/** The factor base has a multiple of this many primes. */
export const GROUP = 16;
/** The largest factor base. Its primes stay below 7 million, up to which the products of their roots are exact. */
export const MAX_PRIMES = 224000;
/** The most primes in a polynomial's A. */
export const MAX_FACTORS = 12;
export const MAX_INTERVAL: number = 2 ** 19;

/**
 * A relation's record, in 32-bit words: the number of its rows; two large primes, or 1 for none; the limbs of |Y|; and
 * ROW_BYTES with the row of each factor of Y² − kN in the base. The kernel leaves the unsplit cofactor, as an i64, in
 * the large primes' place.
 */
export const RECORD_LARGE = 1;
export const RECORD_Y = 3;
export const ROW_BYTES = 3;
export const MAX_RECORD = 1536;

/** A column's record in the filter: where its rows begin and end, how many of them are open, and the XOR of those. */
export const COLUMN_END = 4;
export const COLUMN_DEGREE = 8;
export const COLUMN_OPEN = 12;
export const COLUMN_SIZE = 16;
/** A row's record: its weight; the XOR of its columns; while it is open, the end of their list; and its new number. */
export const ROW_COLUMNS = 4;
export const ROW_LIST = 8;
export const ROW_NUMBER = 12;
export const ROW_SIZE = 16;

// Fixed addresses

/**
 * Byte offsets into the base's arrays, an i32 each: the first prime that is sieved, the first that may miss the
 * interval, and the end.
 */
export const SIEVED_FROM: number = Math.ceil(FACTORING_END / 64) * 64;
export const SPARSE_FROM: number = SIEVED_FROM + 4;
export const BASE_END: number = SIEVED_FROM + 8;
/**
 * An i32 each: the interval's length, the bytes of a long integer, and the most bits that a candidate may leave
 * unexplained.
 */
export const INTERVAL_BYTES: number = SIEVED_FROM + 12;
export const LIMB_BYTES: number = SIEVED_FROM + 16;
export const MOST_MISSING: number = SIEVED_FROM + 20;
/** A and kN / 4A as f64, and the largest cofactor as an i64. */
export const LEADING: number = SIEVED_FROM + 24;
export const TROUGH: number = SIEVED_FROM + 32;
export const MOST_COFACTOR: number = SIEVED_FROM + 40;
/** One factor in all four lanes of a vector. */
export const SCALAR: number = SIEVED_FROM + 48;
/** The byte offsets of A's primes, ended by −1. */
export const A_FACTORS: number = SIEVED_FROM + 64;

/** The bytes of a long integer: limbs of 32 bits, lowest first, which wrap. */
export const LONG = 48;
/** Long integers: 2A, 1 / A, kN, and Y at the interval's start. */
export const TWICE_A: number = A_FACTORS + 64;
export const OVER_A: number = TWICE_A + LONG;
export const KN: number = OVER_A + LONG;
export const FIRST_Y: number = KN + LONG;
/** Two long integers that any kernel may overwrite, and then 2·B_j for each j. */
export const VALUE: number = FIRST_Y + LONG;
export const SPARE: number = VALUE + LONG;
export const B_STEPS: number = SPARE + LONG;

/**
 * The distance between the arrays below, which have an i32 for each prime p of the base. It keeps them in different
 * sets of the cache.
 */
export const PITCH: number = 4096 * Math.ceil(4 * MAX_PRIMES / 4096) + 320;
/**
 * The arrays of p; 1 / p as an f32; 1 / p modulo 2^32; the most multiples of p in the interval; log p; and √kN modulo
 * p.
 */
export const PRIMES: number = B_STEPS + LONG * MAX_FACTORS + 32;
export const RECIPROCALS: number = PRIMES + PITCH;
export const WORD_INVERSES: number = PRIMES + 2 * PITCH;
export const MULTIPLES: number = PRIMES + 3 * PITCH;
export const LOGS: number = PRIMES + 4 * PITCH;
export const SQUARE_ROOTS: number = PRIMES + 5 * PITCH;
/** The arrays of the polynomial's two roots; the multiple of p that has been sieved up to; and B_j / A for each j. */
export const ROOTS: number = PRIMES + 6 * PITCH;
export const REACHED: number = PRIMES + 8 * PITCH;
export const MOVES: number = PRIMES + 9 * PITCH;

/** The list of hits, and the interval. A prime may run on past the interval's end by twice itself. */
export const LIST: number = MOVES + MAX_FACTORS * PITCH;
export const INTERVAL: number = LIST + 8 * LISTED_AT_ONCE + 64;
/** The records of the relations that have been found. */
export const FOUND: number = INTERVAL + 2 * MAX_INTERVAL + 2 ** 15;
export const FOUND_END: number = FOUND + 2 ** 19;
/** For block Lanczos: a table for each byte of a 64-bit word, with a word for each of that byte's values. */
export const BYTE_TABLES: number = FOUND_END;

/** The square root's two running products, X and Z, and the record of their modulus N. */
export const X_PRODUCT: number = BYTE_TABLES + 8 * 8 * 256;
export const Z_PRODUCT: number = X_PRODUCT + RUNNING_SIZE;
export const PRODUCT_MODULUS: number = Z_PRODUCT + RUNNING_SIZE;
/** An i32: the product of the primes that Z has yet to be multiplied by. */
export const GATHERED: number = PRODUCT_MODULUS + RUNNING_MODULUS_SIZE;
export const QUADRATIC_END: number = GATHERED + 4;
