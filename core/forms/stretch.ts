/** Stretches of values of the variable, and ways to cut them by the sizes that forms have there. */

import { integerRoot, max, min, mod } from "../arithmetic/integers.ts";
import type { Interval } from "../jobs/job.ts";
import { bitsOf, type Bounds, isBelow, type Real } from "./bounds.ts";
import type { Form, FormSpec } from "./form.ts";
import { MAX_DEPTH } from "./kernels.ts";

/** The candidates first + step·j, for each index j below `count`. */
export interface Stretch {
  first: bigint;
  step: bigint;
  count: bigint;
}

export function stretchOf({ modulus, residue }: FormSpec, { start, stop }: Interval): Stretch {
  const first = start + mod(residue - start, modulus);
  return { first, step: modulus, count: first > stop ? 0n : (stop - first) / modulus + 1n };
}

export function lastOf({ first, step, count }: Stretch): bigint {
  return first + step * (count - 1n);
}

/** The `count` candidates after the first `skipped`, or all of them. */
export function within({ first, step, count: all }: Stretch, skipped: bigint, count: bigint = all - skipped): Stretch {
  return { first: first + step * skipped, step, count };
}

/** `firstWhere` gives up after this many looks for each bit of the count, and as many more as a 64-bit count has. */
const LOOKS_PER_BIT = 4;

/**
 * The index of the first candidate, or if `descending` the last, of which something may hold. `mayHold` must be true of
 * every interval that has such a candidate. Where that is too vague, the search stops early, and is not `isSure`.
 */
export function firstWhere(
  stretch: Stretch,
  mayHold: (least: bigint, most: bigint) => boolean,
  descending: boolean = false,
): { index: bigint; isSure: boolean } | undefined {
  const open = stretch.count > 0n ? [[0n, stretch.count]] : [];
  for (let looks = LOOKS_PER_BIT * (64 + bitsOf(stretch.count)); open.length > 0; looks--) {
    const [index, count] = open.pop()!;
    const part = within(stretch, index, count);
    if (!mayHold(part.first, lastOf(part))) continue;
    if (count === 1n || looks < 0) return { index: descending ? index + count - 1n : index, isSure: count === 1n };
    const halves = [[index, count / 2n], [index + count / 2n, count - count / 2n]];
    open.push(...descending ? halves : halves.reverse());
  }
}

/** The depth to which values up to `most` must be sieved to need no test. Any beyond MAX_DEPTH is as good as another. */
export function rootOf(most: Real): bigint {
  return bitsOf(most) > 126 && most > 0 ? 2n * MAX_DEPTH : most > 0 ? integerRoot(most as bigint, 2) : 0n;
}

/** A stretch in which every form is above each prime that sieves it, so that no prime strikes itself. */
export interface Region extends Stretch {
  /** For each form: the depth at which only primes are left, and the greatest depth that strikes no prime. */
  roots: bigint[];
  safeDepths: bigint[];
}

/** The stretch as a region, or "barren" if some form is below 2 throughout, or undefined if it must be cut. */
function asRegion(forms: Form[], stretch: Stretch, depth: bigint): Region | "barren" | undefined {
  const region: Region = { ...stretch, roots: [], safeDepths: [] };
  let mustCut = false;
  for (const form of forms) {
    let bounds = form.bounds(stretch.first, lastOf(stretch));
    // With this margin, forms of about one size can all be sieved to the greatest of their roots.
    const isSafe = ([least, most]: Bounds): boolean => isBelow(max(1n, min(depth, 4n * rootOf(most))), least);
    if (!isSafe(bounds) && bounds[1] >= 2 && stretch.count === 1n) {
      const value = form.at(stretch.first) ?? 0n;
      bounds = [value, value];
    }
    if (bounds[1] < 2) return "barren";
    mustCut ||= stretch.count > 1n && !isSafe(bounds);
    const { shape } = form;
    mustCut ||= shape.kind === "exponential" && stretch.first <= shape.from && shape.from < lastOf(stretch);
    region.roots.push(rootOf(bounds[1]));
    region.safeDepths.push(isBelow(bounds[0], MAX_DEPTH) ? BigInt(bounds[0] > 0 && bounds[0]) - 1n : MAX_DEPTH);
  }
  return mustCut ? undefined : region;
}

/** Cuts a stretch into regions for the primes up to `depth`, and leaves out where a form is below 2. */
export function* regionsOf(forms: Form[], stretch: Stretch, depth: bigint): Generator<Region, void, void> {
  for (let index = 0n, count = stretch.count; index < stretch.count;) {
    const region = asRegion(forms, within(stretch, index, count), depth);
    if (!region) {
      count = (count + 3n) / 4n;
      continue;
    }
    if (region !== "barren") yield region;
    index += count;
    count = min(stretch.count - index, 4n * count * count);
  }
}
