/** What `count` and `list` look for: primes, or tuples of them, in a residue class. */

import { max, min } from "../../foundation/arithmetic/integers.ts";
import { testPrime } from "../../foundation/arithmetic/primality.ts";
import { smallPrimes } from "../../foundation/arithmetic/small_primes.ts";
import {
  ALL_PRIMES,
  classesTaken,
  MAX_WHEEL_PRIME,
  obstructions,
  type Selection,
} from "../../foundation/sieve/selection.ts";
import type { Interval, TupleSpec } from "./job.ts";

export const MAX_TUPLET = 12;
/** The greatest modulus whose classes are all counted at once. */
export const MAX_CLASSES = 1e6;

/** Sieving starts here, above every prime that a wheel can have. */
export const FIRST_SIEVED: bigint = BigInt(MAX_WHEEL_PRIME + 1);

/** The admissible patterns of `length` members with the least width, in lexicographic order. */
export function densestPatterns(length: number): number[][] {
  const primes = smallPrimes(length);
  const found: number[][] = [];
  function extend(members: number[], width: number): void {
    const pattern = [...members, width];
    if (primes.some((p) => classesTaken(pattern, p) === p)) return;
    if (pattern.length === length) return void found.push(pattern);
    for (let d = members.at(-1)! + 2; d < width; d += 2) extend([...members, d], width);
  }
  for (let width = 2; found.length === 0; width += 2) extend([0], width);
  return found;
}

/** The spec that asks for every prime up to `stop`. */
export function primesUpTo(stop: bigint): TupleSpec {
  return { stop, patterns: [[0]], modulus: ALL_PRIMES.modulus, residue: ALL_PRIMES.residue };
}

/** Whether the spec asks for every prime: no tuples, and no residue class. */
export function isPlain({ patterns, modulus }: TupleSpec): boolean {
  return patterns[0].length === 1 && modulus === 1n;
}

const selectionsBySpec = new WeakMap<TupleSpec, Selection[]>();

/** A selection for each pattern. A spec always gives the same objects, by which the planner caches its wheels. */
function selectionsOf(spec: TupleSpec): Selection[] {
  if (isPlain(spec)) return [ALL_PRIMES];
  const { patterns, modulus, residue } = spec;
  if (!selectionsBySpec.has(spec)) {
    selectionsBySpec.set(spec, patterns.map((pattern) => ({ pattern, modulus, residue })));
  }
  return selectionsBySpec.get(spec)!;
}

/** The spec's selections that have any planes to sieve. */
export function sievedSelections(spec: TupleSpec): Selection[] {
  return selectionsOf(spec).filter((selection) => obstructions(selection).length === 0);
}

/**
 * Splits the first members in `slice` into the tuples that no plane holds, ascending, and the interval that is left to
 * sieve. A tuple that no plane holds has a prime of the wheel, or an obstruction, as a member.
 */
export function splitTuples(spec: TupleSpec, slice: Interval): { unsieved: bigint[][]; rest: Interval } {
  const last = min(slice.stop, spec.stop - BigInt(spec.patterns[0].at(-1)!));
  const unsieved = selectionsOf(spec).flatMap((selection) => {
    const members = selection.pattern.map(BigInt);
    const divisors = obstructions(selection);
    const firsts = divisors.length > 0 ? members.map((d) => divisors[0] - d) : smallPrimes(MAX_WHEEL_PRIME).map(BigInt);
    return firsts
      .filter((n) => n >= slice.start && n <= last && n % spec.modulus === spec.residue)
      .map((n) => members.map((d) => n + d))
      .filter((tuple) => tuple.every(testPrime));
  }).sort((a, b) => Number(a[0] - b[0]));
  const start = max(slice.start, FIRST_SIEVED);
  return { unsieved, rest: { start, stop: sievedSelections(spec).length > 0 ? last : start - 1n } };
}
