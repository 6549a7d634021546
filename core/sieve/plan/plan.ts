/** Chooses how to sieve one block: its wheel, which primes stay resident, and how deep the base goes. */

import { product } from "../../arithmetic/integers.ts";
import { totient } from "../../arithmetic/small_primes.ts";
import {
  activePrimes,
  classesTaken,
  MAX_LISTED_PRIME,
  MAX_WHEEL_PRIME,
  type Selection,
  widthOf,
} from "../selection.ts";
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
import { MAX_COFACTOR, maxStreamColumns, residentBytes, type Shape, streamBytes, tableLayout } from "./sizes.ts";

/** What becomes of the largest base primes. */
export type PlanKind = "resident" | "streamed" | "tested";

/** Choices that are taken away from the planner: by `--log-segment`, by tests, and by the benchmark's ablations. */
export interface Overrides {
  logSegment?: number;
  /** The wheel is the primes up to this. */
  wheelPrime?: number;
  /** True puts every resident prime above 2^l in circles, as the paper does. False leaves them all to g_0. */
  circles?: boolean;
  /** Keeps the primes up to this resident, and no others. At least MAX_WHEEL_PRIME. */
  resident?: number;
  /** What to do about the base primes above the resident ones, if there are any. */
  rest?: "stream" | "test";
  /** For a second opinion: never this wheel if there is another, and not this kind of plan unless it is far quicker. */
  unlike?: { wheel: number; kind: PlanKind };
  /** The whole base must be resident. */
  whole?: boolean;
}

/** What a job asks of its blocks. */
export interface Needs extends Overrides {
  selection: Selection;
  /** The bytes that a block may use. */
  memory: number;
  /** So many tables like this block's are held together, if not one. They are sieved one at a time. */
  tables?: number;
  /** The job reads the block as a table, of at most this many planes. */
  maxPlanes?: number;
  /** The job reads this many numbers outside the table's planes. */
  reach?: number;
}

export interface Plan {
  wheelPrimes: number[];
  logSegment: number;
  /** The primes up to this sieve segment by segment, those above `circlesFrom` in circles. */
  resident: number;
  circlesFrom: number;
  /** The primes above the resident ones and up to this are streamed. */
  depth: number;
  /** The size of a plane's bin of streamed hits over that of the plane. */
  binShare: number;
  /** The base is partial, so survivors are tested. */
  tested: boolean;
  /** The block is held as a table, with room for marks and reads `reach` columns outside its planes. */
  table: boolean;
  reach: number;
  /** Estimates: the time in ns, the shares of it after the resident primes, and an upper bound on memory. */
  cost: number;
  streamShare: number;
  testShare: number;
  bytes: number;
  /** The table's part of that memory, and its number of planes. */
  tableBytes: number;
  planes: number;
}

/** Limits of the kernels' integer formats. */
const MAX_MEDIUM = 2 ** 29;
const MAX_RESIDENT = 2 ** 32;
const MAX_DEPTH = 2 ** 44;
const MAX_COLUMNS = 2 ** 30;
export const MAX_UNITS: number = 2 ** 48;

interface Wheel {
  primes: number[];
  planes: number;
  period: number;
  classes: number;
  /** The share of its planes' bits that survive the primes up to SURVIVAL_LIMIT. */
  survival: number;
}

const SURVIVAL_LIMIT = 256;
const wheelsBySelection = new WeakMap<Selection, Map<number, Wheel>>();

/** The wheels that a selection can use, by the limit on their primes. */
function wheelsOf(selection: Selection): Map<number, Wheel> {
  let wheels = wheelsBySelection.get(selection);
  if (wheels) return wheels;
  wheelsBySelection.set(selection, wheels = new Map());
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

function residentLimits(needs: Needs, { columns }: Shape, root: number): number[] {
  if (needs.whole) return [root];
  if (needs.resident) return [Math.min(root, needs.resident)];
  // Single primes in planes as long as the base have no other plan worth the time that it takes to weigh it.
  if (needs.selection.pattern.length === 1 && root <= Math.min(columns, MAX_STRIPE) && !needs.rest && !needs.unlike) {
    return [root];
  }
  const limits: number[] = [];
  const least = root < 16 * MIN_RESIDENT ? root : MIN_RESIDENT;
  for (let limit = Math.min(root, MAX_RESIDENT); limit >= least; limit = 2 ** Math.ceil(Math.log2(limit) - 1)) {
    limits.push(limit);
  }
  return limits;
}

function circlesFromFor(needs: Needs, shape: Shape, resident: number): number {
  const length = 2 ** shape.logSegment;
  const from = needs.circles ? length : MIN_CIRCLE_ORDER * length;
  if (
    needs.circles === false || resident <= from ||
    resident > (needs.circles ? MAX_FORCED_ORDER : MAX_CIRCLE_ORDER) * length
  ) return Infinity;
  return needs.circles || resident > MAX_MEDIUM ||
      residentCost(shape, resident, from) < residentCost(shape, resident, Infinity)
    ? from
    : Infinity;
}

/** Offers `consider` every plan worth a look for one wheel. */
function planWheel(needs: Needs, wheel: Wheel, shape: Shape, root: number, consider: (plan: Plan) => void): void {
  const { selection } = needs;
  const { logSegment } = shape;
  const weight = survivorWeight(shape, wheel.survival, SURVIVAL_LIMIT);
  const streams = shape.period <= MAX_STREAM_PERIOD &&
    shape.columns + widthOf(selection) / shape.period < maxStreamColumns(shape.period);
  const deepest = Math.min(root - 1, MAX_DEPTH);
  const balanced = Math.min(
    deepest,
    balancedDepth(shape, weight, Math.max(2, Math.min(deepest, shape.period * shape.columns * 16))),
  );

  for (const resident of residentLimits(needs, shape, root)) {
    const circlesFrom = circlesFromFor(needs, shape, resident);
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
      if (resident < root && needs.rest === (tested ? "stream" : "test")) continue;
      const table = streamed || needs.maxPlanes !== undefined;
      const reach = ((needs.reach ?? 0) + (streamed ? widthOf(selection) : 0)) / shape.period;
      const tableBytes = table ? tableLayout(shape.planes, shape.columns, reach).bytes : 0;
      const tables = (needs.tables ?? 1) * tableBytes;
      const roomy = streamed && tables + streamBytes(shape, depth, BIN_SHARE) <= needs.memory;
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

/** The limit of the whole base, rounded up past any error of the f64. A prime too many does no harm. */
export function rootOf(top: number): number {
  return Math.max(2, Math.floor(Math.sqrt(top) * (1 + 2 ** -50)));
}

/** What plans are compared by: their time, with a rent for their memory, so that of two alike the smaller wins. */
export function priceOf(ns: number, bytes: number): number {
  return ns * (1 + bytes / RENTED_BYTES);
}

function priceFor({ unlike }: Needs, plan: Plan): number {
  const price = priceOf(plan.cost, plan.bytes);
  if (!unlike) return price;
  const kind = plan.tested ? "tested" : plan.depth > plan.resident ? "streamed" : "resident";
  return price * (product(plan.wheelPrimes) === unlike.wheel ? 1e6 : 1) * (kind === unlike.kind ? UNLIKE_RATIO : 1);
}

/**
 * The cheapest plan within the memory for `units` candidates up to `stop`. If there is none, the smallest plan,
 * whose `bytes` show it; and undefined if the kernels cannot take so many at once.
 */
export function findPlan(needs: Needs, units: number, stop: number): Plan | undefined {
  if (units > MAX_UNITS) return undefined;
  const { selection } = needs;
  const top = stop + widthOf(selection);
  const root = rootOf(top);
  const logSegment = needs.logSegment ?? LOG_SEGMENT;
  let best: Plan | undefined;
  const consider = (plan: Plan): void => {
    const fits = plan.bytes <= needs.memory;
    if (
      !best ||
      (best.bytes <= needs.memory ? fits && priceFor(needs, plan) < priceFor(needs, best) : plan.bytes < best.bytes)
    ) best = plan;
  };
  const wheels = [...wheelsOf(selection)].filter(([limit]) => limit <= (needs.wheelPrime ?? MAX_WHEEL_PRIME));
  for (const [, wheel] of needs.wheelPrime ? wheels.slice(-1) : wheels) {
    const size = product(wheel.primes);
    const columns = Math.ceil(units / size);
    if (columns > MAX_COLUMNS || wheel.planes > (needs.maxPlanes ?? Infinity)) continue;
    const isListed = wheel.primes.every((p) => p <= MAX_LISTED_PRIME);
    if (!isListed && (needs.maxPlanes || (size > units && !needs.wheelPrime))) continue;
    const { planes, period, classes } = wheel;
    const shape = { selection, wheel: size, planes, columns, logSegment, period, classes, top };
    planWheel(needs, wheel, shape, root, consider);
  }
  return best;
}

export function planBlock(needs: Needs, units: number, stop: number): Plan {
  const plan = findPlan(needs, units, stop);
  if (!plan) throw new Error(`Internal fault: no plan sieves ${units} candidates up to ${stop}`);
  return plan;
}
