/** Describes how a job would be sieved, for `--explain`. */

import { product } from "../../foundation/arithmetic/integers.ts";
import { kernelsUpTo, type QueryPlan, withoutSieve } from "../../foundation/run/query_plan.ts";
import { rootOf } from "../../foundation/sieve/plan/plan.ts";
import type { SievePlan } from "../../foundation/sieve/plan/request.ts";
import { circleArrays, maskLimit, segmentLength, stripeLimit } from "../../foundation/sieve/plan/sizes.ts";
import { HORIZON } from "../../foundation/sieve/tuning.ts";
import { type IntervalJob, lengthOf } from "../jobs/job.ts";
import { choosePart, estimate } from "./parts.ts";
import { schedule, type SieveContext } from "./schedule.ts";
import { requestsOf } from "./task.ts";

/** The plan of the job's last part, which has the largest base, with the time of the whole. */
export function explainJob<Spec>(asked: IntervalJob<Spec>, context: SieveContext): SievePlan | QueryPlan {
  const { interval } = asked;
  if (interval.start > interval.stop) return withoutSieve("nothing to sieve");
  const { task, limits, arrangement } = schedule(asked, context);
  const { threads } = limits;
  const whole = lengthOf(interval);
  const upper = {
    start: interval.stop - (interval.stop - interval.start) / (whole > HORIZON ? 2n : 1n),
    stop: interval.stop,
  };
  const part = arrangement === "shared block" || arrangement === "joined block"
    ? estimate(task, whole, Number(interval.stop))!
    : choosePart(task, upper, limits);
  const { plan } = estimate(task, part.length, Number(interval.stop)) ?? part;
  const request = requestsOf(task)[0];
  const wheel = product(plan.wheelPrimes);
  const columns = part.length / Number(request.selection.modulus) / wheel;
  const length = segmentLength(columns, plan.logSegment, plan.circlesFrom < plan.resident);
  const asInPaper = context.overrides?.asInPaper;
  const { bytes: circleBytes, ...counts } = plan.circlesFrom < plan.resident
    ? circleArrays(
      { selection: request.selection, columns, logSegment: plan.logSegment },
      plan.circlesFrom,
      plan.resident,
    )
    : { circles: 0, buckets: 0, pairs: 0, bytes: 0 };
  const arrays = asInPaper || circleBytes > 0 ? { ...counts, circleBytes } : {};
  const limitsByKernel = {
    masks: Math.min(plan.resident, maskLimit(request.selection)),
    stripes: Math.min(plan.resident, Math.floor(stripeLimit(length))),
    g_k: Math.min(plan.resident, plan.circlesFrom),
    circles: plan.resident,
    streamed: plan.depth,
    ...plan.tested && { "left to tests": rootOf(Number(interval.stop)) },
  };
  return {
    engine: "sieve",
    base: plan.tested ? "tested" : plan.depth > plan.resident ? "streamed" : "resident",
    method: asInPaper ? "circles" : "sieve",
    details: { wheel, planes: plan.planes, l: plan.logSegment, block: part.length, ...arrays },
    kernels: kernelsUpTo(limitsByKernel),
    threads,
    seconds: part.ns * whole / part.length / threads / 1e9,
    bytes: Math.ceil(plan.bytes * threads),
  };
}
