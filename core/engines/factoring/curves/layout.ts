/** The records that wat/engines/factoring/curves/ reads, for both TypeScript and WAT. */

import { REGISTER, SCRATCH } from "../../../foundation/arithmetic/long/layout.ts";

/**
 * A window of a multiplier is an i32 for the step P → 2^doublings·P ± (2·index + 1)·Q. Bit 0 is set for the minus, the
 * index follows, and the doublings start at this bit.
 */
export const DOUBLINGS_SHIFT = 12;

/** The registers of a point (X, Y, Z, T), and of an addend (Y + X, Y − X, 2Z, 2T). */
export const POINT_REGISTERS = 4;

/** The terms of the formulas for points. */
export const A: number = SCRATCH;
export const B: number = A + REGISTER;
export const C: number = B + REGISTER;
export const D: number = C + REGISTER;
