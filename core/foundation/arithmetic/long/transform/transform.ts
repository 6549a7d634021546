/** One length of the transform of wat/foundation/arithmetic/long/transform/, with its tables and its digits. */

import * as fused from "./fused/wasm.generated.ts";
import * as plain from "./wasm.generated.ts";
import type { Address } from "../../../wasm/machine.ts";
import { KernelModule } from "../../../wasm/module.ts";
import type { LongMachine, ProductPath } from "../kernels.ts";
import { HALVES, INVERTER, LEAST_LEAF, ROUNDER, STEM_LEAVES, STEM_TREE, TABLES_END, TERM } from "./layout.ts";
import { MOST_DISTANCE } from "./tuning.ts";

/** The exports of the module, where their contracts stand. */
interface Kernels {
  useTransform(bytes: number, leafTerms: number, ...tables: Address[]): void;
  split(spectrum: Address, digits: Address, isCyclic: boolean): void;
  multiply(to: Address, a: Address, b: Address, isCyclic: boolean): void;
  add(to: Address, from: Address, bytes: number): void;
  join(spectrum: Address, isCyclic: boolean): void;
  carry(to: Address, factor: number): number;
  fold(to: Address, from: Address, half: number, end: number, kLow: number, kHigh: number, c: number): void;
  wrapTop(digits: Address, top: number, end: number, last: number, divisor: bigint, c: bigint): void;
}

const MODULES: Record<ProductPath, KernelModule<Kernels>> = {
  fused: new KernelModule(fused),
  integer: new KernelModule(plain),
};

/** A term of a product was too far from an integer to be rounded safely. */
export class RoundingAlarm extends Error {}

/** Digit j starts at the bit ⌈j·bits / per⌉. */
export interface Digits {
  length: number;
  bits: number;
  per: number;
  /** The weights grow by this factor from the first digit to the last. */
  growth?: number;
  /** What every product is multiplied by, to make its terms whole. */
  multiplier?: number;
}

/** The terms of a leaf, in a transform of some `length`. */
export function leafTermsOf(length: number): number {
  return length >> Math.clz32(LEAST_LEAF) - Math.clz32(length);
}

/** sin(π·x) for x from −1 to 1. The argument is brought near 0 exactly, so that its rounding hardly matters. */
function sinPi(x: number): number {
  const near = Math.min(Math.abs(x), 1 - Math.abs(x));
  return Math.sign(x) * (near > 1 / 4 ? Math.cos(Math.PI * (1 / 2 - near)) : Math.sin(Math.PI * near));
}

/** The first `nodes` entries of the tree below x^n − r, where r has an `angle` in half turns. */
function treeBelow(angle: number, nodes: number): Float64Array {
  const tree = new Float64Array(nodes * TERM / 8);
  // The two lanes of node k have the places 2k and 2k + 1.
  const angles = [0, 0, angle / 2, angle / 2 + 1];
  for (let at = 2; at < 2 * nodes; at++) {
    const node = at >> 1;
    const lane = at & 1;
    if (node > 1) angles[at] = angles[node & ~1 | lane] / 2 + node % 2;
    tree[4 * node + lane] = sinPi(Math.abs(1 - angles[at]) - 1 / 2);
    tree[4 * node + 2 + lane] = sinPi(1 - angles[at]);
  }
  return tree;
}

/** The tree below x^n − i. That of a shorter transform is the start of that of a longer one. */
let longestTree: Float64Array | undefined;

/** At most this many digits are converted one by one. Each step copies a bigint, so more are cut in halves first. */
const DIGITS_AT_ONCE = 32;

export class Transform {
  readonly kernels: Kernels;
  /** The bytes of a register or a spectrum. */
  readonly bytes: number;
  readonly #leafTerms: number;
  readonly #unweights: Address;
  readonly #terms: Address;
  readonly #regions: Address[];

  /** Its regions, and all its registers, last until the machine's next release. */
  constructor(private readonly machine: LongMachine, private readonly digits: Digits) {
    const { length } = digits;
    this.kernels = machine.load(MODULES[machine.path]);
    this.#leafTerms = leafTermsOf(length);
    this.bytes = 8 * (length + 2 * STEM_LEAVES * this.#leafTerms);
    const [weights, unweights, bases] = this.#writeWeights();
    this.#unweights = unweights;
    this.#terms = this.allocate();
    this.#regions = [this.#writeSmallTables(), this.#writeTree(), weights, unweights, bases, this.#terms];
    this.use();
  }

  /** Makes this the transform that the machine's kernels do. */
  use(): void {
    this.kernels.useTransform(8 * this.digits.length, this.#leafTerms, ...this.#regions);
  }

  /** A new register or spectrum, of zeros. */
  allocate(): Address {
    return this.machine.allocateFilled(this.bytes, 0);
  }

  firstBitOf(digit: number): number {
    return Math.ceil(digit * this.digits.bits / this.digits.per);
  }

  /** Writes the digits of a `spectrum`, which it overwrites. Throws a RoundingAlarm if they are in doubt. */
  finish(to: Address, spectrum: Address, isCyclic: boolean, factor: number = 1, addend: Address = 0): void {
    this.kernels.join(spectrum, isCyclic);
    if (addend) this.kernels.add(this.#terms, addend, 8 * this.digits.length);
    const distance = this.kernels.carry(to, factor);
    if (!(distance <= MOST_DISTANCE)) throw new RoundingAlarm(`a term lay ${distance} from an integer`);
  }

  /** Turns a register's digits into terms, which `finish` can take as an addend. */
  makeAddend(register: Address): void {
    const { f64 } = this.machine;
    for (let i = 0; i < this.digits.length; i++) f64[register / 8 + i] /= f64[this.#unweights / 8 + i];
  }

  copy(to: Address, from: Address): void {
    this.machine.u8.copyWithin(to, from, from + 8 * this.digits.length);
  }

  /** Writes an integer as the digits from `begin` up to `end`. The last takes all that is left. */
  write(register: Address, value: bigint, end: number, begin: number = 0): void {
    if (end - begin > DIGITS_AT_ONCE) {
      const middle = begin + end >> 1;
      const bits = this.firstBitOf(middle) - this.firstBitOf(begin);
      const low = BigInt.asIntN(bits, value);
      this.write(register, low, middle, begin);
      return this.write(register, (value >> BigInt(bits)) + (low < 0n ? 1n : 0n), end, middle);
    }
    const { f64 } = this.machine;
    let carry = 0;
    for (let digit = begin; digit < end - 1; digit++) {
      const bits = this.firstBitOf(digit + 1) - this.firstBitOf(digit);
      const sum = Number(BigInt.asUintN(bits, value)) + carry;
      carry = sum >= 1 << bits - 1 ? 1 : 0;
      f64[register / 8 + digit] = sum - (carry << bits);
      value >>= BigInt(bits);
    }
    f64[register / 8 + end - 1] = Number(value) + carry;
  }

  /** The integer that has the digits from `begin` up to `end`. */
  read(register: Address, end: number, begin: number = 0): bigint {
    if (end - begin > 2) {
      const middle = begin + (end - begin + 2 >> 2 << 1);
      const bits = BigInt(this.firstBitOf(middle) - this.firstBitOf(begin));
      return (this.read(register, end, middle) << bits) + this.read(register, middle, begin);
    }
    const { f64 } = this.machine;
    const at = register / 8 + begin;
    const value = f64[at] + f64[at + 1] * (1 << this.firstBitOf(begin + 1) - this.firstBitOf(begin));
    if (!Number.isSafeInteger(value)) throw new RoundingAlarm("a digit is not whole");
    return BigInt(value);
  }

  #writeSmallTables(): Address {
    const tables = this.machine.allocateFilled(TABLES_END, 0);
    const { f64 } = this.machine;
    f64[(tables + ROUNDER) / 8] = 1.5 * 2 ** 52;
    f64[(tables + INVERTER) / 8] = 2 ** 1023;
    f64.fill(1 / 2, (tables + HALVES) / 8, (tables + STEM_TREE) / 8);
    f64.set(treeBelow(0, STEM_LEAVES), (tables + STEM_TREE) / 8);
    return tables;
  }

  #writeTree(): Address {
    const nodes = this.digits.length / this.#leafTerms / 2;
    if (!longestTree || longestTree.byteLength < TERM * nodes) longestTree = treeBelow(1 / 2, nodes);
    const tree = this.machine.allocate(TERM * nodes);
    this.machine.f64.set(longestTree.subarray(0, TERM * nodes / 8), tree / 8);
    return tree;
  }

  #writeWeights(): Address[] {
    const { length, bits, per, growth = 1, multiplier = 1 } = this.digits;
    const [weights, unweights, bases] = [this.allocate(), this.allocate(), this.allocate()];
    const { f64 } = this.machine;
    const scale = multiplier * 2 * this.#leafTerms / length;
    for (let digit = 0; digit <= length; digit++) {
      const first = this.firstBitOf(digit);
      const weight = 2 ** ((first * per - digit * bits) / per) * (growth === 1 ? 1 : growth ** (digit / length));
      f64[weights / 8 + digit] = weight;
      f64[unweights / 8 + digit] = scale / weight;
      f64[bases / 8 + digit] = 1 << this.firstBitOf(digit + 1) - first;
    }
    return [weights, unweights, bases];
  }
}
