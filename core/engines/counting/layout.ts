/**
 * The memory map and record layouts of combinatorial counting, for both TypeScript and WAT. A field's constant is its
 * offset in bytes. docs/counting.md defines the letters.
 */

import { BORROWED, SEGMENT } from "../../foundation/sieve/layout.ts";
import { HARD_BYTES, LEAF_GROUP } from "./tuning.ts";

/**
 * φ(t, k) is tabled for the first k = 6 primes. PRIMORIAL is their product, and COPRIMES residues are coprime to it.
 */
export const K = 6;
export const PRIMORIAL = 30030;
export const COPRIMES = 5760;

/** The tables for the largest y fit this many Wasm pages. */
export const MAX_TABLE_PAGES = 2 ** 14;

/** A level record, for a prime p and N = ⌊x / p⌋. It starts with N as an f64, and N's low 64 bits. */
export const LEVEL_REAL = 0;
export const LEVEL_LOW = 8;
/** Indexes into the primes q: where the level's hard leaves start and end. */
export const LEVEL_HARD = 16;
export const LEVEL_HARD_END = 20;
/** Where its easy leaves start, where they begin to count twice, and where they end. */
export const LEVEL_ONCE = 24;
export const LEVEL_TWICE = 28;
export const LEVEL_EASY_END = 32;
/** Where its trivial leaves start. */
export const LEVEL_TRIVIAL = 36;
export const LEVEL_SIZE = 40;
/**
 * A level's state in D: the next byte that p hits at each of the eight bits, and its partial sum's count and weight.
 */
export const STATE_OFFSETS = 0;
export const STATE_COUNT = 32;
export const STATE_WEIGHT = 40;
export const STATE_SIZE = 48;
/** A pattern record: the address and period of the bytes that mark the multiples of some small primes. */
export const PATTERN_ADDRESS = 0;
export const PATTERN_PERIOD = 4;
export const PATTERN_SIZE = 8;

/** D's segment has a byte for every 30 numbers, and a counter of survivors for every this many bytes. */
export const COUNTED_BYTES = 64;

/** With weights, a segment has this many bytes, so that the survivors of a class fit an i16. */
export const WEIGHED_BYTES = 8192;
/** Its index starts with a record for each block of COUNTED_BYTES: the weight before it, its own, and its bits. */
export const BLOCK_OWN = 16;
export const BLOCK_BITS = 32;
export const BLOCK_SIZE = 128;
/**
 * Then comes an entry for each 32 bits: the weight before them in their block, the bits, their row, and their weight.
 */
export const ENTRIES: number = BLOCK_SIZE * (WEIGHED_BYTES / COUNTED_BYTES + 1);
export const ENTRY_BITS = 16;
export const ENTRY_ROW = 20;
export const ENTRY_OWN = 24;
export const ENTRY_SIZE = 32;
/** The bytes of a row of weights, and the bit at which a count starts in a weight by size. */
export const ROW: number = 8 * 256;
export const COUNT_BIT = 40;
/** The leaves that are placed at one time, and the bytes from their places to their m. */
export const PLACED_LEAVES = 2048;
export const PLACES_BYTES: number = 4 * PLACED_LEAVES + 64;
/** A slot gathers the leaves of one class. There are as many as the greatest modulus. */
export const SLOT_LEAVES = 32;
export const SLOT_SIZE = 64;
export const SLOTS = 256;

// Fixed addresses. Nothing stays in them while the sieve runs.

/**
 * For each leaf of a group: the address of its entry in an index, and the shift that drops the bits past its quotient.
 */
export const LEAF_ENTRIES = BORROWED;
export const LEAF_SHIFTS = LEAF_ENTRIES + 8 * LEAF_GROUP;
/** For each byte under one counter, the number of its i64. */
export const WORD_NUMBERS = LEAF_SHIFTS + 4 * LEAF_GROUP;
/** D's counters, and the sum of the counters before each. */
export const COUNTERS = WORD_NUMBERS + COUNTED_BYTES;
export const PREFIXES = COUNTERS + 4 * HARD_BYTES / COUNTED_BYTES + 128;
/** The composite m of one turn of the wheel: as u16 residues, and as whole i32. */
export const NEAR_DIVISORS = PREFIXES + 4 * HARD_BYTES / COUNTED_BYTES + 128;
export const DIVISORS = NEAR_DIVISORS + 2 * COPRIMES + 64;
/** An index of D's segment. The entry before it is empty, and serves the leaves that only pad a group. */
export const HARD_INDEX = DIVISORS + 4 * (COPRIMES + LEAF_GROUP) + 64;
export const NOWHERE = HARD_INDEX - 8;
/** D's segment. */
export const HARD_BITS = Math.max(SEGMENT, HARD_INDEX + 2 * HARD_BYTES);
