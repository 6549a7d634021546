/** The limbs and registers of Montgomery arithmetic, for both TypeScript and WAT. */

import { SHARED_END } from "../wasm/layout.ts";

export const LIMB_BITS = 29;
export const MIN_LIMBS = 2;
export const MAX_LIMBS = 5;
/** Bits by which the radix exceeds the modulus, so that products need no final subtraction. */
export const HEADROOM_BITS = 6;
export const REGISTER_SIZE = 8 * MAX_LIMBS;

export const MODULUS = SHARED_END;
export const ZERO = MODULUS + REGISTER_SIZE;
export const ONE = ZERO + REGISTER_SIZE;
export const POWER = ONE + REGISTER_SIZE;
export const NEXT_POWER = POWER + REGISTER_SIZE;
export const FACTOR = NEXT_POWER + REGISTER_SIZE;
export const MINUS_TWO = FACTOR + REGISTER_SIZE;
export const LEFT = MINUS_TWO + REGISTER_SIZE;
export const RIGHT = LEFT + REGISTER_SIZE;
export const REGISTERS_END = RIGHT + REGISTER_SIZE;
