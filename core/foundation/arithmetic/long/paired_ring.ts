/**
 * Arithmetic modulo two odd numbers at once, or twice modulo one, in the lanes of a machine's registers. Values are in
 * Montgomery's form. wat/foundation/arithmetic/long/products.wat says how many sums an operand of a product may be.
 */

import type { Address } from "../../wasm/machine.ts";
import { bitLength, max, mod } from "../integers.ts";
import { pairedSquareNs, STEP_NS } from "./cost.ts";
import { type ChainKernels, CHAINS_MODULE, type Linked, type LongMachine } from "./kernels.ts";
import {
  BINARY,
  HEADROOM_BITS,
  LIMB,
  LIMB_BITS,
  MIN_LIMBS,
  MODULUS_BITS,
  ONE,
  OPERAND_BITS,
  PLAIN_ONE,
  SPARE,
} from "./layout.ts";

const SHIFT = BigInt(LIMB_BITS);

/** The limbs of a modulus of `bits` bits. */
export function limbsFor(bits: number): number {
  return Math.max(MIN_LIMBS, Math.ceil((bits + HEADROOM_BITS) / LIMB_BITS));
}

/** The moduli lie at fixed addresses, so only the newest ring of a machine may be used. */
export class PairedRing {
  readonly limbs: number;
  /** The bytes of a register. */
  readonly bytes: number;
  readonly kernels: Linked<ChainKernels>;
  readonly #words: number;

  /** Both moduli are above 2^64, and need as many limbs as the larger, which has `bits` bits. */
  constructor(
    readonly machine: LongMachine,
    readonly n: bigint,
    readonly otherN: bigint = n,
    readonly bits: number = bitLength(max(n, otherN)),
  ) {
    this.limbs = limbsFor(bits);
    this.bytes = LIMB * this.limbs;
    this.kernels = machine.linkFor(CHAINS_MODULE, this.limbs);
    this.#words = Math.ceil(LIMB_BITS * this.limbs / 64);
    this.#writeBoth(MODULUS_BITS, n, otherN);
    machine.products.useModuli(this.limbs);
  }

  /** `count` new registers, which last until the machine's next release. */
  allocate(count: number): Address[] {
    const first = this.machine.allocate(count * this.bytes);
    return Array.from({ length: count }, (_, i) => first + i * this.bytes);
  }

  /** Puts any two integers in a register. */
  set(register: Address, value: bigint, other: bigint = value): void {
    const radix = SHIFT * BigInt(this.limbs);
    const first = mod(value << radix, this.n);
    this.setRaw(register, first, other === value && this.otherN === this.n ? first : mod(other << radix, this.otherN));
  }

  /** Puts two numbers from 0 to below 4n in a register as they are. */
  setRaw(register: Address, value: bigint, other: bigint): void {
    this.#writeBoth(OPERAND_BITS, value, other);
    this.machine.products.unpack(register, OPERAND_BITS);
  }

  /** Puts two integers of up to 2^46 in size in a register. */
  setSmall(register: Address, value: number, other: number = value): void {
    this.machine.products.scale(register, ONE, value, other);
  }

  /** A register's values, each from 0 to below its modulus. */
  get(register: Address): [bigint, bigint] {
    this.#leaveForm(register);
    const [value, other] = [this.getRaw(SPARE, 0), this.getRaw(SPARE, 1)];
    return [value < 0n ? value + this.n : value, other < 0n ? other + this.otherN : other];
  }

  /** One lane of a register as it is: in Montgomery's form, and of either sign. */
  getRaw(register: Address, lane: number, limbs: number = this.limbs): bigint {
    if (limbs > 32) {
      const low = limbs >> 1;
      const high = this.getRaw(register + LIMB * low, lane, limbs - low);
      return (high << SHIFT * BigInt(low)) + this.getRaw(register, lane, low);
    }
    const { f64 } = this.machine;
    let value = 0n;
    for (let at = register / 8 + lane + 2 * (limbs - 1); at >= register / 8; at -= 2) {
      value = (value << SHIFT) + BigInt(f64[at]);
    }
    return value;
  }

  /** A register's values, as the integers of their classes that are below 2^50 in size. NaN where there is none. */
  getSmall(register: Address): [number, number] {
    this.#leaveForm(register);
    const { f64 } = this.machine;
    const values: [number, number] = [f64[SPARE / 8], f64[SPARE / 8 + 1]];
    for (let i = 2; i < 2 * this.limbs; i++) if (f64[SPARE / 8 + i] !== 0) values[i & 1] = NaN;
    return values;
  }

  copy(to: Address, from: Address): void {
    this.machine.u8.copyWithin(to, from, from + this.bytes);
  }

  /** How many products take about as long as one step of a long computation should. */
  get productsPerStep(): number {
    return Math.ceil(STEP_NS / pairedSquareNs(this.limbs, this.machine.path));
  }

  /** Leaves the register's plain values in SPARE, each the one of its class that is nearest to 0. */
  #leaveForm(register: Address): void {
    this.kernels.multiply(SPARE, register, PLAIN_ONE);
    this.machine.products.scale(SPARE, SPARE, 1, 1);
  }

  #writeBoth(at: Address, value: bigint, other: bigint): void {
    this.machine.writeBits(at, value, this.#words);
    if (other === value) this.machine.u8.copyWithin(at + BINARY, at, at + 8 * this.#words);
    else this.machine.writeBits(at + BINARY, other, this.#words);
  }
}
