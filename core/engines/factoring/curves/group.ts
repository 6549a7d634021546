/**
 * What the two stages need of a group modulo n. Each lane of the ring has a group and an element of its own. If the
 * element's order modulo a prime of n is smooth, a multiple of it is the identity there, and a gcd reveals that prime.
 */

import { gcdWith } from "../../../foundation/arithmetic/euclid.ts";
import type { PairedRing } from "../../../foundation/arithmetic/long/paired_ring.ts";
import type { Address, Steps } from "../../../foundation/wasm/machine.ts";
import type { Multiplier } from "./multiplier.ts";

/**
 * Writes, to consecutive registers, a value for each of the ascending `multiples` of an element: one that is the same
 * for an element and its negative, and has weight 1. A later call goes on with larger multiples. Returns 1, or if the
 * values do not exist modulo some of n's primes, the divisor of n that has those.
 */
export type Walk = (multiples: number[], to: Address[]) => Steps<bigint>;

export interface Group {
  readonly ring: PairedRing;
  /** A new region with a copy of an element. */
  clone(element: Address): Address;
  /** Multiplies an element in place. */
  multiply(element: Address, multiplier: Multiplier): Steps;
  /** A register that is 0 modulo the primes at which the element is the identity. It is valid until the next call. */
  witness(element: Address): Address;
  /** A walk over some of the multiples `first`, `first` + `step`, … of an element. */
  walk(element: Address, first: number, step: number): Steps<Walk>;
}

/** For each lane, the gcd of n and a register. */
export function laneDivisors(ring: PairedRing, register: Address): bigint[] {
  const values = [0, 1].map((lane) => ring.getRaw(register, lane));
  const shared = gcdWith(ring.n, values[0] * values[1]);
  return values.map((value) => shared === 1n ? 1n : gcdWith(shared, value));
}

export function properAmong(divisors: bigint[], n: bigint): bigint | undefined {
  return divisors.find((divisor) => divisor > 1n && divisor < n);
}

/** A new region with a copy of `count` registers. */
export function cloneRegisters(ring: PairedRing, first: Address, count: number): Address {
  const copy = ring.machine.allocate(count * ring.bytes);
  ring.machine.u8.copyWithin(copy, first, first + count * ring.bytes);
  return copy;
}
