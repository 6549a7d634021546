/** The limbs and the fixed addresses of Montgomery arithmetic, for both TypeScript and WAT. */

import { SHARED_END } from "../wasm/layout.ts";

/** A number is held in a register: an i64 for each limb, lowest first. */
export const LIMB_BITS = 29;
/** The radix R exceeds the modulus by this many bits, so that a product needs no final subtraction. */
export const HEADROOM_BITS = 6;

// Moduli below 2^128: wat/foundation/arithmetic/montgomery128.wat and the primality tests on it

export const MIN_LIMBS = 2;
export const MAX_LIMBS = 5;
const SHORT_REGISTER = 8 * MAX_LIMBS;

export const MODULUS = SHARED_END;
export const ZERO = MODULUS + SHORT_REGISTER;
export const ONE = ZERO + SHORT_REGISTER;
export const POWER = ONE + SHORT_REGISTER;
export const NEXT_POWER = POWER + SHORT_REGISTER;
export const FACTOR = NEXT_POWER + SHORT_REGISTER;
export const MINUS_TWO = FACTOR + SHORT_REGISTER;
export const LEFT = MINUS_TWO + SHORT_REGISTER;
export const RIGHT = LEFT + SHORT_REGISTER;

export const REGISTERS_END: number = Math.ceil((RIGHT + SHORT_REGISTER) / 64) * 64;

// Products of many short factors: wat/foundation/arithmetic/running_product.wat

/** The bytes of a running product's limbs, of 32 bits each. An i32 follows them, which counts its divisions by 2^32. */
export const RUNNING_BYTES = 56;
export const RUNNING_SIZE: number = RUNNING_BYTES + 4;
/** The record of their modulus: its limbs; the bytes of limbs in use; −1 / n modulo 2^32; and room for a wide sum. */
export const RUNNING_USED: number = RUNNING_BYTES;
export const RUNNING_INVERSE: number = RUNNING_USED + 4;
export const RUNNING_SUM: number = RUNNING_INVERSE + 4;
export const RUNNING_MODULUS_SIZE: number = RUNNING_SUM + 2 * RUNNING_BYTES;
