/**
 * Moves numbers in and out of the registers of wat/arithmetic/montgomery_long.wat. Kernels that do their own chains of
 * products, such as those of the elliptic curve method, get their operands through this class, and so never depend on
 * how a register is laid out.
 */

import type { Address } from "../wasm/machine.ts";
import { bitLength, gcd, mod } from "./integers.ts";
import { HEADROOM_BITS, LEAST_SIZE, LIMB_BITS, RING_2N, RING_N, RING_ONE } from "./layout.ts";

/** The nanoseconds of a product on Zen 5: a fixed part, and a part for each square of the number of limbs. */
const PRODUCT_NS = 12;
const LIMB_PRODUCT_NS = 0.45;

const SHIFT = BigInt(LIMB_BITS);

/** A machine whose module includes montgomery_long.wat. */
export interface RingMachine {
  u32: Uint32Array;
  useModulus(size: number, limbs: number): void;
}

export function limbsFor(n: bigint): number {
  const least = Math.max(LEAST_SIZE, Math.ceil((bitLength(n) + HEADROOM_BITS) / LIMB_BITS));
  return least > 12 ? least + least % 2 : least;
}

/** About the nanoseconds that one product modulo n takes. */
export function productCost(n: bigint): number {
  return PRODUCT_NS + LIMB_PRODUCT_NS * limbsFor(n) ** 2;
}

/** Arithmetic modulo n. The modulus lies at a fixed address, so only the newest ring of a machine may be used. */
export class MontgomeryRing<Owner extends RingMachine> {
  readonly #limbs: number;

  /** For an odd n below 2^1024. */
  constructor(readonly machine: Owner, readonly n: bigint) {
    const limbs = limbsFor(n);
    this.#limbs = limbs;
    this.write(RING_N, n);
    this.write(RING_2N, 2n * n);
    machine.useModulus(limbs > 12 ? 6 + limbs / 2 : limbs, limbs);
    this.set(RING_ONE, 1n);
  }

  /** Puts any integer in a register, in Montgomery's form. */
  set(register: Address, value: bigint): void {
    this.write(register, mod(value << SHIFT * BigInt(this.#limbs), this.n));
  }

  /** Puts a value in a register as it is. */
  write(register: Address, value: bigint): void {
    for (let i = 0; i < this.#limbs; i++, value >>= SHIFT) {
      this.machine.u32.set([Number(BigInt.asUintN(LIMB_BITS, value)), 0], register / 4 + 2 * i);
    }
  }

  /** A register's value as it is: still in Montgomery's form, and not fully reduced. */
  read(register: Address): bigint {
    let value = 0n;
    for (let i = this.#limbs - 1; i >= 0; i--) value = value << SHIFT | BigInt(this.machine.u32[register / 4 + 2 * i]);
    return value;
  }

  /** The greatest common divisor of a register and n. */
  gcdWith(register: Address): bigint {
    return gcd(this.n, this.read(register));
  }
}
