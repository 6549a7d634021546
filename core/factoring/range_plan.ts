/** Cuts a range into parts that fit the memory, chooses how deep each is sieved and by how many threads, and runs them. */

import { integerRoot } from "../arithmetic/integers.ts";
import { primeCountBound } from "../arithmetic/small_primes.ts";
import { InputError } from "../errors.ts";
import { Progress } from "../intervals/progress.ts";
import type { Interval } from "../jobs/job.ts";
import { budgetOf, hostResources, mostThreads, type RunSettings, workerBytes } from "../run/budget.ts";
import { type Explanation, kernelsUpTo } from "../run/explanation.ts";
import { onlyCounts } from "../run/method_names.ts";
import { runWork } from "../run/run_work.ts";
import { PIECE_BYTES, WORKER_START_NS } from "../run/tuning.ts";
import { priceOf } from "../sieve/plan/plan.ts";
import { largestCircle, primesHitting, reciprocalsBetween } from "../sieve/plan/sizes.ts";
import { MAX_FORCED_ORDER, MAX_WAITING_BYTES, RAMP_FACTOR, RAMP_START } from "../sieve/tuning.ts";
import { MAX_MACHINE_BYTES } from "../wasm/machine.ts";
import { PIECE } from "./layout.ts";
import type { LineFormat } from "./lines.ts";
import { BASE_SEGMENTS, RANGE, type RangePart } from "./range.ts";
import { CIRCLED_SEGMENTS, COST, LOG_RANGE_SEGMENT, LOG_TIGHT_SEGMENT, PART_OVER_BASE, ROOMY_BYTES } from "./tuning.ts";

export interface RangeSettings extends RunSettings {
  /** Takes the choice of circles away from the planner, and with it that of a partial base where the whole fits. */
  circles?: boolean;
}

/** Every prime that a partial base leaves must be above 100. */
const LEAST_DEPTH = 128;
/** Pairs have offsets of 32 bits, and circles should not outgrow their buckets' room. */
const MAX_PART = 2 ** 30;

function logSegmentFor(memory: number): number {
  return memory < ROOMY_BYTES ? LOG_TIGHT_SEGMENT : LOG_RANGE_SEGMENT;
}

function circlesFor({ circles, method }: RangeSettings): boolean | undefined {
  return method === "circles" || circles;
}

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

/** The quickest part from `start` on, of up to `longest` numbers, and its time. */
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
      const splitting = depth < root ? circles === undefined ? COST.split : 1e6 : 0;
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
  /** The most numbers in a part, and the bytes for one. */
  longest: number;
  memory: number;
  ns: number;
}

/** A worker's lines wait for their turn, so its parts can be only as long as its share of the memory holds. */
function scheduleRange({ start, stop }: Interval, format: LineFormat, settings: RangeSettings): RangeSchedule {
  const resources = hostResources();
  const whole = Number(stop - start) + 1;
  const lineBytes = (format === "json" ? 160 : 12) + 2.2 * String(stop).length;
  function on(threads: number): RangeSchedule {
    const each = Math.min(MAX_MACHINE_BYTES, (budgetOf(settings, resources, threads) - workerBytes(threads)) / threads);
    const wanted = Math.max(
      MAX_WAITING_BYTES / 4,
      lineBytes * PART_OVER_BASE * Math.sqrt(Number(stop)) * COST.baseNumber / COST.number,
    );
    const waiting = threads > 1 ? Math.max(1, Math.floor(Math.min(each / 3, wanted) / PIECE_BYTES)) : 0;
    const memory = each - waiting * PIECE_BYTES;
    const longest = Math.ceil(Math.min(whole / threads, threads > 1 ? waiting * PIECE_BYTES / lineBytes : Infinity));
    const part = planPart(stop - BigInt(Math.min(longest, MAX_PART) - 1), longest, memory, circlesFor(settings));
    const ns = part.ns * whole / (Number(part.stop - part.start) + 1) / threads +
      (threads > 1 ? 2 * WORKER_START_NS : 0);
    return { threads, waiting, longest, memory, ns };
  }
  const [alone, most] = [on(1), on(mostThreads(settings, resources))];
  return settings.awaitWorkers || most.ns < alone.ns ? most : alone;
}

/** The first parts are short, for a reader who may want only a few lines of a range that would never end. */
function* cutRange(
  { start, stop }: Interval,
  { longest, memory }: RangeSchedule,
  settings: RangeSettings,
): Generator<RangePart, void, void> {
  for (let cap = stop - start > MAX_PART ? RAMP_START : Infinity; start <= stop; cap *= RAMP_FACTOR) {
    const part = planPart(start, Math.min(cap, longest, Number(stop - start + 1n)), memory, circlesFor(settings));
    yield part;
    start = part.stop + 1n;
  }
}

/** The lines, in order, in pieces that are valid until the next. */
export async function* factorRange(
  interval: Interval,
  format: LineFormat,
  settings: RangeSettings,
): AsyncGenerator<Uint8Array, void, void> {
  const schedule = scheduleRange(interval, format, settings);
  const progress = new Progress(interval, settings);
  const { signal, awaitWorkers } = settings;
  const watch = (part: RangePart, fraction: number): void => progress.update(part, fraction);
  const options = { ...schedule, ordered: true, signal, awaitWorkers, watch };
  for await (const { unit, piece } of runWork(RANGE, format, cutRange(interval, schedule, settings), options)) {
    if (piece) yield piece;
    else progress.finish(unit);
  }
}

/** The same on this thread alone, with no pause. */
export function* factorRangeSync(
  interval: Interval,
  format: LineFormat,
  settings: RangeSettings,
): Generator<Uint8Array, void, void> {
  settings.signal?.throwIfAborted();
  const schedule = scheduleRange(interval, format, { ...settings, threads: 1 });
  const progress = new Progress(interval, settings);
  const perform = RANGE.open(format);
  for (const part of cutRange(interval, schedule, settings)) {
    for (const step of perform(part)) {
      settings.signal?.throwIfAborted();
      if (typeof step !== "number") yield step;
    }
    progress.finish(part);
  }
}

/** Throws if the method cannot factor the range. That of the circles has the whole base in them. */
export function checkRangeMethod({ start, stop }: Interval, settings: RangeSettings): void {
  if (settings.method === "combinatorial") throw onlyCounts();
  if (settings.method !== "circles") return;
  const root = Number(integerRoot(stop, 2));
  const length = Math.min(Number(stop - start) + 1, root / 64);
  const memory = budgetOf(settings, hostResources(), 1);
  const l = logSegmentFor(memory);
  if (root <= MAX_FORCED_ORDER * 2 ** l && bytesOf(length, root, l) <= memory) return;
  const mebibytes = Math.ceil(Math.max(ROOMY_BYTES, bytesOf(length, root, LOG_RANGE_SEGMENT)) / 2 ** 20);
  throw new InputError(`the method circles needs ${mebibytes}M here: give that much memory, or use the method sieve`);
}

export function explainRange(interval: Interval, format: LineFormat, settings: RangeSettings): Explanation {
  const { threads, waiting, longest, memory, ns } = scheduleRange(interval, format, settings);
  const { start, stop, logSegment, depth, circles, bytes } = planPart(
    interval.stop - BigInt(Math.min(longest, MAX_PART) - 1),
    longest,
    memory,
    circlesFor(settings),
  );
  const limits = {
    slots: Math.min(depth, PIECE),
    bins: circles ? Math.min(depth, 2 ** logSegment) : depth,
    circles: depth,
    "left to splitting": Number(integerRoot(stop, 2)),
  };
  const details = { l: logSegment, block: Number(stop - start) + 1 };
  return {
    method: "sieve",
    details,
    kernels: kernelsUpTo(limits),
    threads,
    seconds: ns / 1e9,
    bytes: Math.ceil(threads * (bytes + waiting * PIECE_BYTES)),
  };
}
