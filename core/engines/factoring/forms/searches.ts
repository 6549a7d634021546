/** The searches for a form that a cofactor may have, each with its cost, so that the dearer ones can wait. */

import { bitLength } from "../../../foundation/arithmetic/integers.ts";
import type { LongMachine } from "../../../foundation/arithmetic/long/kernels.ts";
import { PairedRing } from "../../../foundation/arithmetic/long/paired_ring.ts";
import type { Steps } from "../../../foundation/wasm/machine.ts";
import { splitByRho } from "../curves/rho.ts";
import { squareNs } from "../curves/series.ts";
import { RHO_STEPS } from "../curves/tuning.ts";
import { seeded } from "../seeded.ts";
import { splitByFermatLiars } from "./carmichael.ts";
import { basesCost, splitByBases } from "./cyclotomic.ts";
import { splitByFermat, splitByHart } from "./fermat.ts";

export interface FormSearch {
  /** What it looks for, for a person to see. */
  name: string;
  ns: number;
  /** Returns divisors of the cofactor, among which 1 and the cofactor itself may be. */
  run(machine: LongMachine): Steps<bigint[]>;
}

/** The bases of the Cunningham project after 2 and 10, and all further ones below 100 that are no powers. */
const CUNNINGHAM_BASES = [3, 5, 6, 7, 11, 12];
const FURTHER_BASES = Array.from({ length: 89 }, (_, i) => 13 + i)
  .filter((base) => ![2, 3, 5].some((k) => Math.round(base ** (1 / k)) ** k === base));

/** The rounds of bases. A long reach finds small divisors of a long b^k − 1. */
const BASE_ROUNDS = [
  { bases: [2, 10], reach: 6 },
  { bases: CUNNINGHAM_BASES, reach: 6 },
  { bases: FURTHER_BASES, reach: 6 },
  { bases: [2, 10], reach: 100 },
  { bases: CUNNINGHAM_BASES, reach: 100 },
];

/** The ends of the rounds of Hart's multipliers. */
const HART_ROUNDS = [0, 12, 200, 3000, 50000];

/** One of Hart's steps takes a fixed time and that of this many squares. */
const HART_STEP = { ns: 1200, squares: 12 };

/** The searches for an n above 2^64, from the cheapest up. */
export function formSearches(n: bigint): FormSearch[] {
  const bits = bitLength(n);
  const square = squareNs(n);
  const searches: FormSearch[] = [
    { name: "Carmichael's form", ns: 20e3 + 1.3 * bits * square, run: (machine) => splitByFermatLiars(machine, n) },
    ...BASE_ROUNDS.map(({ bases, reach }): FormSearch => ({
      name: "divisors of b^k-1",
      ns: basesCost(bits, bases, reach) * (square + 50),
      run: (machine) => splitByBases(new PairedRing(machine, n), bases, reach),
    })),
    ...HART_ROUNDS.slice(1).map((limit, i) => ({
      name: "factors in a small ratio",
      ns: (limit - HART_ROUNDS[i]) * (HART_STEP.ns + HART_STEP.squares * square),
      run: () => splitByHart(n, HART_ROUNDS[i], limit),
    })),
  ];
  return searches.sort((a, b) => a.ns - b.ns);
}

/** What comes before any curve: Fermat's method, and before that rho, if it is wanted. */
export function quickSearch(n: bigint, withRho: boolean): FormSearch {
  function* run(machine: LongMachine): Steps<bigint[]> {
    const found = withRho ? yield* splitByRho(new PairedRing(machine, n), 1 + seeded(n, -1) % 1000) : undefined;
    return [found ?? splitByFermat(n) ?? 1n];
  }
  return { name: "rho", ns: 2 * RHO_STEPS * squareNs(n), run };
}
