/** The memory map and record shapes of factoring, for both TypeScript and WAT. It goes on after the sieve's. */

import { REGISTER } from "../arithmetic/layout.ts";
import { SIEVE_END } from "../sieve/layout.ts";
import { LOG_PIECE, TRIAL_PRIMES, WORD_LEVELS } from "./tuning.ts";

/** What a line holds: GNU factor's text; the same with exponents; JSON; or i64 for n, the count and each factor. */
export const FORMAT_TEXT = 0;
export const FORMAT_EXPONENTS = 1;
export const FORMAT_JSON = 2;
export const FORMAT_WORDS = 3;
/** Only whether n is prime: its text is followed by one of two phrases. */
export const FORMAT_VERDICT = 4;
/** A phrase record: its length, and its text. Lines are made of seven, which wat/factoring/lines.wat lists. */
export const PHRASE_TEXT = 4;
export const PHRASE_SIZE = 52;
/** More than any line of a word takes, with what its kernel writes too many. */
export const MAX_LINE = 1024;

/** A plan record: the bits of the first stage's multiplier and their number; the second's masks and giant steps. */
export const PLAN_BITS = 0;
export const PLAN_LENGTH = 4;
export const PLAN_MASKS = 8;
export const PLAN_GIANTS = 12;
export const PLAN_SIZE = 16;
/** The giant step of a word's curves, and how many levels they have. */
export const WORD_STEP = 90;
export const WORD_BABIES = 12;
export const WORD_LEVEL_COUNT: number = WORD_LEVELS.length;

/** A point of a curve is two registers: X, then Z. */
export const POINT: number = 2 * REGISTER;

/** A piece's slot k holds each number's k-th prime. Its bin has room for four hits on every number. */
export const PIECE: number = 2 ** LOG_PIECE;
export const SLOT_PITCH: number = 4 * PIECE + 64;
export const SLOTS = 15;
export const BIN_PITCH: number = 32 * PIECE + 64;

// Fixed addresses

/** For each odd prime of trial division, and one more: it, its inverse, and the largest quotient, in 32 and 64 bits. */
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
export const WORD_POINTS: number = WORD_PLANS + PLAN_SIZE * WORD_LEVEL_COUNT;
export const PHRASES: number = WORD_POINTS + 16 * (WORD_BABIES + 256);
export const DIGITS: number = PHRASES + 8 * PHRASE_SIZE;

/** Registers in Montgomery's form: the curve's (A + 2) / 4, the first point's x, and the product of the second stage. */
export const A24: number = DIGITS + 40000;
export const FIRST_X: number = A24 + REGISTER;
export const PRODUCT: number = FIRST_X + REGISTER;
/** Six registers that any kernel may overwrite, and the ladder's two points. */
export const SCRATCH: number = PRODUCT + REGISTER;
export const LADDER: number = SCRATCH + 6 * REGISTER;
/** For each number of a piece, how many slots are filled; and for each piece of a segment, its bin's end. */
export const FILLED: number = LADDER + 2 * POINT;
export const BIN_ENDS: number = FILLED + PIECE;
export const FACTORING_END: number = BIN_ENDS + 4 * 1024;
