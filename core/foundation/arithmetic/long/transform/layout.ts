/** The sizes and the small tables of a transform, for both TypeScript and WAT. */

/** The bytes of a term of a spectrum: a complex number in each lane. */
export const TERM = 32;

/** The terms of a leaf, which are fewer than twice the least. Leaves of 7 gain nothing over the next power of 2. */
export const LEAST_LEAF = 4;
export const MOST_LEAF = 6;

/** The stem of a cyclic transform has the terms of this many leaves. The shortest transform has twice as many. */
export const STEM_LEAVES = 8;

/** A node of at most this many bytes is split level by level, since it stays in the L1 cache. */
export const CACHED_BYTES = 16384;

// The offsets in the block of small tables

/** The f64 1.5·2^52, whose sum with a float rounds it; and 2^1023, whose bits less those of 2^b are those of 2^−b. */
export const ROUNDER = 0;
export const INVERTER = 8;
/** As many f64 of 0, and of 1 / 2, as the stem has terms. */
export const ZEROS = 64;
export const HALVES: number = ZEROS + 8 * STEM_LEAVES * MOST_LEAF;
/** The tree of the stem's moduli. */
export const STEM_TREE: number = HALVES + 8 * STEM_LEAVES * MOST_LEAF;
export const TABLES_END: number = STEM_TREE + TERM * STEM_LEAVES;
