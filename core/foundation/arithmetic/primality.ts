/**
 * Tests one number below 2^128 for primality. docs/primality.md says which test is used at each size, and what it
 * proves. Longer numbers are tested in long/baillie_psw.ts.
 */

import { type Address, Machine } from "../wasm/machine.ts";
import { KernelModule } from "../wasm/module.ts";
import { MAX_U128 } from "./integers.ts";
import { REGISTERS_END } from "./layout.ts";
import * as generated from "./wasm.generated.ts";

/** The exports of wat/foundation/arithmetic/primality.wat, where their contracts stand. */
// deno-fmt-ignore
interface Kernels {
  isPrime(low: bigint, high: bigint): number;
  testSurvivors(plane: Address, bit: number, end: number, low: bigint, high: bigint, strideLow: bigint,
    strideHigh: bigint, members: Address, membersEnd: Address, most: number): number;
}

export const ARITHMETIC_MODULE: KernelModule<Kernels> = new KernelModule(generated);

/**
 * Every answer about numbers below this is proven. From here up, "prime" means that a number passes the
 * Baillie–PSW test, for which no counterexample is known.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { isPrime, PROVEN_BELOW } from "@circlesieve/circlesieve";
 *
 * const n = 2n ** 89n - 1n;
 * equal(isPrime(n) && (n < PROVEN_BELOW ? "prime" : "probable prime"), "probable prime");
 * ```
 */
export const PROVEN_BELOW: bigint = 3317044064679887385961981n;

let tester: Kernels | undefined;

/** Whether an `n` from 0 to 2^128 − 1 is prime. From PROVEN_BELOW up, true means a probable prime. */
export function testPrime(n: bigint): boolean {
  if (n > MAX_U128) throw new Error(`Internal fault: ${n} is too long for this test`);
  tester ??= new Machine(REGISTERS_END).load(ARITHMETIC_MODULE);
  return tester.isPrime(n, n >> 64n) === 1;
}

export type Primality = "proven" | "probable primes";

/** The `primality` member of a JSON answer that rests on primes up to `top`, for which proofs may have been found. */
export function primalityOf(top: bigint, isProven: boolean = false): Primality {
  return isProven || top < PROVEN_BELOW ? "proven" : "probable primes";
}
