/** The ways to split a number that take well under a millisecond. */

import { bitLength, integerRoot, mod } from "../arithmetic/integers.ts";
import { smallPrimes } from "../arithmetic/small_primes.ts";
import type { FactoringMachine, FactoringRing } from "./kernels.ts";
import { A24, FIRST_X, LADDER, PRODUCT, SCRATCH, TRIAL } from "./layout.ts";
import { FERMAT_STEPS, RHO_STEPS, TRIAL_PRIMES } from "./tuning.ts";

/** The trial primes that divide a positive n. */
export function smallDivisors(machine: FactoringMachine, n: bigint): bigint[] {
  const found = n % 2n === 0n ? [2n] : [];
  let end = SCRATCH;
  for (let rest = n; rest > 0n; rest >>= 32n, end += 4) machine.u32[end / 4] = Number(BigInt.asUintN(32, rest));
  for (let i = 0; (i = machine.factoring.nextDivisor(SCRATCH, end, i)) < TRIAL_PRIMES; i++) {
    found.push(BigInt(machine.u32[TRIAL / 4 + i]));
  }
  return found;
}

/** A root and its prime exponent, if n is a perfect power. It has no prime below 2^11. */
export function asPower(n: bigint): [root: bigint, exponent: number] | undefined {
  for (const exponent of smallPrimes(bitLength(n) / 11)) {
    const root = integerRoot(n, exponent);
    if (root ** BigInt(exponent) === n) return [root, exponent];
  }
}

/** Small moduli whose squares are few. */
const FILTERS = [64, 63, 65, 11, 17, 19, 23];

/** A bit for each of Fermat's steps from `first` on: whether its square less n is a square modulo m. */
function stepsPassing(m: number, first: bigint, n: bigint): bigint {
  const isSquare = new Uint8Array(m);
  const start = Number(first % BigInt(m));
  const rest = Number(n % BigInt(m));
  let passing = 0n;
  for (let r = 0; 2 * r <= m; r++) isSquare[r * r % m] = 1;
  for (let step = 0; step < m; step++) {
    if (isSquare[((start + step) ** 2 + m - rest) % m]) passing |= 1n << BigInt(step);
  }
  for (let known = m; known < FERMAT_STEPS; known *= 2) passing |= passing << BigInt(known);
  return BigInt.asUintN(FERMAT_STEPS, passing);
}

/** Fermat's method, which finds two factors that agree in about the first half of their digits. */
export function splitClose(n: bigint): bigint | undefined {
  const first = integerRoot(n, 2) + 1n;
  for (let steps = FILTERS.reduce((all, m) => all & stepsPassing(m, first, n), -1n); steps > 0n; steps &= steps - 1n) {
    const a = first + BigInt(bitLength(steps & -steps) - 1);
    const b = integerRoot(a * a - n, 2);
    if (b * b === a * a - n && a - b > 1n) return a - b;
  }
}

/** Pollard's rho in Brent's form. If the cycles of all the primes close in one stretch, it walks that step by step. */
export function splitByRho(ring: FactoringRing, c: bigint): bigint | undefined {
  const { n, machine: { factoring } } = ring;
  ring.set(A24, c);
  ring.set(PRODUCT, 1n);
  ring.set(FIRST_X, 4n);
  ring.set(LADDER, 4n + c);
  for (let steps = 32; steps <= RHO_STEPS / 2; steps *= 2) {
    const start = ring.read(LADDER);
    factoring.walkRho(steps);
    let divisor = ring.gcdWith(PRODUCT);
    if (divisor === n) {
      ring.write(LADDER, start);
      ring.set(PRODUCT, 1n);
      do factoring.walkRho(1); while ((divisor = ring.gcdWith(PRODUCT)) === 1n);
    }
    if (divisor > 1n) return divisor < n ? divisor : undefined;
    ring.write(FIRST_X, mod(ring.read(LADDER) - ring.read(A24), n));
  }
}
