/** The wheels that a selection of primes or tuples can be sieved with, and how many planes each has. */

import { product } from "../../arithmetic/integers.ts";
import { totient } from "../../arithmetic/small_primes.ts";
import { activePrimes, classesTaken, MAX_WHEEL_PRIME, offsetsModulo, type Selection } from "../selection.ts";
import { MAX_STREAM_PERIOD } from "../tuning.ts";

export interface Wheel {
  /** The wheel's primes are those up to this limit that do not divide the modulus. `size` is their product. */
  limit: number;
  primes: number[];
  size: number;
  planes: number;
  /** How many integers one column spans, and how many residues modulo that number are coprime to it. */
  period: number;
  classes: number;
  /** The share of the planes' bits that survive the primes up to SURVIVAL_LIMIT. */
  survival: number;
}

export const SURVIVAL_LIMIT = 256;

const wheelsBySelection = new WeakMap<Selection, Wheel[]>();

/** The wheels that a selection can use, from the smallest up. */
export function wheelsOf(selection: Selection): Wheel[] {
  const known = wheelsBySelection.get(selection);
  if (known) return known;
  const active = activePrimes(selection, SURVIVAL_LIMIT);
  const free = active.map((p) => p - classesTaken(offsetsModulo(selection, p), p));
  const modulus = Number(selection.modulus);
  const wheels: Wheel[] = [];
  let size = 1;
  let planes = 1;
  let survival = product(free.map((count, i) => count / active[i]));
  // An even modulus leaves the wheel of the limit 2 with no prime at all.
  for (let i = active[0] === 2 ? 0 : -1; i < 0 || active[i] <= MAX_WHEEL_PRIME; i++) {
    if (i >= 0) {
      size *= active[i];
      planes *= free[i];
      survival = free[i] > 0 ? survival * active[i] / free[i] : 0;
    }
    const period = modulus * size;
    const classes = period <= MAX_STREAM_PERIOD ? totient(period) : period;
    wheels.push({ limit: active[i] ?? 2, primes: active.slice(0, i + 1), size, planes, period, classes, survival });
  }
  wheelsBySelection.set(selection, wheels);
  return wheels;
}

/** About the share of the selection's candidates near `top` that are solutions. */
export function solutionDensity(selection: Selection, top: number): number {
  const [{ size, planes, survival }] = wheelsOf(selection);
  const perMember = Math.min(1, Math.log(SURVIVAL_LIMIT) * 1.79 / Math.log(top + 2));
  return planes / size * survival * perMember ** selection.pattern.length;
}
