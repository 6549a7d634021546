/**
 * The memory map and record layouts of factoring, for both TypeScript and WAT. Its fixed addresses follow the sieve's.
 * A word here is a number below 2^64.
 */

import { SIEVE_END } from "../../foundation/sieve/layout.ts";
import { LOG_PIECE, TRIAL_PRIMES, WORD_LEVELS } from "./tuning.ts";

/** The formats of a line: GNU factor's text; the same with exponents; JSON; or i64 for n, the count and each factor. */
export const FORMAT_TEXT = 0;
export const FORMAT_EXPONENTS = 1;
export const FORMAT_JSON = 2;
export const FORMAT_WORDS = 3;
/** A line that says only whether n is prime. */
export const FORMAT_VERDICT = 4;
/** A phrase is the fixed text between the numbers of a line. Its record is its length, and then that text. */
export const PHRASE_TEXT = 4;
export const PHRASE_SIZE = 52;
/** More than the line of any word takes, counting what its kernel writes past its end. */
export const MAX_LINE = 1024;

/**
 * A word's stage plan: the bits of the first stage's multiplier and their number; the second stage's masks and giant
 * steps.
 */
export const PLAN_BITS = 0;
export const PLAN_LENGTH = 4;
export const PLAN_MASKS = 8;
export const PLAN_GIANTS = 12;
export const PLAN_SIZE = 16;
/** For the curves of a word: the giant step, the number of baby steps, and the number of different bounds B1. */
export const WORD_STEP = 90;
export const WORD_BABIES = 12;
export const WORD_LEVEL_COUNT: number = WORD_LEVELS.length;

/** A range is printed a piece at a time, of this many numbers. */
export const PIECE: number = 2 ** LOG_PIECE;
/** Slot k of a piece is an array that holds each number's k-th prime. */
export const SLOT_PITCH: number = 4 * PIECE + 64;
export const SLOTS = 15;
/** A piece's bin of hits by large primes, with room for four on every number. */
export const BIN_PITCH: number = 32 * PIECE + 64;

/** A higher prime power in a function's sieve is four i32: its offset, its stride, its prime and its exponent. */
export const POWER_STRIDE = 4;
export const POWER_PRIME = 8;
export const POWER_EXPONENT = 12;
export const POWER_SIZE = 16;

/** The bytes for each number in the sieve of φ or σ. */
export const CELL_SIZE = 16;

// Fixed addresses

/**
 * Trial division has five arrays: the odd primes, and one more; their inverses modulo 2^32; the largest 32-bit quotient
 * by each; and the same two for 64 bits.
 */
const TRIAL_BYTES = 4 * TRIAL_PRIMES + 64;
export const TRIAL: number = SIEVE_END;
export const INVERSES: number = TRIAL + TRIAL_BYTES;
export const QUOTIENTS: number = INVERSES + TRIAL_BYTES;
export const WIDE_INVERSES: number = QUOTIENTS + TRIAL_BYTES;
export const WIDE_QUOTIENTS: number = WIDE_INVERSES + 2 * TRIAL_BYTES;
/** A word's factors as i64, and the composites that wait to be split. */
export const FACTORS: number = WIDE_QUOTIENTS + 2 * TRIAL_BYTES;
export const PENDING: number = FACTORS + 8 * 72;
export const WORD_PLANS: number = PENDING + 64;
/** For each level, room for the bits and the masks that its plan points to. */
export const WORD_PLAN_DATA: number = WORD_PLANS + PLAN_SIZE * WORD_LEVEL_COUNT;
export const WORD_PLAN_BYTES = 384;
export const WORD_POINTS: number = WORD_PLAN_DATA + WORD_PLAN_BYTES * WORD_LEVEL_COUNT;
export const PHRASES: number = WORD_POINTS + 16 * (WORD_BABIES + 256);
export const DIGITS: number = PHRASES + 8 * PHRASE_SIZE;

/** For each number of a piece, a byte that says how many of its slots are filled. */
export const FILLED: number = DIGITS + 40000;
/** For each piece of a segment, the end of its bin. */
export const BIN_ENDS: number = FILLED + PIECE;
export const FACTORING_END: number = BIN_ENDS + 4 * 1024;
