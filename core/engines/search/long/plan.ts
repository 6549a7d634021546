/**
 * Plans the sieve of a block of long numbers. No sieve reaches their square root, so all survivors are tested, and the
 * only question is how deep to go first. A prime p removes 1 / p of the survivors for each member of the pattern, so it
 * pays while p is below the time of all the tests over the time that one prime costs.
 *
 * There are two stages, and a plan may have either or both. The wheel sieve is that of short numbers, with resident
 * primes only. The deep sieve streams further primes past a table with a bit for every candidate.
 */

import { product } from "../../../foundation/arithmetic/integers.ts";
import { LUCAS_OVER_STRONG, strongTestNs } from "../../../foundation/arithmetic/long/baillie_psw.ts";
import type { ProductPath } from "../../../foundation/arithmetic/long/kernels.ts";
import { primeCountBound } from "../../../foundation/arithmetic/small_primes.ts";
import { CHUNK_BITS } from "../../../sieve/layout.ts";
import { MERTENS } from "../../../sieve/plan/cost.ts";
import { findPlan } from "../../../sieve/plan/plan.ts";
import type { Plan } from "../../../sieve/plan/request.ts";
import { reciprocalsBetween } from "../../../sieve/plan/sizes.ts";
import { activePrimes, classesTaken, type Selection } from "../../../sieve/selection.ts";
import {
  KEPT_PRIMES,
  LONG_COST,
  MAX_DEPTH,
  MAX_TABLE_BITS,
  MIN_DEPTH,
  WHEEL_DEPTHS,
  WHEEL_WORTH_NS,
  WHEEL_WORTH_SHARE,
} from "./tuning.ts";

/** What is to be sieved, and with what. */
export interface LongRequest {
  selection: Selection;
  /** The size of the numbers. */
  bits: number;
  /** The bytes that the block may use. */
  memory: number;
  /** How many selections like this one have their survivors held at once. */
  selections: number;
  /** The share of the survivors that is expected to be tested. */
  tested: number;
  /** The way to multiply, if not the quickest. */
  path?: ProductPath;
  /** Forces the stages and the depth, for tests and for verifying another plan. */
  forced?: { wheelDepth?: number; depth?: number };
  logSegment?: number;
}

export interface LongPlan {
  /** The plan of the wheel sieve, if there is one. */
  wheel?: Plan;
  /** The largest prime of either stage. */
  depth: number;
  /** The expected survivors, time, and share of that time that is the sieve's. */
  survivors: number;
  ns: number;
  sieveShare: number;
  bytes: number;
}

/** What a survivor takes: an f64 in the machine, and another in an array that grows by halves. */
const SURVIVOR_BYTES = 28;

/** The kept primes, the sieve that finds the others, and the registers. */
const FIXED_BYTES = 3 * 2 ** 20;

const weights = new WeakMap<Selection, number>();

/** The share of the selection's candidates that survive the primes up to e^`logDepth`. */
function survivingShare(selection: Selection, logDepth: number): number {
  const { pattern } = selection;
  if (!weights.has(selection)) {
    const free = activePrimes(selection, MIN_DEPTH).map((p) => 1 - classesTaken(pattern, p) / p);
    weights.set(selection, product(free) * Math.log(MIN_DEPTH) ** pattern.length);
  }
  return weights.get(selection)! / logDepth ** pattern.length;
}

/** About the share of the selection's candidates of `bits` bits that are solutions. */
export function densityOf(selection: Selection, bits: number): number {
  return survivingShare(selection, MERTENS * Math.LN2 * bits);
}

/** The time of the tests that a survivor of the primes up to `depth` gets. */
function survivorNs({ selection: { pattern: { length: members } }, bits, path }: LongRequest, depth: number): number {
  const prime = Math.min(0.99, Math.log(depth) / (MERTENS * Math.LN2 * bits));
  const strongTests = (1 - prime ** members) / (1 - prime);
  return strongTestNs(bits, path) * (strongTests + prime ** members * members * LUCAS_OVER_STRONG);
}

/** The time that one more prime near `depth` costs the deep sieve, without its hits. */
function primeNs({ selection: { modulus, pattern }, bits }: LongRequest, depth: number): number {
  const inverse = modulus > 1n
    ? LONG_COST.inverse + LONG_COST.inverseBit * Math.min(32, Math.log2(Number(modulus)))
    : 0;
  const finding = depth > KEPT_PRIMES ? LONG_COST.foundPrime : LONG_COST.keptPrime;
  return finding + LONG_COST.chunk * bits / CHUNK_BITS + inverse + pattern.length;
}

function hitNs(candidates: number): number {
  return candidates > 2 ** 23 ? LONG_COST.farHit : LONG_COST.hit;
}

/** The depth at which one more prime costs as much as the tests that it saves. */
function balancedDepthOf(request: LongRequest, candidates: number): number {
  const { selection, tested, bits, path } = request;
  let depth = KEPT_PRIMES;
  for (let round = 0; round < 3; round++) {
    const saved = survivingShare(selection, Math.log(depth)) * tested * strongTestNs(bits, path) - hitNs(candidates);
    const balanced = saved * candidates * selection.pattern.length / primeNs(request, depth);
    depth = Math.max(MIN_DEPTH, Math.min(MAX_DEPTH, Math.floor(balanced)));
  }
  return depth > KEPT_PRIMES && depth < 4 * KEPT_PRIMES ? KEPT_PRIMES : depth;
}

/** The plan with these stages. */
function planWith(request: LongRequest, candidates: number, wheel: Plan | undefined, depth: number): LongPlan {
  const { selection, bits, tested } = request;
  const from = wheel?.resident ?? 1.3;
  const survivorsOf = (depth: number): number => candidates * survivingShare(selection, Math.log(depth));
  const listed = survivorsOf(wheel?.resident ?? depth);
  let sieving = LONG_COST.part;
  let bytes = FIXED_BYTES + SURVIVOR_BYTES * (1.1 * listed + 1000) + 8 * (request.selections - 1) * survivorsOf(depth);
  if (wheel) {
    sieving += wheel.cost + LONG_COST.collected * listed + primeCountBound(from) * LONG_COST.chunk * bits / CHUNK_BITS;
    bytes += wheel.bytes;
  }
  if (depth > from) {
    sieving += (primeCountBound(depth) - (wheel ? primeCountBound(from) : 0)) * primeNs(request, depth) +
      candidates * selection.pattern.length * reciprocalsBetween(from, depth) * hitNs(candidates) +
      (depth > KEPT_PRIMES ? LONG_COST.base : 0);
    bytes += candidates > MAX_TABLE_BITS ? Infinity : candidates / 8;
  }
  const survivors = survivorsOf(depth);
  const ns = sieving + survivors * tested * survivorNs(request, depth);
  return { wheel, depth, survivors, ns, sieveShare: sieving / ns, bytes };
}

/**
 * The wheel sieve's plan for the primes up to `depth`, which are the whole base of a block that ends at their square.
 */
function planWheelSieve(
  { selection, memory, logSegment }: LongRequest,
  candidates: number,
  depth: number,
): Plan | undefined {
  return findPlan({ selection, memory: memory / 2, logSegment, whole: true, circles: false }, candidates, depth ** 2);
}

/** The quickest plan of the deep sieve alone. It may not fit the memory. */
export function planDeepSieve(request: LongRequest, candidates: number): LongPlan {
  return planWith(request, candidates, undefined, request.forced?.depth ?? balancedDepthOf(request, candidates));
}

/** The quickest plan for `candidates` candidates that fits the memory, or undefined if none does. */
export function planLongBlock(request: LongRequest, candidates: number): LongPlan | undefined {
  const { memory, forced } = request;
  const alone = planDeepSieve(request, candidates);
  const plans = forced?.wheelDepth ? [] : [alone];
  const smallHits = 2 * candidates * request.selection.pattern.length * hitNs(candidates);
  const mayPay = alone.bytes > memory || smallHits > Math.max(WHEEL_WORTH_NS, WHEEL_WORTH_SHARE * alone.ns);
  for (const wheelDepth of forced?.wheelDepth ? [forced.wheelDepth] : mayPay ? WHEEL_DEPTHS : []) {
    const wheel = planWheelSieve(request, candidates, wheelDepth);
    if (!wheel) break;
    if (alone.depth > wheel.resident) plans.push(planWith(request, candidates, wheel, alone.depth));
    if (!forced?.depth || forced.depth <= wheel.resident) {
      plans.push(planWith(request, candidates, wheel, wheel.resident));
    }
  }
  return plans.filter(({ bytes }) => bytes <= memory).sort((a, b) => a.ns - b.ns)[0];
}
