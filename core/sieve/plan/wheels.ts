/** The wheels that a selection of primes or tuples can be sieved with, and how many planes each has. */

import { product } from "../../arithmetic/integers.ts";
import { totient } from "../../arithmetic/small_primes.ts";
import { activePrimes, classesTaken, MAX_WHEEL_PRIME, type Selection } from "../selection.ts";
import { MAX_STREAM_PERIOD } from "../tuning.ts";

export interface Wheel {
  primes: number[];
  planes: number;
  /** How many integers one column spans, and how many residues modulo that number are coprime to it. */
  period: number;
  classes: number;
  /** The share of the planes' bits that survive the primes up to SURVIVAL_LIMIT. */
  survival: number;
}

export const SURVIVAL_LIMIT = 256;

const wheelsBySelection = new WeakMap<Selection, Map<number, Wheel>>();

/** The wheels that a selection can use, by the limit on their primes. */
export function wheelsOf(selection: Selection): Map<number, Wheel> {
  let wheels = wheelsBySelection.get(selection);
  if (wheels) return wheels;
  wheels = new Map();
  wheelsBySelection.set(selection, wheels);
  const active = activePrimes(selection, SURVIVAL_LIMIT);
  const free = active.map((p) => p - classesTaken(selection.pattern, p));
  for (let limit = 2; limit <= MAX_WHEEL_PRIME; limit++) {
    const primes = active.filter((p) => p <= limit);
    if (limit > 2 && primes.at(-1) !== limit) continue;
    const survival = product(free.map((count, i) => i < primes.length ? 1 : count / active[i]));
    const period = Number(selection.modulus) * product(primes);
    const classes = period <= MAX_STREAM_PERIOD ? totient(period) : period;
    wheels.set(limit, { primes, planes: product(free.slice(0, primes.length)), period, classes, survival });
  }
  return wheels;
}

/** About the share of the selection's candidates near `top` that are solutions. */
export function solutionDensity(selection: Selection, top: number): number {
  const { primes, planes, survival } = wheelsOf(selection).get(2)!;
  const perMember = Math.min(1, Math.log(SURVIVAL_LIMIT) * 1.79 / Math.log(top + 2));
  return planes / product(primes) * survival * perMember ** selection.pattern.length;
}
