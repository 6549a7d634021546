/**
 * The long chains of products modulo one number: powers and Lucas sequences. They run in the lanes of a paired ring, or
 * on bigints where those are quicker, which is for the longest numbers and for those near a power of 2.
 */

import type { Address, Steps } from "../../wasm/machine.ts";
import { bitLength } from "../integers.ts";
import { bigIntProductNs, pairedSquareNs, PRODUCT_OVER_SQUARE, STEP_NS } from "./cost.ts";
import type { LongMachine, ProductPath } from "./kernels.ts";
import { CHAIN, EXPONENT_BITS, LUCAS_TERMS, REGISTER } from "./layout.ts";
import { limbsFor, PairedRing } from "./paired_ring.ts";

/** How many steps of a chain are done, and its values after them. A chain updates this in place as it goes. */
export interface Bookmark {
  at: number;
  values: bigint[];
}

/** All values are from 0 to below the modulus. */
export interface Chains {
  readonly n: bigint;
  /** One product. */
  times(a: bigint, b: bigint): bigint;
  power(base: bigint, exponent: bigint): Steps<bigint>;
  /** The bookmark of the next chain, which starts with these values unless an earlier run has begun it. */
  bookmark(values: bigint[]): Bookmark;
  /** V_k and V_(k+1) of the Lucas sequence with the parameters P = `p` and Q = 1. k is above 0, and at most 2^65536. */
  lucasPair(p: bigint, k: bigint): Steps<[bigint, bigint]>;
}

/** n as 2^exponent − rest, if the rest has at most half as many bits. It may be negative. */
function asNearPower(n: bigint, bits: number): { exponent: number; rest: bigint } | undefined {
  const leading = n >> BigInt(bits - 3);
  const exponent = leading === 7n ? bits : bits - 1;
  const rest = (1n << BigInt(exponent)) - n;
  return BigInt.asIntN(bits >> 1, rest) === rest ? { exponent, rest } : undefined;
}

export class BigIntChains implements Chains {
  /** The remainder of a number that is not negative. */
  readonly #reduce: (value: bigint) => bigint;
  readonly #productsPerStep: number;
  #chains = 0;

  /** The `bookmarks` get an entry for each chain. Given to the same calls again, they let each go on where it was. */
  constructor(readonly n: bigint, private readonly bookmarks?: Bookmark[]) {
    const bits = bitLength(n);
    const near = asNearPower(n, bits);
    this.#productsPerStep = Math.ceil(STEP_NS / bigIntProductNs(limbsFor(bits), near !== undefined));
    this.#reduce = (value) => value % n;
    if (!near) return;
    const shift = BigInt(near.exponent);
    const fold = (value: bigint): bigint => BigInt.asUintN(near.exponent, value) + (value >> shift) * near.rest;
    this.#reduce = (value) => {
      const rest = fold(fold(value)) % n;
      return rest < 0n ? rest + n : rest;
    };
  }

  times(a: bigint, b: bigint): bigint {
    return this.#reduce(a * b);
  }

  bookmark(values: bigint[]): Bookmark {
    const bookmarks = this.bookmarks ?? [];
    const chain = this.#chains;
    this.#chains++;
    bookmarks[chain] ??= { at: 0, values };
    return bookmarks[chain];
  }

  *power(base: bigint, exponent: bigint): Steps<bigint> {
    const [power] = yield* this.#eachBit(exponent, [1n], ([power], isSet) => {
      const square = this.times(power, power);
      return [isSet ? this.times(square, base) : square];
    });
    return power;
  }

  *lucasPair(p: bigint, k: bigint): Steps<[bigint, bigint]> {
    const { n } = this;
    // V_2j = V_j² − 2, and V_(2j+1) = V_j·V_(j+1) − P.
    const doubled = (v: bigint): bigint => this.#reduce(v * v + n - 2n);
    const [v, next] = yield* this.#eachBit(k, [2n, p], ([v, next], isSet) => {
      const between = this.#reduce(v * next + n - p);
      return isSet ? [between, doubled(next)] : [doubled(v), between];
    });
    return [v, next];
  }

  *#eachBit(exponent: bigint, start: bigint[], step: (values: bigint[], isSet: boolean) => bigint[]): Steps<bigint[]> {
    const bits = exponent.toString(2);
    const mark = this.bookmark(start);
    while (mark.at < bits.length) {
      const count = Math.min(this.#productsPerStep, bits.length - mark.at);
      for (const end = mark.at + count; mark.at < end; mark.at++) {
        mark.values = step(mark.values, bits[mark.at] === "1");
      }
      yield count / bits.length;
    }
    return mark.values;
  }
}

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

  /** Both lanes of the ring have one modulus. */
  constructor(private readonly ring: PairedRing) {
    this.n = ring.n;
  }

  times(a: bigint, b: bigint): bigint {
    return a * b % this.n;
  }

  bookmark(values: bigint[]): Bookmark {
    return { at: 0, values };
  }

  *power(base: bigint, exponent: bigint): Steps<bigint> {
    if (exponent === 0n) return 1n;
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
}

/** Whether a paired square modulo n is quicker than `products` products of bigints. */
export function pairingPays(path: ProductPath, n: bigint, bits: number, products: number): boolean {
  const limbs = limbsFor(bits);
  const paired = pairedSquareNs(limbs, path);
  if (paired < products * bigIntProductNs(limbs, true)) return true;
  return paired < products * bigIntProductNs(limbs, asNearPower(n, bits) !== undefined);
}

/**
 * The quickest chains modulo an odd n above 2^64, which may take the machine's ring. `lanes` says how many products at
 * a time the caller's chains have: 1 for powers, and 2 for Lucas sequences.
 */
export function chainsModulo(machine: LongMachine, n: bigint, lanes: 1 | 2): Chains {
  const bits = bitLength(n);
  const isPaired = pairingPays(machine.path, n, bits, lanes === 1 ? 1 : 2 / PRODUCT_OVER_SQUARE);
  return isPaired ? new PairedChains(new PairedRing(machine, n, n, bits)) : new BigIntChains(n);
}
