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
  SHORT_BLOCK_NS,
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

/** Of two plans, either of which may be missing, the one to take. */
function better(request: BlockRequest, plan: Plan | undefined, rival: Plan | undefined): Plan | undefined {
  return plan && (!rival || isBetter(request, plan, rival)) ? plan : rival;
}

/** A way to find the best of the plans for some ordered choices, given a `guess` at its index. */
type Search = (
  request: BlockRequest,
  count: number,
  guess: number,
  planAt: (index: number) => Plan | undefined,
) => Plan | undefined;

const tryAll: Search = (request, count, _guess, planAt) => {
  let best;
  for (let index = 0; index < count; index++) best = better(request, planAt(index), best);
  return best;
};

/** Walks from the guess, in whichever direction the plans improve, until they no longer do. */
const descend: Search = (request, count, guess, planAt) => {
  const first = count > 0 ? planAt(guess) : undefined;
  let best = first;
  for (let step = 1; step >= -1 && best === first; step -= 2) {
    for (let index = guess + step; index >= 0 && index < count; index += step) {
      const next = better(request, planAt(index), best);
      if (next && next === best) break;
      best = next;
    }
  }
  return best;
};

/** The best plan that keeps exactly the primes up to `resident` in memory. */
function planResident(request: BlockRequest, wheel: Wheel, shape: Shape, resident: number): Plan | undefined {
  const { selection } = request;
  const { logSegment } = shape;
  const root = rootOf(shape.top);
  const circlesFrom = circlesFromFor(request, shape, resident);
  if (Math.min(resident, circlesFrom) > MAX_MEDIUM) return undefined;
  const sieving = residentCost(shape, resident, circlesFrom);
  const held = residentBytes(shape, resident, circlesFrom);
  const weight = survivorWeight(shape, wheel.survival, SURVIVAL_LIMIT);

  const depths = [resident];
  const canStream = resident < root && shape.period <= MAX_STREAM_PERIOD && shape.top < resident * MAX_COFACTOR &&
    shape.columns + widthOf(selection) / shape.period < maxStreamColumns(shape.period);
  if (canStream) {
    const deepest = Math.min(root - 1, MAX_DEPTH);
    const guess = Math.max(2, Math.min(deepest, shape.period * shape.columns * 16));
    const balanced = Math.min(deepest, balancedDepth(shape, weight, guess));
    if (root <= MAX_DEPTH) depths.push(root);
    if (resident < balanced) depths.push(balanced);
  }
  let best;
  for (const depth of depths) {
    const tested = depth < root;
    const streamed = depth > resident;
    if (resident < root && request.rest === (tested ? "stream" : "test")) continue;
    const table = streamed || request.maxPlanes !== undefined;
    const reach = ((request.reach ?? 0) + (streamed ? widthOf(selection) : 0)) / shape.period;
    const tableBytes = table ? tableLayout(shape.planes, shape.columns, reach).bytes : 0;
    const tables = (request.tables ?? 1) * tableBytes;
    // Threads that share a table each have bins of their own, which then get only a share of the hits.
    const ample = Math.max(TIGHT_BIN_SHARE, BIN_SHARE * Math.min(1, request.tables ?? 1) ** (2 / 3));
    const roomy = streamed && tables + streamBytes(shape, depth, ample) <= request.memory;
    const binShare = roomy ? ample : TIGHT_BIN_SHARE;
    const bytes = tables + Math.max(held, streamed ? streamBytes(shape, depth, binShare) : 0);
    const streaming = streamed ? streamCost(shape, resident, depth, binShare) : 0;
    const testing = tested ? testCost(shape, weight, depth).all : 0;
    const reading = COST.tableByte * tableBytes + (request.columnNs ?? 0) * shape.columns;
    const cost = sieving + streaming + testing + reading + COST.freshByte * bytes;
    // deno-fmt-ignore
    const plan = {
      wheelPrimes: wheel.primes, logSegment, resident, circlesFrom, depth, binShare, tested, table, reach,
      cost, streamShare: streaming / cost, testShare: testing / cost, bytes, tableBytes, planes: shape.planes,
    };
    best = better(request, plan, best);
  }
  return best;
}

/** The best plan for one wheel. Keeping the whole base needs no table, so that plan is always weighed. */
function planWheel(request: BlockRequest, wheel: Wheel, shape: Shape, search: Search): Plan | undefined {
  const [most, ...limits] = residentLimits(request, shape, rootOf(shape.top));
  // Primes that are longer than a plane are usually better streamed.
  const guess = limits.findIndex((limit) => limit <= shape.columns);
  const planAt = (index: number): Plan | undefined => planResident(request, wheel, shape, limits[index]);
  const rest = search(request, limits.length, guess < 0 ? limits.length - 1 : guess, planAt);
  return better(request, rest, planResident(request, wheel, shape, most));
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

/** Searches the wheels, and for each the limits on the resident primes. */
function searchPlans(request: BlockRequest, candidates: number, stop: number, search: Search): Plan | undefined {
  const { selection, wheelPrime, maxPlanes } = request;
  const top = stop + widthOf(selection);
  const logSegment = request.logSegment ?? LOG_SEGMENT;
  const allowed = wheelsOf(selection).filter(({ limit }) => limit <= (wheelPrime ?? MAX_WHEEL_PRIME));
  const wheels = (wheelPrime ? allowed.slice(-1) : allowed).filter(({ primes, size, planes }) => {
    if (candidates / size > MAX_COLUMNS || planes > (maxPlanes ?? Infinity)) return false;
    const isListed = (primes.at(-1) ?? 0) <= MAX_LISTED_PRIME;
    return isListed || (!maxPlanes && (size <= candidates || wheelPrime !== undefined));
  });
  const guess = Math.max(0, wheels.findLastIndex(({ size }) => candidates / size >= Math.min(rootOf(top), 2 ** 20)));
  return search(request, wheels.length, guess, (index) => {
    const { size, planes, period, classes } = wheels[index];
    const columns = Math.ceil(candidates / size);
    const shape = { selection, wheel: size, planes, columns, logSegment, period, classes, top };
    return planWheel(request, wheels[index], shape, search);
  });
}

/** Weighs every plan. */
export function findBestPlan(request: BlockRequest, candidates: number, stop: number): Plan | undefined {
  return searchPlans(request, candidates, stop, tryAll);
}

/** The last plans that were found for each request. A job asks for the same few several times. */
const recentPlans = new WeakMap<BlockRequest, Map<string, Plan | undefined>>();
const RECENT_PLANS = 32;

/**
 * A cheap plan for `candidates` candidates up to `stop` that fits the memory. If none fits, the smallest plan, whose
 * `bytes` then exceed the request's. Undefined if the kernels cannot take that many candidates at once.
 *
 * Weighing every plan takes milliseconds in code that has not run yet. So a short block takes the first plan that is
 * better than its neighbours.
 */
export function findPlan(request: BlockRequest, candidates: number, stop: number): Plan | undefined {
  if (candidates > MAX_CANDIDATES) return undefined;
  let recent = recentPlans.get(request);
  if (!recent || recent.size > RECENT_PLANS) {
    recent = new Map();
    recentPlans.set(request, recent);
  }
  const key = `${candidates} ${stop}`;
  if (recent.has(key)) return recent.get(key);
  const isUsual = request.selection.pattern.length === 1 && !request.unlike;
  const near = isUsual ? searchPlans(request, candidates, stop, descend) : undefined;
  // With a modulus the costs are more rugged, and the local search more often stops short.
  const longest = request.selection.modulus === 1n ? SHORT_BLOCK_NS : SHORT_BLOCK_NS / 20;
  const suffices = near && near.bytes <= request.memory && near.cost < longest;
  const plan = suffices ? near : findBestPlan(request, candidates, stop);
  recent.set(key, plan);
  return plan;
}

/** Like `findPlan`, for a block that is known to have one. */
export function planBlock(request: BlockRequest, candidates: number, stop: number): Plan {
  const plan = findPlan(request, candidates, stop);
  if (!plan) throw new Error(`Internal fault: no plan sieves ${candidates} candidates up to ${stop}`);
  return plan;
}
