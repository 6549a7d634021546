/** The segments of chains by transform. Each starts from bigints and ends in bigints, so any ring can take it. */

import { type Address, asShare, type Steps } from "../../../wasm/machine.ts";
import { mod } from "../../integers.ts";
import type { Ring } from "./rings.ts";

/** A ring multiplies by a base up to this as it carries. */
const MOST_FACTOR = 3n;

/** Each segment yields the number of its chain's steps that it has done since it last paused. */
export class Segments {
  /** How many steps have been begun since `open`. */
  steps = 0;
  readonly #registers: Address[];

  constructor(private readonly ring: Ring, private readonly n: bigint, private readonly stepsPerPause: number) {
    this.#registers = Array.from({ length: 4 }, () => ring.transform.allocate());
  }

  /** This must come before each segment, since the machine's kernels may have done another transform. */
  open(): void {
    this.steps = 0;
    this.ring.transform.use();
  }

  /** Takes a power `x` of the `base` on through some `bits` of its exponent. */
  *raise(x: bigint, base: bigint, bits: string): Steps<bigint[]> {
    const [power] = this.#registers;
    const multiply = this.#multiplierBy(base);
    this.ring.set(power, x);
    yield* this.#eachBit(bits, (isSet) => multiply(power, power, isSet));
    return [this.ring.get(power)];
  }

  /**
   * The same, with Gerbicz's check in Li's form. It returns undefined if that fails. The bits are whole blocks of B.
   * Block i has the bits e_i, and takes x_i to x_i^(2^B)·base^(e_i). So if d is the product of the x_i, then
   * d^(2^B)·base^(Σ e_i)·x_0 is d times the last power. One more factor of the base in d takes 2^B − 1 off that sum.
   */
  *raiseByBlocks(x: bigint, base: bigint, bits: string, block: number): Steps<bigint[] | undefined> {
    const { ring } = this;
    const [power, product, expected] = this.#registers;
    const multiply = this.#multiplierBy(base);
    const mostSum = (1n << BigInt(block)) - 1n;
    let sum = 0n;
    ring.set(power, x);
    for (let at = 0; at < bits.length; at += block) {
      const own = bits.slice(at, at + block);
      sum += BigInt(`0b${own}`);
      const overflows = sum > mostSum;
      if (overflows) sum -= mostSum;
      if (at === 0) ring.transform.copy(product, power);
      else multiply(product, power, overflows);
      yield* this.#eachBit(own, (isSet) => multiply(power, power, isSet));
    }
    const last = ring.get(power);

    // Both ends are converted anew, so that the check covers the conversions too.
    ring.set(expected, last);
    ring.multiply(expected, expected, product);
    const sumBits = sum.toString(2).padStart(block, "0");
    yield* asShare(0, this.#eachBit(sumBits, (isSet) => multiply(product, product, isSet)));
    ring.set(power, x);
    ring.multiply(product, product, power);
    const value = ring.get(product);
    return value !== 0n && value === ring.get(expected) ? [last] : undefined;
  }

  /** Takes V_j and V_(j+1) on through some `bits` of their index. V_2j = V_j² − 2, and V_(2j+1) = V_j·V_(j+1) − P. */
  *climb(pair: bigint[], p: bigint, bits: string): Steps<bigint[]> {
    const { ring, n } = this;
    const [v, next, lessTwo, lessP] = this.#registers;
    ring.set(v, pair[0]);
    ring.set(next, pair[1]);
    ring.setAddend(lessTwo, n - 2n);
    ring.setAddend(lessP, mod(-p, n));
    yield* this.#eachBit(bits, (isSet) => {
      const doubled = isSet ? next : v;
      ring.multiply(isSet ? v : next, v, next, 1, lessP);
      ring.multiply(doubled, doubled, doubled, 1, lessTwo);
    });
    return [ring.get(v), ring.get(next)];
  }

  /** Takes V_j alone on through some `bits` of its index, which are all 0. */
  *double(x: bigint, bits: string): Steps<bigint[]> {
    const { ring } = this;
    const [v, lessTwo] = this.#registers;
    ring.set(v, x);
    ring.setAddend(lessTwo, this.n - 2n);
    yield* this.#eachBit(bits, () => ring.multiply(v, v, v, 1, lessTwo));
    return [ring.get(v)];
  }

  /** A function that multiplies a register by another, and if asked to by the `base` as well. */
  #multiplierBy(base: bigint): (to: Address, by: Address, withBase: boolean) => void {
    const { ring } = this;
    const factor = Number(base);
    if (base <= MOST_FACTOR) return (to, by, withBase) => ring.multiply(to, to, by, withBase ? factor : 1);
    const register = this.#registers[3];
    ring.set(register, base);
    return (to, by, withBase) => {
      ring.multiply(to, to, by);
      if (withBase) ring.multiply(to, to, register);
    };
  }

  *#eachBit(bits: string, step: (isSet: boolean) => void): Steps {
    for (let at = 0; at < bits.length; at += this.stepsPerPause) {
      const end = Math.min(bits.length, at + this.stepsPerPause);
      for (let i = at; i < end; i++) {
        this.steps++;
        step(bits[i] === "1");
      }
      yield end - at;
    }
  }
}
