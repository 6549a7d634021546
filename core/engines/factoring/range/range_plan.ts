/** Plans the factoring of a range: cuts it into parts that fit the memory, and picks their depth and threads. */

import { InputError } from "../../../errors.ts";
import { integerRoot } from "../../../foundation/arithmetic/integers.ts";
import { primeCountBound } from "../../../foundation/arithmetic/small_primes.ts";
import { budgetOf, threadBudget } from "../../../foundation/run/budget.ts";
import { Cutter } from "../../../foundation/run/cutter.ts";
import { quickestPlan } from "../../../foundation/run/policy.ts";
import { kernelsUpTo, type QueryPlan } from "../../../foundation/run/query_plan.ts";
import { FIRST_UNIT_NS, PIECE_BYTES } from "../../../foundation/run/tuning.ts";
import type { Assignment } from "../../../foundation/run/work.ts";
import { priceOf } from "../../../foundation/sieve/plan/plan.ts";
import { largestCircle, primesHitting, reciprocalsBetween } from "../../../foundation/sieve/plan/sizes.ts";
import { MAX_FORCED_ORDER, MAX_WAITING_BYTES, RAMP_START } from "../../../foundation/sieve/tuning.ts";
import type { SieveContext } from "../../intervals/schedule.ts";
import { partsOf } from "../../intervals/task.ts";
import { type Interval, lengthOf } from "../../jobs/job.ts";
import { PIECE } from "../layout.ts";
import type { LineFormat } from "../lines.ts";
import {
  CIRCLED_SEGMENTS,
  COST,
  LOG_RANGE_SEGMENT,
  LOG_TIGHT_SEGMENT,
  PART_OVER_BASE,
  ROOMY_BYTES,
} from "../tuning.ts";
import { BASE_SEGMENTS, RANGE, type RangePart } from "./range_sieve.ts";

/** The kernel that splits what a partial base leaves needs all its primes to be above 100. */
const LEAST_DEPTH = 128;
/** The longest part. Pairs have offsets of 32 bits. */
const MAX_PART = 2 ** 30;

function logSegmentFor(memory: number): number {
  return memory < ROOMY_BYTES ? LOG_TIGHT_SEGMENT : LOG_RANGE_SEGMENT;
}

function circlesFor({ overrides }: SieveContext): boolean | undefined {
  return overrides?.asInPaper || overrides?.circles;
}

/** The memory for a part of `length` numbers, sieved up to `depth` in segments of 2^l. */
function bytesOf(length: number, depth: number, l: number): number {
  const size = 2 ** l;
  const orders = depth / size;
  const bins = 8 * Math.min(length, size) * (0.1 + reciprocalsBetween(PIECE, depth));
  const large = depth <= size
    ? 0
    : 8.3 * primesHitting(length, size, depth) + 2 * orders ** 2 + 2 * primeCountBound(BASE_SEGMENTS * size) +
      8 * largestCircle(l);
  return 3 * 2 ** 20 + 12 * primeCountBound(Math.min(depth, size)) + bins + large;
}

/** The part from `start` on, of up to `longest` numbers, that is quickest for each number; with its time and memory. */
function planPart(
  start: bigint,
  longest: number,
  memory: number,
  circles: boolean | undefined,
): RangePart & { ns: number; bytes: number } {
  const logSegment = logSegmentFor(memory);
  const size = 2 ** logSegment;
  const plans = [];
  for (let length = Math.min(longest, MAX_PART);; length = Math.ceil(length / 2)) {
    const stop = start + BigInt(length - 1);
    const root = Math.max(LEAST_DEPTH, Number(integerRoot(stop, 2)));
    const partial = Math.max(LEAST_DEPTH, Math.min(root, size, 64 * length));
    for (const depth of root <= MAX_FORCED_ORDER * size ? [root, partial] : [partial]) {
      const bytes = bytesOf(length, depth, logSegment);
      // Where the choice of circles is forced, a partial base is the last resort.
      const splitCost = circles === undefined ? COST.split : 1e6;
      const splitting = depth < root ? splitCost : 0;
      const ns = COST.part + COST.baseNumber * depth + length * (COST.number + splitting);
      const sorts = circles ?? length >= CIRCLED_SEGMENTS * size;
      if (bytes <= memory || (depth === partial && length === 1)) {
        plans.push({ start, stop, logSegment, depth, circles: sorts, ns, bytes, rate: priceOf(ns, bytes) / length });
      }
    }
    if (plans.length > 0 && (length === 1 || plans.length > 8)) return plans.reduce((a, b) => b.rate < a.rate ? b : a);
  }
}

interface RangeSchedule {
  threads: number;
  waiting: number;
  /** The most numbers in a part. */
  longest: number;
  /** The bytes that one part may use. */
  memory: number;
  last: ReturnType<typeof planPart>;
  ns: number;
}

/** Picks the threads. A worker's lines wait in memory for their turn, which limits the length of its parts. */
export function scheduleRange({ start, stop }: Interval, format: LineFormat, context: SieveContext): RangeSchedule {
  const whole = Number(stop - start) + 1;
  const lineBytes = (format === "json" ? 160 : 12) + 2.2 * String(stop).length;
  // A part of this many numbers repays finding its base.
  const repaying = PART_OVER_BASE * Math.sqrt(Number(stop)) * COST.baseNumber / COST.number;
  function on(threads: number): RangeSchedule {
    const each = threadBudget(context, threads);
    const wanted = Math.max(MAX_WAITING_BYTES / (threads > 2 ? 2 : 4), 2 * lineBytes * repaying);
    const waiting = threads > 1 ? Math.max(1, Math.floor(Math.min(each / 3, wanted) / PIECE_BYTES)) : 0;
    const memory = each - waiting * PIECE_BYTES;
    // The lines of two parts fit, so that a worker goes on while its last part waits. Among more threads a part waits
    // longer, so up to four fit.
    const lines = waiting * PIECE_BYTES / lineBytes;
    const inTurn = Math.min(lines / 2, Math.max(lines / Math.min(threads, 4), repaying));
    const longest = Math.ceil(Math.min(whole / threads, threads > 1 ? inTurn : Infinity));
    const last = planPart(stop - BigInt(Math.min(longest, MAX_PART) - 1), longest, memory, circlesFor(context));
    return { threads, waiting, longest, memory, last, ns: last.ns * whole / lengthOf(last) / threads };
  }
  return quickestPlan(on, context);
}

/** The parts, in order. In a very long range the first are short, for a reader who may want only a few lines. */
function* cutRange(
  { start, stop }: Interval,
  { longest, memory }: RangeSchedule,
  context: SieveContext,
): Generator<RangePart, void, void> {
  const cutter = new Cutter(1, stop - start > MAX_PART ? FIRST_UNIT_NS : Infinity);
  const cost = { nsOf: (length: bigint) => FIRST_UNIT_NS * Number(length) / RAMP_START, setUpNs: 0 };
  while (start <= stop) {
    const length = cutter.cut(BigInt(Math.floor(Math.min(longest, Number(stop - start + 1n)))), cost);
    const part = planPart(start, Number(length), memory, circlesFor(context));
    yield part;
    start = part.stop + 1n;
  }
}

/** Throws if the paper's algorithm is asked for, and the memory has no room for the whole base. */
export function checkRangeMethod({ start, stop }: Interval, context: SieveContext): void {
  if (!context.overrides?.asInPaper) return;
  const root = Number(integerRoot(stop, 2));
  const length = Math.min(Number(stop - start) + 1, root / 64);
  const memory = budgetOf(context, 1);
  const l = logSegmentFor(memory);
  if (root <= MAX_FORCED_ORDER * 2 ** l && bytesOf(length, root, l) <= memory) return;
  const mebibytes = Math.ceil(Math.max(ROOMY_BYTES, bytesOf(length, root, LOG_RANGE_SEGMENT)) / 2 ** 20);
  throw new InputError(`the method circles needs ${mebibytes}M here: give that much memory, or use the method sieve`);
}

export function explainRange(interval: Interval, format: LineFormat, context: SieveContext): QueryPlan {
  const { threads, waiting, last, ns } = scheduleRange(interval, format, context);
  const { stop, logSegment, depth, circles, bytes } = last;
  const limits = {
    slots: Math.min(depth, PIECE),
    bins: circles ? Math.min(depth, 2 ** logSegment) : depth,
    circles: depth,
    "left to splitting": Number(integerRoot(stop, 2)),
  };
  const details = { l: logSegment, block: lengthOf(last) };
  return {
    method: "sieve",
    details,
    kernels: kernelsUpTo(limits),
    threads,
    seconds: ns / 1e9,
    bytes: Math.ceil(threads * (bytes + waiting * PIECE_BYTES)),
  };
}

export function assignRange(
  interval: Interval,
  format: LineFormat,
  context: SieveContext,
): Assignment<LineFormat, RangePart> {
  const schedule = scheduleRange(interval, format, context);
  const units = cutRange(interval, schedule, context);
  return { ...schedule, work: RANGE, setup: format, units, ahead: true, ...partsOf(interval) };
}
