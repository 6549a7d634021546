/** The three ways to multiply modulo N by transform. In each, a register holds its value times some constant. */

import type { Address, Steps } from "../../../wasm/machine.ts";
import { inverseInSteps, inverseModulo } from "../../euclid.ts";
import { bitLength, mod } from "../../integers.ts";
import { productInSteps } from "../../modular.ts";
import type { LongMachine } from "../kernels.ts";
import { MONTGOMERY_HEADROOM_BITS, type Shape, type Sparse, TOP_DIGITS } from "./shapes.ts";
import { Transform } from "./transform.ts";

/** Any method may throw a RoundingAlarm. Values are from 0 to below N. */
export interface Ring {
  readonly transform: Transform;
  set(register: Address, value: bigint): void;
  /** Like `set`, for a register that serves only as an addend. */
  setAddend(register: Address, value: bigint): void;
  get(register: Address): bigint;
  /** Writes (a·b + addend)·factor, for a factor of at most 3. Any of the registers may be the same. */
  multiply(to: Address, a: Address, b: Address, factor?: number, addend?: Address): void;
}

/** Writes the product of the spectra of `a` and `b` to the first of two `spectra`. */
function multiplySpectra({ kernels }: Transform, spectra: Address[], a: Address, b: Address, isCyclic: boolean): void {
  kernels.split(spectra[0], a, isCyclic);
  if (a !== b) kernels.split(spectra[1], b, isCyclic);
  kernels.multiply(spectra[0], spectra[0], spectra[a === b ? 0 : 1], isCyclic);
}

/** `value` / k modulo N = k·2^n + c. */
function overK(value: bigint, modulus: bigint, { k, c }: Sparse): bigint {
  return (value + mod(-value % k * inverseModulo(c, k), k) * modulus) / k;
}

/**
 * For N = k·2^n + c with small k and c, the weights make the transform itself wrap round modulo N. The terms that wrap
 * are multiples of 1 / k, so a product is multiplied by k, and a register holds its value over k. See Percival, "Rapid
 * multiplication modulo the sum and difference of highly composite numbers".
 */
class WeightedRing implements Ring {
  readonly transform: Transform;
  readonly #spectra: Address[];
  /** The last digit that starts at bit n or below, and what N has from there up. */
  readonly #top: number;
  readonly #divisor: bigint;

  constructor(machine: LongMachine, readonly modulus: bigint, readonly sparse: Sparse, readonly length: number) {
    const { k, n, c } = sparse;
    const log = bitLength(k) - 1;
    const growth = Math.abs(Number(c)) * 2 ** log / Number(k);
    this.transform = new Transform(machine, { length, bits: n + log, per: length, growth, multiplier: Number(k) });
    this.#spectra = [this.transform.allocate(), this.transform.allocate()];
    this.#top = Math.floor(n * length / (n + log));
    this.#divisor = k << BigInt(n - this.transform.firstBitOf(this.#top));
  }

  set(register: Address, value: bigint): void {
    const held = overK(value, this.modulus, this.sparse);
    this.transform.write(register, held > this.modulus >> 1n ? held - this.modulus : held, this.length);
  }

  setAddend(register: Address, value: bigint): void {
    this.set(register, value);
    this.transform.makeAddend(register);
  }

  get(register: Address): bigint {
    return mod(this.transform.read(register, this.length) * this.sparse.k, this.modulus);
  }

  multiply(to: Address, a: Address, b: Address, factor?: number, addend?: Address): void {
    const { transform, length, sparse: { c } } = this;
    const isCyclic = c < 0n;
    multiplySpectra(transform, this.#spectra, a, b, isCyclic);
    transform.finish(to, this.#spectra[0], isCyclic, factor, addend);
    transform.kernels.wrapTop(to, 8 * this.#top, 8 * (length + 1), 8 * (length - 1), this.#divisor, c);
  }
}

/** k is cut at this bit, which lies above the bits of any digit. */
const LOW_K_BITS = 25;

/**
 * For a larger k or c, the upper half of the digits is 0, so the whole product is found. Its part from bit n up is
 * folded into the rest, which multiplies it by k. So here too a register holds its value over k.
 */
class PaddedRing implements Ring {
  readonly transform: Transform;
  readonly #spectra: Address[];
  /** The digits below bit n, and the end of those that a folded product may have. */
  readonly #half: number;
  readonly #end: number;
  readonly #kLow: number;
  readonly #kHigh: number;
  readonly #c: number;

  constructor(machine: LongMachine, readonly modulus: bigint, readonly sparse: Sparse, readonly length: number) {
    const { k, n, c } = sparse;
    this.#half = length / 2 - TOP_DIGITS;
    this.#end = this.#half + Math.min(2 * TOP_DIGITS, Math.ceil((2 * bitLength(k) + 4) * this.#half / n)) + 1;
    this.transform = new Transform(machine, { length, bits: n, per: this.#half });
    this.#spectra = [this.transform.allocate(), this.transform.allocate()];
    this.#kLow = Number(BigInt.asIntN(LOW_K_BITS, k));
    this.#kHigh = Number(k) - this.#kLow;
    this.#c = Number(c);
  }

  set(register: Address, value: bigint): void {
    this.transform.write(register, overK(value, this.modulus, this.sparse), this.length / 2);
  }

  /** An addend joins a product before that is folded. */
  setAddend(register: Address, value: bigint): void {
    this.set(register, overK(value, this.modulus, this.sparse));
    this.transform.makeAddend(register);
  }

  get(register: Address): bigint {
    return mod(this.transform.read(register, this.length / 2) * this.sparse.k, this.modulus);
  }

  multiply(to: Address, a: Address, b: Address, factor?: number, addend?: Address): void {
    const { transform, length, sparse: { k, c } } = this;
    const [spectrum, product] = this.#spectra;
    multiplySpectra(transform, this.#spectra, a, b, false);
    transform.finish(product, spectrum, false, factor, addend);
    transform.kernels.fold(to, product, 8 * this.#half, 8 * this.#end, this.#kLow, this.#kHigh, this.#c);
    transform.kernels.wrapTop(to, 8 * this.#half, 8 * this.#end, 8 * (length / 2 - 1), k, c);
  }
}

/** What Montgomery's reduction needs, with R = 2^bits + 1: −1 / N modulo R, and the square of R / 2 modulo N. */
interface Radix {
  bits: number;
  negatedInverse: bigint;
  square: bigint;
}

function* radixFor(modulus: bigint): Steps<Radix> {
  // 2^bits + 1 has few small factors if the bits are even, and one that N shares leaves no inverse.
  for (let bits = bitLength(modulus) + MONTGOMERY_HEADROOM_BITS & ~1;; bits += 2) {
    const negatedInverse = yield* inverseInSteps(-modulus, (1n << BigInt(bits)) + 1n);
    if (negatedInverse === undefined) continue;
    const half = ((1n << BigInt(bits)) + 1n + modulus >> 1n) % modulus;
    return { bits, negatedInverse, square: yield* productInSteps(half, half, modulus) };
  }
}

/**
 * For any odd N, after McLaughlin, "New frameworks for Montgomery's modular multiplication method". With R = 2^m + 1,
 * q = −ab / N modulo R makes ab + qN a multiple of R. As R is 2 modulo 2^m − 1, that sum modulo 2^m − 1 is
 * 2(ab + qN) / R, which is small enough to be known from it. So a register holds its value times R / 2.
 */
class MontgomeryRing implements Ring {
  readonly transform: Transform;
  readonly #spectra: Address[];
  readonly #quotient: Address;
  /** The spectra of −1 / N and of N. */
  readonly #inverseSpectrum: Address;
  readonly #modulusSpectrum: Address;
  /** The digits by which a value is multiplied on its way in, and on its way out. */
  readonly #square: Address;
  readonly #one: Address;

  constructor(machine: LongMachine, readonly modulus: bigint, radix: Radix, readonly length: number) {
    const transform = new Transform(machine, { length, bits: radix.bits, per: length });
    const holding = (value: bigint): Address => {
      const register = transform.allocate();
      transform.write(register, value, length);
      return register;
    };
    this.transform = transform;
    this.#spectra = [transform.allocate(), transform.allocate()];
    this.#quotient = transform.allocate();
    this.#square = holding(radix.square);
    this.#one = holding(1n);
    this.#inverseSpectrum = holding(radix.negatedInverse);
    this.#modulusSpectrum = holding(modulus);
    transform.kernels.split(this.#inverseSpectrum, this.#inverseSpectrum, false);
    transform.kernels.split(this.#modulusSpectrum, this.#modulusSpectrum, true);
  }

  set(register: Address, value: bigint): void {
    this.transform.write(register, value, this.length);
    this.multiply(register, register, this.#square);
  }

  setAddend(register: Address, value: bigint): void {
    this.set(register, value);
    this.transform.makeAddend(register);
  }

  get(register: Address): bigint {
    this.multiply(this.#quotient, register, this.#one);
    return mod(this.transform.read(this.#quotient, this.length), this.modulus);
  }

  multiply(to: Address, a: Address, b: Address, factor?: number, addend?: Address): void {
    const { transform, transform: { kernels } } = this;
    const [first, second] = this.#spectra;
    const quotient = this.#quotient;
    multiplySpectra(transform, this.#spectra, a, b, false);
    this.#finish(quotient, first, false);
    kernels.split(first, quotient, false);
    kernels.multiply(first, first, this.#inverseSpectrum, false);
    this.#finish(quotient, first, false);

    multiplySpectra(transform, this.#spectra, a, b, true);
    kernels.split(second, quotient, true);
    kernels.multiply(second, second, this.#modulusSpectrum, true);
    kernels.add(first, second, transform.bytes);
    this.#finish(to, first, true, factor, addend);
  }

  #finish(to: Address, spectrum: Address, isCyclic: boolean, factor?: number, addend?: Address): void {
    const end = 8 * this.length;
    this.transform.finish(to, spectrum, isCyclic, factor, addend);
    this.transform.kernels.wrapTop(to, end, end + 8, end - 8, 1n, isCyclic ? -1n : 1n);
  }
}

/** Makes the rings of one modulus, each with a transform of some length. They last until the machine's next release. */
export function ringMaker(machine: LongMachine, modulus: bigint, shape: Shape): (length: number) => Steps<Ring> {
  let radix: Radix | undefined;
  return function* (length) {
    if (shape.kind === "weighted") return new WeightedRing(machine, modulus, shape.sparse, length);
    if (shape.kind === "padded") return new PaddedRing(machine, modulus, shape.sparse, length);
    radix ??= yield* radixFor(modulus);
    return new MontgomeryRing(machine, modulus, radix, length);
  };
}
