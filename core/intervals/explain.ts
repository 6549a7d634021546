/** The plan of a job, for people to read. */

import { product } from "../arithmetic/integers.ts";
import type { Interval, Job } from "../jobs/job.ts";
import { hostResources } from "../run/budget.ts";
import { rootOf } from "../sieve/plan/plan.ts";
import { maskLimit, segmentLength, stripeLimit } from "../sieve/plan/sizes.ts";
import { HORIZON } from "../sieve/tuning.ts";
import { choosePart, estimate } from "./parts.ts";
import { checkMethod, schedule, type Settings } from "./schedule.ts";
import { requestsOf } from "./task.ts";

export interface Explanation {
  method: string;
  /** What else there is to say about the plan, each under its name. */
  details: Record<string, string | number>;
  /** The kernel for the primes up to each limit. */
  kernels: { kernel: string; upTo: number }[];
  threads: number;
  /** Estimates, without the runtime's own. */
  seconds: number;
  bytes: number;
}

export function withoutSieve(method: string): Explanation {
  return { method, details: {}, kernels: [], threads: 1, seconds: 0, bytes: 0 };
}

/** Those that have any primes, from the limit of each. */
export function kernelsUpTo(limits: Record<string, number>): Explanation["kernels"] {
  const kernels: Explanation["kernels"] = [];
  for (const [kernel, upTo] of Object.entries(limits)) {
    if (upTo > (kernels.at(-1)?.upTo ?? 0)) kernels.push({ kernel, upTo });
  }
  return kernels;
}

/** That of its last part, since the base grows on the way. */
export function explainJob<Spec>(job: Job<Spec>, spec: Spec, interval: Interval, settings: Settings): Explanation {
  checkMethod(job, spec, interval, settings);
  if (interval.start > interval.stop) return withoutSieve("nothing to sieve");
  const { task, limits, way } = schedule(job, spec, interval, settings, hostResources());
  const { threads } = limits;
  const whole = Number(interval.stop - interval.start + 1n);
  const upper = {
    start: interval.stop - (interval.stop - interval.start) / (whole > HORIZON ? 2n : 1n),
    stop: interval.stop,
  };
  const part = way === "crew" ? estimate(task, whole, Number(interval.stop))! : choosePart(task, upper, limits);
  const { plan } = estimate(task, part.length, Number(interval.stop)) ?? part;
  const request = requestsOf(task)[0];
  const wheel = product(plan.wheelPrimes);
  const length = segmentLength(
    part.length / Number(request.selection.modulus) / wheel,
    plan.logSegment,
    plan.circlesFrom < plan.resident,
  );
  const limitsByKernel = {
    masks: Math.min(plan.resident, maskLimit(request.selection)),
    stripes: Math.min(plan.resident, Math.floor(stripeLimit(length))),
    g_k: Math.min(plan.resident, plan.circlesFrom),
    circles: plan.resident,
    streamed: plan.depth,
    ...plan.tested && { "left to tests": rootOf(Number(interval.stop)) },
  };
  return {
    method: settings.method === "circles" ? "circles" : "sieve",
    details: { wheel, planes: plan.planes, l: plan.logSegment, block: part.length },
    kernels: kernelsUpTo(limitsByKernel),
    threads,
    seconds: part.ns * whole / part.length / threads / 1e9,
    bytes: Math.ceil(plan.bytes * threads),
  };
}
