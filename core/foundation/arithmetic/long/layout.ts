/**
 * The limbs and the fixed addresses of long arithmetic, for both TypeScript and WAT.
 *
 * A register holds two numbers side by side, one in each lane of an f64x2, with a vector for each limb, lowest first.
 * Limbs are signed integers: a number is Σ limb·2^(51·i). The two lanes may have different moduli.
 */

export const LIMB_BITS = 51;
export const LIMB = 16;

/** Montgomery's radix R is 2^(51·limbs), and exceeds the modulus by at least this many bits. */
export const HEADROOM_BITS = 8;

export const MIN_LIMBS = 3;
export const MAX_BITS = 65536;
export const MAX_LIMBS: number = Math.ceil((MAX_BITS + HEADROOM_BITS) / LIMB_BITS);

/** Up to this many limbs, each size has its own fused product. The bounds in products.wat allow at most 12. */
export const UNROLLED_LIMBS = 12;

/** Longer products add this many rows at a time. With more, the loop's values no longer fit 16 vector registers. */
export const BLOCK_ROWS = 4;

/**
 * The halves of a limb product come as the bits of floats. Over 2^51, these are the bits that stand for a half of 0.
 */
export const LOW_BIAS = 2 * (1023 + 52) + 1;
export const HIGH_BIAS = 2 * (1023 + 103) + 1;

/** The distance between two fixed registers. Modulo 4096 it is 704, so that short ones use different cache sets. */
export const REGISTER: number = 4096 * Math.floor(LIMB * MAX_LIMBS / 4096) + 704;

// Fixed addresses

/** Constants, as vectors. V8 loads one in a single instruction, where building it takes three. */
export const HIGH_ROUNDER = 0;
export const BOTH_ROUNDERS = HIGH_ROUNDER + LIMB;
export const LIMB_MASK = BOTH_ROUNDERS + LIMB;
export const LIMB_EXPONENT = LIMB_MASK + LIMB;
export const LIMB_OFFSET = LIMB_EXPONENT + LIMB;
export const COLUMN_OFFSET = LIMB_OFFSET + LIMB;
export const CARRY_SCALE = COLUMN_OFFSET + LIMB;
export const NO_CARRY = CARRY_SCALE + LIMB;

/** For each number of rows from 1, what cancels the biases of a column's halves. */
export const ROW_UNBIASES = NO_CARRY + LIMB;

/** For the current moduli: −1 / n modulo 2^64, and an i32 with the bytes that a register's limbs take. */
export const INVERSE = ROW_UNBIASES + LIMB * BLOCK_ROWS;
export const USED_BYTES = INVERSE + LIMB;
/** An i32 with the bytes of low limbs that are 0 in every fold. */
export const ZERO_BYTES = USED_BYTES + 4;

/** The limbs by which the next rows are multiplied. */
export const MULTIPLIERS = USED_BYTES + LIMB;

/** A number of each lane in plain binary, with room to read a word past its end. So are the moduli and an exponent. */
export const BINARY: number = MAX_BITS / 8 + 128;
export const OPERAND_BITS = MULTIPLIERS + LIMB * BLOCK_ROWS;
export const MODULUS_BITS: number = OPERAND_BITS + 2 * BINARY;
export const EXPONENT_BITS: number = MODULUS_BITS + 2 * BINARY;

/** The sums of a product's columns, as i64x2. They are all 0 between two calls. */
export const COLUMNS: number = 64 * Math.ceil((EXPONENT_BITS + BINARY) / 64);

/** Registers: the moduli; 1 as it is; 1 in Montgomery's form; and one that any kernel may overwrite. */
export const MODULUS: number = COLUMNS + 2 * REGISTER;
export const PLAIN_ONE: number = MODULUS + REGISTER;
export const ONE: number = PLAIN_ONE + REGISTER;
export const SPARE: number = ONE + REGISTER;

/** The register at FOLDS + d·REGISTER holds 2^(−51·d) modulo n, for d from 0. */
export const FOLDS: number = SPARE + REGISTER;

/** The power or the Lucas values that a chain works on, and what a Lucas step subtracts for a bit of 0 and of 1. */
export const CHAIN: number = FOLDS + UNROLLED_LIMBS * REGISTER;
export const LUCAS_TERMS: number = CHAIN + REGISTER;

/** Eight registers for the terms of a formula, which any kernel of another module may overwrite. */
export const SCRATCH: number = LUCAS_TERMS + 2 * REGISTER;
export const LONG_END: number = SCRATCH + 8 * REGISTER;
