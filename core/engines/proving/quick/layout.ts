/** The memory of the Lucas–Lehmer test, for both TypeScript and WAT. Each array holds f64, unless it says otherwise. */

/**
 * A word of the residue has at most this many bits. wat/engines/proving/quick/module.wat argues that rounding is then exact.
 */
export const WORD_BITS = 14;

/** The residue has a power of 2 of words, within these limits. */
export const MIN_WORDS = 16;
export const MAX_WORDS = 8192;

/** A cyclic square of this many words is computed term by term. */
export const PLAIN_WORDS = 8;

/** The arrays are a little further apart than they need be, so that they use different cache sets. */
const ARRAY = 8 * MAX_WORDS + 704;

/** The residue's words, each times its weight. */
export const RESIDUE = 0;
export const WEIGHTS: number = RESIDUE + ARRAY;
export const INVERSE_WEIGHTS: number = WEIGHTS + ARRAY;

/** The bits of each word, as i64. */
export const WIDTHS: number = INVERSE_WEIGHTS + ARRAY;

/** For each node of the transform's tree, from 1, the real and the imaginary part of the root by which it splits. */
export const ROOTS: number = WIDTHS + ARRAY;
export const PLAIN_COPY: number = ROOTS + ARRAY;
export const MERSENNE_END: number = PLAIN_COPY + 8 * PLAIN_WORDS;
