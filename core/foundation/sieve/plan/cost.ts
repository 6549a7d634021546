/** The planner's cost model: how many nanoseconds each stage of sieving a block would take. */

import { HEADROOM_BITS, LIMB_BITS, MIN_LIMBS } from "../../arithmetic/layout.ts";
import { BIN_SHARE, COST, LOG_SEGMENT, MAX_TABLED_WHEEL, SINGLE_HIT_RATIO, STRIPE_TIERS } from "../tuning.ts";
import {
  isClassed,
  maskLimit,
  packingOf,
  primesBetween,
  primesHitting,
  reciprocalsBetween,
  segmentLength,
  type Shape,
  stripeLimit,
} from "./sizes.ts";

/**
 * The time to sieve all planes with the primes up to `resident`, set-up included. Those above `circlesFrom` use
 * circles.
 */
export function residentCost(shape: Shape, resident: number, circlesFrom: number): number {
  const circles = circlesFrom < resident;
  const { selection, planes, columns } = shape;
  const members = selection.pattern.length;
  const length = segmentLength(columns, shape.logSegment, circles);
  const segments = Math.ceil(columns / length);
  // The largest prime that each kernel takes.
  const masked = Math.min(resident, maskLimit(selection));
  const striped = Math.max(masked, Math.min(resident, stripeLimit(length)));
  const pieced = Math.max(masked, Math.min(striped, STRIPE_TIERS[1].above));
  const strided = Math.max(striped, Math.min(resident, circlesFrom));

  const hits = COST.blockStripeHit * reciprocalsBetween(masked, pieced) +
    COST.stripeHit * reciprocalsBetween(pieced, striped) +
    COST.strideHit * reciprocalsBetween(striped, strided) +
    COST.circleHit * reciprocalsBetween(strided, resident);
  const visits = COST.stripeVisit * primesBetween(masked, striped) + COST.strideVisit * primesBetween(striped, strided);
  const medium = primesBetween(masked, strided);
  const large = primesBetween(strided, resident);
  const classed = isClassed(shape);
  const orders = circles ? resident / length : 0;
  const hitting = primesHitting(columns, strided, resident);
  // A plane looks at the primes that hit it, and at one key more of each run.
  const byClass = COST.pairByClass * Math.min(large, hitting + large / shape.wheel) +
    COST.runVisit * (circles ? packingOf(classed, shape.wheel, shape.logSegment, resident).runs : 0);
  const halvings = Math.log2(Math.max(2, Math.min(segments, orders)));
  const placing = COST.placePair * medium + (classed ? byClass : COST.pairsByInverse * large) +
    COST.partPair * halvings * hitting + COST.orderCalls * orders;
  const masks = primesBetween(2, masked);
  const perColumn = COST.maskBit * masks + members * hits;
  const perSegment = (strided > masked ? COST.segment : COST.maskedSegment) + COST.maskVisit * masks +
    members * visits + COST.circleVisit * orders;
  const plane = columns * perColumn + members * placing + orders ** 2 + segments * perSegment;
  const tabled = selection.modulus === 1n && shape.wheel <= MAX_TABLED_WHEEL;
  const setUp = medium * (COST.residentPrime + members * COST.residentPair + (tabled ? 0 : COST.modulusInverse)) +
    large * (COST.largePrime + (classed ? 0 : COST.modulusInverse));
  return COST.block + COST.wheelResidue * Math.min(shape.wheel, MAX_TABLED_WHEEL) + planes * plane + setUp;
}

/** The time to mark the hits of streamed primes, for each unit of the sum of their reciprocals. */
function streamedHitsCost(shape: Shape, binShare: number): number {
  const doublings = Math.max(0, Math.log2(shape.columns) - LOG_SEGMENT + 1);
  const mark = COST.markHit + COST.planeFetch / binShare + COST.markHitGrowth * doublings ** 2;
  return shape.columns * (shape.classes * COST.runnerHit + shape.planes * shape.selection.pattern.length * mark);
}

/** The time to stream the primes above `resident`, up to `depth`. */
export function streamCost(shape: Shape, resident: number, depth: number, binShare: number): number {
  const { classes, columns } = shape;
  const running = Math.max(resident, Math.min(depth, SINGLE_HIT_RATIO * shape.period * columns));
  const primes = COST.streamedPrime * primesBetween(resident, running) +
    COST.singleHitPrime * primesBetween(running, depth);
  const turns = classes * (2 + columns / resident);
  const base = depth * classes / shape.period * COST.baseBit + classes * (COST.segment * 4 + Math.sqrt(depth));
  return COST.block + base + turns * classes * COST.runnerStep + primes +
    streamedHitsCost(shape, binShare) * reciprocalsBetween(resident, depth);
}

/** e^−γ: by Mertens' theorem, sieving up to x leaves this over ln x of all numbers. */
export const MERTENS = 0.5615;

/**
 * For a number near `top`: the time of the strong test that rejects a composite, and of the further tests of a prime.
 */
export function testRates(top: number): { reject: number; accept: number } {
  const bits = Math.log2(top + 2);
  const limbs = Math.max(MIN_LIMBS, Math.ceil((bits + HEADROOM_BITS) / LIMB_BITS));
  const reject = (bits + 16) * (COST.product + COST.limbProduct * limbs ** 2);
  return { reject, accept: reject * (bits > 64 && bits < 81.5 ? 17 : 2) };
}

/**
 * The time to test what survives the primes up to `depth`, given that sieving up to x leaves about `weight` / (ln
 * x)^members candidates. `rejects` is the part of that time which a deeper sieve would reduce.
 */
export function testCost(shape: Shape, weight: number, depth: number): { all: number; rejects: number } {
  const members = shape.selection.pattern.length;
  const { reject, accept } = testRates(shape.top);
  const survivors = weight / Math.log(depth) ** members;
  const prime = Math.min(0.99, Math.log(depth) / (MERTENS * Math.log(shape.top + 2)));
  const tried = survivors * (1 - prime ** members) / (1 - prime);
  const all = tried * reject + survivors * prime ** members * members * accept +
    shape.planes * shape.columns * COST.testedBit;
  return { all, rejects: survivors * reject };
}

/** The depth at which one more streamed prime costs as much as the tests that it saves. `near` is a first guess. */
export function balancedDepth(shape: Shape, weight: number, near: number): number {
  const saved = testCost(shape, weight, near).rejects * shape.selection.pattern.length;
  const perPrime = COST.streamedPrime + COST.baseBit * Math.log(near) * shape.classes / shape.period;
  return Math.floor((saved - streamedHitsCost(shape, BIN_SHARE)) / perPrime);
}

/** The weight for `testCost`, given the share of the table's bits that survive the primes up to `limit`. */
export function survivorWeight(shape: Shape, share: number, limit: number): number {
  return shape.planes * shape.columns * share * Math.log(limit) ** shape.selection.pattern.length;
}
