/** The text that --explain prints. */

import type { QueryPlan } from "../../core/foundation/run/query_plan.ts";
import { describeDuration } from "./durations.ts";

export function describePlan(plan: QueryPlan, asJson: boolean): string {
  const { method, kernels, threads, seconds, bytes } = plan;
  const details = Object.fromEntries(
    Object.entries(plan.details).map(([name, value]) => [name, Array.isArray(value) ? value.join(" and ") : value]),
  );
  const rows = [
    ["method", method],
    ...Object.entries(details),
    ...kernels.map(({ kernel, upTo }) => [kernel, `primes up to ${BigInt(upTo)}`]),
    ["threads", threads],
    ["time", seconds === Infinity ? "unknown" : seconds < 0.1 ? "under 0.1 s" : `about ${describeDuration(seconds)}`],
    ["memory", `about ${Math.max(1, Math.ceil(bytes / 2 ** 20))} MiB, and the runtime's`],
  ];
  const json = {
    method,
    ...details,
    kernels: kernels.map(({ kernel, upTo }) => ({ kernel, upTo: String(BigInt(upTo)) })),
    threads,
    seconds,
    bytes,
  };
  if (asJson) return `${JSON.stringify(json)}\n`;
  return rows.map(([name, value]) => `${`${name}:`.padEnd(15)}${value}\n`).join("");
}
