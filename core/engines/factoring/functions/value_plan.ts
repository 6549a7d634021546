/** Plans the sieve of an arithmetic function over a range, and finds whether it is the quicker way. */

import { integerRoot } from "../../../foundation/arithmetic/integers.ts";
import { primeCountBound } from "../../../foundation/arithmetic/small_primes.ts";
import { threadBudget } from "../../../foundation/run/budget.ts";
import type { RunContext } from "../../../foundation/run/context.ts";
import { quickestPlan } from "../../../foundation/run/policy.ts";
import { kernelsUpTo, type QueryPlan } from "../../../foundation/run/query_plan.ts";
import { PIECE_BYTES } from "../../../foundation/run/tuning.ts";
import type { Assignment } from "../../../foundation/run/work.ts";
import { PAIR_SIZE } from "../../../foundation/sieve/layout.ts";
import { MAX_WAITING_BYTES } from "../../../foundation/sieve/tuning.ts";
import { partsOf } from "../../intervals/task.ts";
import { evenParts, type Interval } from "../../jobs/job.ts";
import { CELL_SIZE } from "../layout.ts";
import { scheduleRange } from "../range/range_plan.ts";
import { COST, LEAST_VALUE_SEGMENT, MOST_VALUE_DEPTH, MOST_VALUE_SEGMENT } from "../tuning.ts";
import { LEAST_MOEBIUS_DEPTH, PATTERN_LIMIT } from "./cells.ts";
import { phrasesOf, type ValueSpec } from "./value_lines.ts";
import { MAX_VALUE_PART, VALUES, type ValueSetup } from "./value_sieve.ts";
import type { ArithmeticFunction } from "./values.ts";

export interface ValuePlan {
  setup: ValueSetup;
  threads: number;
  waiting: number;
  /** The numbers in a part. */
  length: number;
  ns: number;
  /** The memory of each thread. */
  bytes: number;
}

/** Whether every value up to `stop` is below 2^64. σ_k(n) / n^k is below 8 for k = 1, and below 2 for a larger k. */
function fitsWords(of: ArithmeticFunction, stop: bigint): boolean {
  return of.name !== "sigma" || of.power * Math.log2(Number(stop) + 1) + (of.power > 1 ? 1 : 3) < 64;
}

/** The plan, or undefined if the values are to come from the numbers' factors. */
export function planValues(spec: ValueSpec, { start, stop }: Interval, context: RunContext): ValuePlan | undefined {
  const depth = Math.max(LEAST_MOEBIUS_DEPTH, Number(integerRoot(stop, 2)));
  if (depth > MOST_VALUE_DEPTH || !fitsWords(spec.of, stop)) return undefined;
  const whole = Number(stop - start) + 1;
  const isMoebius = spec.of.name === "moebius";
  const size = isMoebius ? 1 : CELL_SIZE;
  const primes = primeCountBound(depth);
  const lineBytes = phrasesOf(spec).join("").length + (isMoebius ? 1.2 : 2) * String(stop).length;
  const numberNs = (isMoebius ? COST.moebius : COST.cell) + (spec.format === "array" ? 0 : COST.line);

  function on(threads: number): ValuePlan {
    const each = threadBudget(context, threads);
    // A worker's lines wait in memory for their turn, which limits the length of its parts.
    const waiting = threads > 1 ? Math.floor(Math.min(each / 4, MAX_WAITING_BYTES) / PIECE_BYTES) : 0;
    const length = Math.ceil(
      Math.min(whole / threads, threads > 1 ? waiting * PIECE_BYTES / lineBytes : MAX_VALUE_PART),
    );
    const fixed = 2 * 2 ** 20 + (4 + PAIR_SIZE) * primes + depth / 24 + waiting * PIECE_BYTES;
    const wanted = Math.min(MOST_VALUE_SEGMENT, (each - fixed) / 2, Math.max(LEAST_VALUE_SEGMENT, 4 * size * primes));
    const segmentBytes = 2 ** Math.floor(Math.log2(wanted));
    const visits = primes * (COST.offsets / length + size / segmentBytes);
    const ns = wanted < LEAST_VALUE_SEGMENT ? Infinity : depth + whole * (numberNs + visits) / threads;
    const setup = { of: spec.of, format: spec.format, depth, segmentBytes };
    return { setup, threads, waiting, length, ns, bytes: fixed + 2 * segmentBytes };
  }
  const quickest = quickestPlan(on, context);
  // The budget may be too small for several threads, and enough for one.
  const plan = quickest.ns < Infinity ? quickest : on(1);
  return plan.ns < scheduleRange({ start, stop }, "words", context).ns + whole * COST.fromFactors ? plan : undefined;
}

export function assignValues(interval: Interval, plan: ValuePlan): Assignment<ValueSetup, Interval> {
  return { ...plan, work: VALUES, units: evenParts(interval, BigInt(plan.length)), ...partsOf(interval) };
}

export function explainValues({ setup: { depth, segmentBytes }, threads, length, ns, bytes }: ValuePlan): QueryPlan {
  return {
    method: "sieve",
    details: { "segment bytes": segmentBytes, block: length },
    kernels: kernelsUpTo({ pattern: PATTERN_LIMIT, "plain loop": depth }),
    threads,
    seconds: ns / 1e9,
    bytes: Math.ceil(threads * bytes),
  };
}
