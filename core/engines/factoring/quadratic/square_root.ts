/** Turns a dependency of the matrix into a congruence of squares. */

import { inverseModulo } from "../../../foundation/arithmetic/euclid.ts";
import { bitLength } from "../../../foundation/arithmetic/integers.ts";
import { RUNNING_BYTES, RUNNING_INVERSE, RUNNING_SIZE, RUNNING_USED } from "../../../foundation/arithmetic/layout.ts";
import { powerModulo } from "../../../foundation/arithmetic/modular.ts";
import type { Address, Steps } from "../../../foundation/wasm/machine.ts";
import type { Cycles } from "./cycles.ts";
import { limbsOf } from "./factor_base.ts";
import type { QuadraticMachine } from "./kernels.ts";
import { FOUND, GATHERED, PRODUCT_MODULUS, X_PRODUCT, Z_PRODUCT } from "./layout.ts";
import { longOf, type Relations } from "./relations.ts";

const CYCLES_AT_ONCE = 2 ** 12;

/**
 * X and Z with X² ≡ Z² (mod N). X is the product of the Y in the `chosen` cycles, and Z is the square root of the
 * product of their values.
 */
export function* congruenceOf(
  machine: QuadraticMachine,
  relations: Relations,
  { members, bounds }: Cycles,
  chosen: number[],
): Steps<[bigint, bigint]> {
  const { n, primes } = relations.base;
  const limbBytes = 4 * limbsOf(relations.base);
  const mark = machine.mark();
  const factors = machine.allocate(4 * (primes.length + 1));
  const counts = machine.allocateFilled(4 * (primes.length + 2), 0);
  const { u32, quadratic } = machine;
  u32.set(primes, factors / 4);
  u32[factors / 4 + primes.length] = 2;
  machine.writeLong(PRODUCT_MODULUS, n, RUNNING_BYTES / 4);
  machine.writeLong(PRODUCT_MODULUS + RUNNING_INVERSE, -inverseModulo(n, 2n ** 32n), 1);
  u32[(PRODUCT_MODULUS + RUNNING_USED) / 4] = 4 * Math.ceil(bitLength(n) / 32) + 8;
  for (const product of [X_PRODUCT, Z_PRODUCT]) machine.writeLong(product, 1n, RUNNING_SIZE / 4);
  u32[GATHERED / 4] = 1;

  function take(cycle: number): void {
    for (let at = bounds[cycle]; at < bounds[cycle + 1]; at++) {
      u32.set(relations.recordOf(members[at] >> 1), FOUND / 4);
      quadratic.takeRelation(FOUND, limbBytes, members[at] & 1, counts);
    }
  }
  for (let first = 0; first < chosen.length; first += CYCLES_AT_ONCE) {
    chosen.slice(first, first + CYCLES_AT_ONCE).forEach(take);
    yield 0;
  }
  quadratic.takeRoots(factors, factors + 4 * (primes.length + 1), counts);
  machine.release(mark);

  function valueOf(product: Address): bigint {
    const end = (product + RUNNING_BYTES) / 4;
    const lost = powerModulo(2n ** 32n, BigInt(u32[end]), n);
    return longOf(u32.subarray(product / 4, end)) * lost % n;
  }
  const x = valueOf(X_PRODUCT);
  const z = valueOf(Z_PRODUCT) * BigInt(u32[GATHERED / 4]) % n;
  if ((x * x - z * z) % n !== 0n) throw new Error(`Internal fault: a dependency gives no congruence modulo ${n}`);
  return [x, z];
}
