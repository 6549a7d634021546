/**
 * The planner, which chooses how to sieve one block: its wheel, which base primes stay resident in memory, which are
 * streamed past it, and whether survivors are tested in place of a whole base.
 */

import { product } from "../../arithmetic/integers.ts";
import { MAX_LISTED_PRIME, MAX_WHEEL_PRIME, widthOf } from "../selection.ts";
import {
  BIN_SHARE,
  COST,
  LOG_SEGMENT,
  MAX_CIRCLE_ORDER,
  MAX_FORCED_ORDER,
  MAX_STREAM_PERIOD,
  MAX_STRIPE,
  MIN_CIRCLE_ORDER,
  MIN_RESIDENT,
  RENTED_BYTES,
  TIGHT_BIN_SHARE,
  UNLIKE_RATIO,
} from "../tuning.ts";
import { balancedDepth, residentCost, streamCost, survivorWeight, testCost } from "./cost.ts";
import type { BlockRequest, Plan } from "./request.ts";
import { MAX_COFACTOR, maxStreamColumns, residentBytes, type Shape, streamBytes, tableLayout } from "./sizes.ts";
import { SURVIVAL_LIMIT, type Wheel, wheelsOf } from "./wheels.ts";

/** The limits that the kernels' integer formats set. */
const MAX_MEDIUM = 2 ** 29;
const MAX_RESIDENT = 2 ** 32;
const MAX_DEPTH = 2 ** 44;
const MAX_COLUMNS = 2 ** 30;
export const MAX_CANDIDATES: number = 2 ** 48;

/** The limits on the resident primes that are worth comparing, when the whole base ends at `root`. */
function residentLimits(request: BlockRequest, { columns }: Shape, root: number): number[] {
  if (request.whole) return [root];
  if (request.resident) return [Math.min(root, request.resident)];
  // For single primes in planes as long as the base, no other plan could save the time that weighing it takes.
  if (
    request.selection.pattern.length === 1 && root <= Math.min(columns, MAX_STRIPE) && !request.rest && !request.unlike
  ) {
    return [root];
  }
  const limits: number[] = [];
  const least = root < 16 * MIN_RESIDENT ? root : MIN_RESIDENT;
  for (let limit = Math.min(root, MAX_RESIDENT); limit >= least; limit = 2 ** Math.ceil(Math.log2(limit) - 1)) {
    limits.push(limit);
  }
  return limits;
}

/** The size above which resident primes go into circles, or Infinity if g_k serves them better. */
function circlesFromFor(request: BlockRequest, shape: Shape, resident: number): number {
  const length = 2 ** shape.logSegment;
  const from = request.circles ? length : MIN_CIRCLE_ORDER * length;
  const mostOrders = request.circles ? MAX_FORCED_ORDER : MAX_CIRCLE_ORDER;
  if (request.circles === false || resident <= from || resident > mostOrders * length) return Infinity;
  if (request.circles || resident > MAX_MEDIUM) return from;
  return residentCost(shape, resident, from) < residentCost(shape, resident, Infinity) ? from : Infinity;
}

/** Calls `consider` with every plan for one wheel that is worth a look. */
function planWheel(
  request: BlockRequest,
  wheel: Wheel,
  shape: Shape,
  root: number,
  consider: (plan: Plan) => void,
): void {
  const { selection } = request;
  const { logSegment } = shape;
  const weight = survivorWeight(shape, wheel.survival, SURVIVAL_LIMIT);
  const streams = shape.period <= MAX_STREAM_PERIOD &&
    shape.columns + widthOf(selection) / shape.period < maxStreamColumns(shape.period);
  const deepest = Math.min(root - 1, MAX_DEPTH);
  const balanced = Math.min(
    deepest,
    balancedDepth(shape, weight, Math.max(2, Math.min(deepest, shape.period * shape.columns * 16))),
  );

  for (const resident of residentLimits(request, shape, root)) {
    const circlesFrom = circlesFromFor(request, shape, resident);
    if (Math.min(resident, circlesFrom) > MAX_MEDIUM) continue;
    const sieving = residentCost(shape, resident, circlesFrom);
    const held = residentBytes(shape, resident, circlesFrom);

    const depths = [resident];
    if (streams && shape.top < resident * MAX_COFACTOR) {
      if (resident < root && root <= MAX_DEPTH) depths.push(root);
      if (resident < balanced) depths.push(balanced);
    }
    for (const depth of depths) {
      const tested = depth < root;
      const streamed = depth > resident;
      if (resident < root && request.rest === (tested ? "stream" : "test")) continue;
      const table = streamed || request.maxPlanes !== undefined;
      const reach = ((request.reach ?? 0) + (streamed ? widthOf(selection) : 0)) / shape.period;
      const tableBytes = table ? tableLayout(shape.planes, shape.columns, reach).bytes : 0;
      const tables = (request.tables ?? 1) * tableBytes;
      const roomy = streamed && tables + streamBytes(shape, depth, BIN_SHARE) <= request.memory;
      const binShare = roomy ? BIN_SHARE : TIGHT_BIN_SHARE;
      const bytes = tables + Math.max(held, streamed ? streamBytes(shape, depth, binShare) : 0);
      const streaming = streamed ? streamCost(shape, resident, depth, binShare) : 0;
      const testing = tested ? testCost(shape, weight, depth).all : 0;
      const cost = sieving + streaming + testing + COST.tableByte * tableBytes + COST.freshByte * bytes;
      // deno-fmt-ignore
      consider({
        wheelPrimes: wheel.primes, logSegment, resident, circlesFrom, depth, binShare, tested, table, reach,
        cost, streamShare: streaming / cost, testShare: testing / cost, bytes, tableBytes, planes: shape.planes,
      });
    }
  }
}

/**
 * Where the whole base for numbers up to `top` ends, rounded up past any error of the f64. A prime too many is
 * harmless.
 */
export function rootOf(top: number): number {
  return Math.max(2, Math.floor(Math.sqrt(top) * (1 + 2 ** -50)));
}

/**
 * What plans are compared by: their time, raised by a charge for their memory, so that of two equally quick plans the
 * smaller wins.
 */
export function priceOf(ns: number, bytes: number): number {
  return ns * (1 + bytes / RENTED_BYTES);
}

/** A plan that fits the memory beats one that does not. Of two that do not fit, the smaller is better. */
function isBetter(request: BlockRequest, plan: Plan, rival: Plan): boolean {
  if (rival.bytes > request.memory) return plan.bytes < rival.bytes;
  return plan.bytes <= request.memory && priceFor(request, plan) < priceFor(request, rival);
}

/** A plan's price, with the penalty for resembling the plan that it is to verify. */
function priceFor({ unlike }: BlockRequest, plan: Plan): number {
  const price = priceOf(plan.cost, plan.bytes);
  if (!unlike) return price;
  const kind = plan.tested ? "tested" : plan.depth > plan.resident ? "streamed" : "resident";
  return price * (product(plan.wheelPrimes) === unlike.wheel ? 1e6 : 1) * (kind === unlike.kind ? UNLIKE_RATIO : 1);
}

/**
 * The cheapest plan for so many `candidates` up to `stop` that fits the memory. If none fits, the smallest plan, whose
 * `bytes` then exceed the request's. Undefined if the kernels cannot take so many candidates at once.
 */
export function findPlan(request: BlockRequest, candidates: number, stop: number): Plan | undefined {
  if (candidates > MAX_CANDIDATES) return undefined;
  const { selection } = request;
  const top = stop + widthOf(selection);
  const root = rootOf(top);
  const logSegment = request.logSegment ?? LOG_SEGMENT;
  let best: Plan | undefined;
  const consider = (plan: Plan): void => {
    if (!best || isBetter(request, plan, best)) best = plan;
  };
  const wheels = [...wheelsOf(selection)].filter(([limit]) => limit <= (request.wheelPrime ?? MAX_WHEEL_PRIME));
  for (const [, wheel] of request.wheelPrime ? wheels.slice(-1) : wheels) {
    const size = product(wheel.primes);
    const columns = Math.ceil(candidates / size);
    if (columns > MAX_COLUMNS || wheel.planes > (request.maxPlanes ?? Infinity)) continue;
    const isListed = wheel.primes.every((p) => p <= MAX_LISTED_PRIME);
    if (!isListed && (request.maxPlanes || (size > candidates && !request.wheelPrime))) continue;
    const { planes, period, classes } = wheel;
    const shape = { selection, wheel: size, planes, columns, logSegment, period, classes, top };
    planWheel(request, wheel, shape, root, consider);
  }
  return best;
}

/** Like `findPlan`, for a block that is known to have one. */
export function planBlock(request: BlockRequest, candidates: number, stop: number): Plan {
  const plan = findPlan(request, candidates, stop);
  if (!plan) throw new Error(`Internal fault: no plan sieves ${candidates} candidates up to ${stop}`);
  return plan;
}
