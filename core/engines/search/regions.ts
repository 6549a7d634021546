/** Searches a stretch of the variable, and cuts it into regions, by the sizes that forms have there. */

import { bitLength, integerRoot, max, min } from "../../foundation/arithmetic/integers.ts";
import { ahead, lastOf, type Stretch, within } from "../../foundation/arithmetic/stretch.ts";
import { finishSteps, type Steps } from "../../foundation/wasm/machine.ts";
import { bitsOf, type Bounds, isBelow, type Real } from "./bounds.ts";
import type { Form } from "./form.ts";
import { MAX_DEPTH } from "./layout.ts";

/** Is true of every interval of the variable that has a candidate of which something holds, and perhaps of others. */
export type MayHold = (least: bigint, most: bigint) => boolean;

/** `seekFirst` gives up after this many looks, and two more for each halving that has led to where it is. */
const SPARE_LOOKS = 512;
/** A stretch whose last value has this many more bits than its first is cut where half of those are passed. */
const WIDE_BITS = 64;

/**
 * How many candidates the lower half of a stretch has. Bounds over many orders of size are vague, so those go first.
 */
function lowerHalfOf(stretch: Stretch): bigint {
  const low = bitLength(stretch.first + stretch.step);
  const high = bitLength(lastOf(stretch));
  return high - low > WIDE_BITS ? (1n << BigInt(low + high >> 1)) / stretch.step : stretch.count / 2n;
}

/**
 * The index of the first candidate, or if `descending` the last, of which something may hold. Where `mayHold` is too
 * vague, the search stops early, and is not `isSure`.
 */
export function* seekFirst(
  stretch: Stretch,
  mayHold: MayHold,
  descending: boolean = false,
): Steps<{ index: bigint; isSure: boolean } | undefined> {
  if (stretch.count === 0n) return undefined;
  const nearest = descending ? lastOf(stretch) : stretch.first;
  if (mayHold(nearest, nearest)) return { index: descending ? stretch.count - 1n : 0n, isSure: true };
  const open = [[0n, stretch.count]];
  for (let looks = 0; open.length > 0; looks++) {
    yield 0;
    const [index, count] = open.pop()!;
    const part = within(stretch, index, count);
    if (!mayHold(part.first, lastOf(part))) continue;
    const hasGivenUp = looks > SPARE_LOOKS + 2 * (bitsOf(lastOf(part) + 1n) - bitsOf(count));
    if (count === 1n || hasGivenUp) return { index: descending ? index + count - 1n : index, isSure: count === 1n };
    const lower = lowerHalfOf(part);
    const halves = [[index, lower], [index + lower, count - lower]];
    open.push(...descending ? halves : halves.reverse());
  }
}

/** Like `seekFirst` with no pause, for a stretch of at most 2^128 candidates, which takes some hundred looks. */
export function firstWhere(...args: Parameters<typeof seekFirst>): { index: bigint; isSure: boolean } | undefined {
  return finishSteps(seekFirst(...args));
}

/**
 * The depth to which values up to `most` must be sieved to need no test. Any beyond MAX_DEPTH is as good as another.
 */
export function rootOf(most: Real): bigint {
  if (most <= 0) return 0n;
  return bitsOf(most) > 126 ? 2n * MAX_DEPTH : integerRoot(most as bigint, 2);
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
    const least = bounds[0] > 0 ? bounds[0] : 0n;
    region.safeDepths.push(isBelow(least, MAX_DEPTH) ? BigInt(least) - 1n : MAX_DEPTH);
  }
  return mustCut ? undefined : region;
}

/**
 * Cuts a stretch into regions for the primes up to `depth`, and leaves out where a form is below 2. That may take long,
 * so it yields undefined for each look that gives no region, as a chance to pause.
 */
export function* regionsOf(
  forms: Form[],
  stretch: Stretch,
  depth: bigint,
  descending: boolean = false,
): Generator<Region | undefined, void, void> {
  for (let passed = 0n, count = stretch.count; passed < stretch.count;) {
    const region = asRegion(forms, ahead(stretch, passed, count, descending), depth);
    yield region === "barren" ? undefined : region;
    if (!region) {
      count = (count + 3n) / 4n;
      continue;
    }
    passed += count;
    count = min(stretch.count - passed, 4n * count * count);
  }
}
