/** Chains of products in the lanes of a paired ring, whose arithmetic is exact. */

import type { Address, Steps } from "../../wasm/machine.ts";
import { bitLength, mod } from "../integers.ts";
import { powerModulo } from "../modular.ts";
import type { Bookmark, Chains } from "./chains.ts";
import { CHAIN, EXPONENT_BITS, LUCAS_TERMS, REGISTER } from "./layout.ts";
import type { PairedRing } from "./paired_ring.ts";

/** So few squares are quicker on bigints, which need not be converted. */
const FEW_SQUARES = 4;

/**
 * Raises both lanes of a register to one `exponent` above 0, in place, by sliding windows over its bits. The register
 * must be of weight 2 at most.
 */
export function* raise(ring: PairedRing, register: Address, exponent: bigint): Steps {
  const { machine, kernels, productsPerStep } = ring;
  const bits = exponent.toString(2);
  const width = Math.max(1, Math.min(7, Math.round(Math.log2(bits.length) - 3.6)));
  const mark = machine.mark();
  const oddPowers = ring.allocate(2 ** (width - 1));
  ring.copy(oddPowers[0], register);
  kernels.square(register, register);
  for (let i = 1; i < oddPowers.length; i++) kernels.multiply(oddPowers[i], oddPowers[i - 1], register);
  for (let at = 0, told = 0; at < bits.length;) {
    // A window starts and ends with a 1. A run of zeros is squared through on its own.
    const next = bits.indexOf("1", at);
    const isWindow = next >= 0 && next - at < productsPerStep;
    const end = isWindow ? bits.lastIndexOf("1", next + width - 1) + 1 : Math.min(bits.length, at + productsPerStep);
    if (at > 0) kernels.squareOften(register, end - at);
    if (isWindow) {
      const factor = oddPowers[parseInt(bits.slice(next, end), 2) >> 1];
      if (at > 0) kernels.multiply(register, register, factor);
      else ring.copy(register, factor);
    }
    at = end;
    if (at - told < productsPerStep && at < bits.length) continue;
    yield (at - told) / bits.length;
    told = at;
  }
  machine.release(mark);
}

/** Calls a kernel that goes through bits from below `bit` down to `last`, a step's worth at a time. */
export function* throughBits(
  ring: PairedRing,
  kernel: (bit: number, last: number) => void,
  bit: number,
  last: number,
): Steps {
  const whole = bit - last;
  for (const { productsPerStep } = ring; bit > last; bit -= productsPerStep) {
    const count = Math.min(productsPerStep, bit - last);
    kernel(bit, bit - count);
    yield count / whole;
  }
}

export class PairedChains implements Chains {
  readonly n: bigint;
  readonly stride = Infinity;
  /** Without fused products, a square is quicker on bigints than in one lane. */
  readonly #isOnBigInts: boolean;

  /** Both lanes of the ring have one modulus. */
  constructor(private readonly ring: PairedRing) {
    this.n = ring.n;
    this.#isOnBigInts = ring.machine.path === "integer";
  }

  bookmark(): Bookmark {
    return { at: 0, values: [] };
  }

  *power(base: bigint, exponent: bigint): Steps<bigint> {
    if (exponent === 0n) return 1n;
    if (this.#isOnBigInts && base < 2 ** 32) return powerModulo(base, exponent, this.n);
    this.ring.set(CHAIN, base);
    yield* raise(this.ring, CHAIN, exponent);
    return this.ring.get(CHAIN)[0];
  }

  *lucasPair(p: bigint, k: bigint): Steps<[bigint, bigint]> {
    const { ring } = this;
    const bits = bitLength(k);
    if (p < 2 ** 46) {
      ring.setSmall(LUCAS_TERMS, 2, Number(p));
      ring.setSmall(LUCAS_TERMS + REGISTER, Number(p), 2);
    } else {
      ring.set(LUCAS_TERMS, 2n, p);
      ring.set(LUCAS_TERMS + REGISTER, p, 2n);
    }
    ring.copy(CHAIN, LUCAS_TERMS);
    ring.machine.writeBits(EXPONENT_BITS, k, Math.ceil(bits / 64));
    yield* throughBits(ring, ring.kernels.climbLucas, bits, 0);
    return ring.get(CHAIN);
  }

  *squares(x: bigint, less: 0n | 2n, count: number): Steps<bigint> {
    const exponent = 1n << BigInt(count);
    if (count > FEW_SQUARES && less === 2n) return (yield* this.lucasPair(x, exponent))[0];
    if (count > FEW_SQUARES && !this.#isOnBigInts) return yield* this.power(x, exponent);
    for (let i = 0; i < count; i++) x = mod(x * x - less, this.n);
    return x;
  }

  confirmed<Verdict>(test: () => Steps<Verdict>): Steps<Verdict> {
    return test();
  }
}
