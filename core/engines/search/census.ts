/** Finds the share of the candidates that the small primes leave: the start of Bateman and Horn's product. */

import { product } from "../../foundation/arithmetic/integers.ts";
import type { Stretch } from "../../foundation/arithmetic/stretch.ts";
import { MERTENS } from "../../foundation/sieve/plan/cost.ts";
import { activePrimes, classesTaken } from "../../foundation/sieve/selection.ts";
import { finishSteps } from "../../foundation/wasm/machine.ts";
import { SEARCH_MACHINES } from "./deep_sieve.ts";
import { type Form, patternOf } from "./form.ts";
import { MAX_DEPTH } from "./layout.ts";
import { sieveRegion, unsplitIn } from "./region_sieve.ts";
import { hasRoots } from "./strikers.ts";
import { CENSUS_DEPTH } from "./tuning.ts";

const SAMPLE = 210n * 24n;
/** The sample starts this many steps above 0, beyond the first powers of any usual exponential form. */
const SKIPPED_STEPS = 64n;
/** Where less than this share of the sample survives, each group of primes sieves it by itself. */
const LEAST_SHARE = 0.01;
const GROUPS = [1, 7, 47, CENSUS_DEPTH];

/** What the primes up to CENSUS_DEPTH leave of all numbers. A form without roots is taken to be like those. */
const USUAL_SURVIVAL = 0.1;

/** The survival that was last worked out. Short searches come in long series. */
let last: { pattern: readonly number[]; modulus: bigint; survival: number } | undefined;

/** The survival of a pattern in a residue class that has no obstruction. It needs no sample. */
export function patternSurvival(pattern: readonly number[], modulus: bigint): number {
  if (last?.pattern !== pattern || last.modulus !== modulus) {
    const primes = activePrimes({ modulus, residue: 0n, pattern }, CENSUS_DEPTH);
    last = { pattern, modulus, survival: product(primes.map((p) => 1 - classesTaken(pattern, p) / p)) };
  }
  return last.survival;
}

/** About the share of such a class's candidates of `bits` bits that are solutions. */
export function densityOf(pattern: readonly number[], modulus: bigint, bits: number): number {
  const weight = patternSurvival(pattern, modulus) * Math.log(CENSUS_DEPTH) ** pattern.length;
  return weight / (MERTENS * Math.LN2 * bits) ** pattern.length;
}

/** A search `skipsAlgebraic` values, which an identity splits. */
export function survivalOf(forms: Form[], { first, step }: Stretch, skipsAlgebraic: boolean = false): number {
  const pattern = patternOf(forms);
  if (pattern) return patternSurvival(pattern, step);
  const sample = { first: first % step + SKIPPED_STEPS * step, step, count: SAMPLE };
  const rooted = forms.filter((form) => hasRoots(form, sample));
  const depths = rooted.map(() => MAX_DEPTH);
  const region = { ...sample, roots: depths, safeDepths: depths };
  const known = skipsAlgebraic ? finishSteps(unsplitIn(rooted, sample)) : undefined;
  function shareAfter(above: number, depth: number): number {
    const request = { region, known, above: BigInt(above), depth: BigInt(depth), memory: Infinity, counts: true };
    const left = finishSteps(SEARCH_MACHINES.lend((machine) => sieveRegion(machine, rooted, request)));
    return Math.max(0.5, typeof left === "number" ? left : left.length) / Number(SAMPLE);
  }
  let share = shareAfter(0, CENSUS_DEPTH);
  // Primes strike a polynomial independently. They do not so strike an exponential form, which a few may cover.
  if (share < LEAST_SHARE && rooted.every(({ terms }) => terms)) {
    const whole = shareAfter(0, 1);
    share = GROUPS.slice(1).reduce((all, depth, i) => all * shareAfter(GROUPS[i], depth) / whole, whole);
  }
  const isUsual = ({ shape }: Form): boolean => shape.kind !== "factorial" && shape.kind !== "primorial";
  const usual = forms.filter((form) => !rooted.includes(form) && isUsual(form)).length;
  return share * USUAL_SURVIVAL ** usual;
}
