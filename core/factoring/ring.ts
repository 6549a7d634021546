/** The integers modulo n, in the registers of wat/factoring/limbs.wat. */

import { bitLength, gcd, mod } from "../arithmetic/integers.ts";
import { HEADROOM_BITS, LIMB_BITS } from "../arithmetic/layout.ts";
import type { Address } from "../wasm/machine.ts";
import type { FactoringMachine } from "./kernels.ts";
import { LEAST_SIZE, N, TWICE_N, UNIT } from "./layout.ts";
import { COST } from "./tuning.ts";

const SHIFT = BigInt(LIMB_BITS);

export function limbsFor(n: bigint): number {
  const least = Math.max(LEAST_SIZE, Math.ceil((bitLength(n) + HEADROOM_BITS) / LIMB_BITS));
  return least > 12 ? least + least % 2 : least;
}

/** The nanoseconds of one product. */
export function productCost(n: bigint): number {
  return COST.product + COST.limbProduct * limbsFor(n) ** 2;
}

/** A machine has one at a time. */
export class Ring {
  readonly #limbs: number;

  /** For an odd n below 2^1024. */
  constructor(readonly machine: FactoringMachine, readonly n: bigint) {
    const limbs = this.#limbs = limbsFor(n);
    this.write(N, n);
    this.write(TWICE_N, 2n * n);
    machine.factoring.useModulus(limbs > 12 ? 6 + limbs / 2 : limbs, limbs);
    this.set(UNIT, 1n);
  }

  /** Puts a value in a register, in Montgomery's form. */
  set(register: Address, value: bigint): void {
    this.write(register, mod(value << SHIFT * BigInt(this.#limbs), this.n));
  }

  write(register: Address, value: bigint): void {
    for (let i = 0; i < this.#limbs; i++, value >>= SHIFT) {
      this.machine.u32.set([Number(BigInt.asUintN(LIMB_BITS, value)), 0], register / 4 + 2 * i);
    }
  }

  /** As it stands: times R, and not reduced. */
  read(register: Address): bigint {
    let value = 0n;
    for (let i = this.#limbs - 1; i >= 0; i--) value = value << SHIFT | BigInt(this.machine.u32[register / 4 + 2 * i]);
    return value;
  }

  /** The register's greatest common divisor with n. */
  divisorIn(register: Address): bigint {
    return gcd(this.n, this.read(register));
  }
}
