/**
 * Families of polynomials, as in Contini's "Factoring integers with the self-initializing quadratic sieve". A family
 * has one A = q_0 ⋯ q_(s−1), and a B = B_0 ± B_1 ± … for each choice of signs. docs/factoring.md has the formulas.
 */

import type { Address } from "../../../foundation/wasm/machine.ts";
import { seeded } from "../seeded.ts";
import { type FactorBase, limbsOf, placeOf } from "./factor_base.ts";
import type { QuadraticMachine } from "./kernels.ts";
import {
  B_STEPS,
  FIRST_Y,
  LEADING,
  LONG,
  MAX_FACTORS,
  MOVES,
  OVER_A,
  PITCH,
  REACHED,
  ROOTS,
  SCALAR,
  SQUARE_ROOTS,
  TROUGH,
  TWICE_A,
} from "./layout.ts";
import { IDEAL_FACTOR } from "./tuning.ts";

/** An A that misses its target by more than this factor is drawn again, since its values might not fit the limbs. */
const TOLERANCE = 4;

/**
 * Chooses the primes of a family's A, which should be near √(kN / 2) / M, and returns their indexes in the base. Each
 * is drawn from around the size that the remaining ones should have, and the last is the best fit. Later families draw
 * more widely, so that a small base does not run out of different A.
 */
export function chooseFactors(base: FactorBase, length: number, family: number): number[] {
  const { n, multiplier, primes, roots } = base;
  const count = primes.length;
  const widening = Math.min(0.4, family / count / 100);
  const target = Math.sqrt(2 * multiplier * Number(n)) / length;
  const ideal = Math.min(IDEAL_FACTOR, primes[count >> 3] + 60);
  const s = Math.max(3, Math.min(MAX_FACTORS, Math.round(Math.log(target) / Math.log(ideal))));
  for (let key = n;; key++) {
    const places: number[] = [];
    let rest = target;
    for (let left = s; left > 0; left--) {
      const centre = Math.min(count - 1, placeOf(base, rest ** (1 / left)));
      const reach = Math.ceil((10 + centre) * (widening + (left > 1 ? 0.4 : 0)));
      const low = Math.max(0, centre - reach);
      const high = Math.min(count - 1, centre + reach);
      let place = low + seeded(key, MAX_FACTORS * family + left) % (high - low + 1);
      while (roots[place] === 0 || places.includes(place)) place = (place + 1) % count;
      places.push(place);
      rest /= primes[place];
    }
    if (Math.max(rest, 1 / rest) < TOLERANCE) return places;
  }
}

/** 1 / a modulo 2^(32·limbs), for an odd a, by Newton's method. */
function inverseModuloLimbs(a: bigint, limbs: number): bigint {
  let inverse = BigInt.asUintN(3, a);
  for (let bits = 3; bits < 32 * limbs; bits *= 2) inverse = BigInt.asUintN(2 * bits, inverse * (2n - a * inverse));
  return inverse;
}

/**
 * Writes each B_j / A = γ_j / q_j, and the first polynomial's roots, modulo every prime of the base. One inversion of A
 * serves them all.
 */
function writeRoots(machine: QuadraticMachine, base: FactorBase, qs: number[], gammas: number[], shift: number): void {
  const { quadratic, u32 } = machine;
  const { primes } = base;
  const product = REACHED;
  const inverse = ROOTS;
  const setToOne = (array: Address): void => void u32.fill(1, array / 4, array / 4 + primes.length);
  function scale(to: Address, from: Address, factor: number): void {
    u32.fill(factor, SCALAR / 4, SCALAR / 4 + 4);
    quadratic.multiplyAll(to, from, SCALAR, 0);
  }
  setToOne(product);
  qs.forEach((q, j) => {
    scale(MOVES + PITCH * j, product, gammas[j]);
    scale(product, product, q);
  });
  setToOne(inverse);
  for (let bit = 31 - Math.clz32(primes.at(-1)!); bit >= 0; bit--) quadratic.raiseAll(inverse, product, bit);
  quadratic.multiplyAll(ROOTS + PITCH, inverse, SQUARE_ROOTS, -1);
  for (let j = qs.length - 1; j >= 0; j--) {
    quadratic.multiplyAll(MOVES + PITCH * j, MOVES + PITCH * j, inverse, -1);
    if (j > 0) scale(inverse, inverse, qs[j]);
  }
  setToOne(ROOTS);
  scale(ROOTS, ROOTS, shift);
  quadratic.placeRoots(MOVES + PITCH * qs.length);
}

/** Makes the family's first polynomial the current one. The roots for A's own primes mean nothing. */
export function openFamily(machine: QuadraticMachine, base: FactorBase, length: number, places: number[]): void {
  const qs = places.map((place) => base.primes[place]);
  const a = qs.reduce((product, q) => product * BigInt(q), 1n);
  const limbs = limbsOf(base);
  const kn = base.multiplier * Number(base.n);
  let b = 0n;
  const gammas = qs.map((q, j) => {
    const others = a / BigInt(q);
    const gamma = base.roots[places[j]] * machine.kernels.inverse(Number(others % BigInt(q)), q) % q;
    b += others * BigInt(gamma);
    machine.writeLong(B_STEPS + LONG * j, others * BigInt(2 * gamma), limbs);
    return gamma;
  });
  // B must be odd, and the interval starts at x = −M.
  const shift = length - Number(1n - b % 2n);
  machine.writeLong(FIRST_Y, b - a * BigInt(shift), limbs);
  machine.writeLong(TWICE_A, 2n * a, limbs);
  machine.writeLong(OVER_A, inverseModuloLimbs(a, limbs), limbs);
  machine.f64[LEADING / 8] = Number(a);
  machine.f64[TROUGH / 8] = kn / Number(4n * a);
  writeRoots(machine, base, qs, gammas, shift);
}

/** Goes from polynomial `index` − 1 to `index`. In Gray's code, that changes the sign of one B_j. */
export function nextPolynomial({ quadratic }: QuadraticMachine, index: number): void {
  const j = 32 - Math.clz32(index & -index);
  const move = index >> j & 1 ? quadratic.moveRoots1 : quadratic.moveRoots0;
  move(MOVES + PITCH * j, B_STEPS + LONG * j);
}
