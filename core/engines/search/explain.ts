/** Describes a sieve of forms, and any tests of its survivors, for `--explain`. */

import { type ProductPath, quickestPath } from "../../foundation/arithmetic/long/kernels.ts";
import { kernelsUpTo, type QueryPlan } from "../../foundation/run/query_plan.ts";
import type { CostModel, Estimate } from "./cost.ts";
import type { Shape } from "./form.ts";

/** The plan of a query that a sieve and tests answer. */
export interface TestingPlan extends QueryPlan {
  engine: "tests";
  details: { products: ProductPath };
}

/** The shapes that a plan names by a wider word. */
const SHAPE_NAMES: Partial<Record<Shape["kind"], string>> = { Fermat: "polynomial", opaque: "general" };

/** What a thread takes beside its survivors: its machines. */
const MACHINE_BYTES = 2 ** 22;

/** An expected number, to three digits. */
function roughly(value: number): number {
  return Number(value.toPrecision(3));
}

/** The `whole` estimate has the time of all the work, and the memory of one thread. */
export function describeSearch(
  { forms, allowance }: CostModel,
  whole: Estimate,
  threads: number,
  extent: QueryPlan["details"],
): QueryPlan {
  const isTested = whole.testNs > 0;
  const shapes = new Set(forms.map(({ shape: { kind } }) => SHAPE_NAMES[kind] ?? kind));
  return {
    ...isTested && { engine: "tests" },
    method: isTested ? "sieve and tests" : "sieve",
    details: {
      shape: [...shapes].join(" and "),
      ...extent,
      depth: String(whole.depth),
      survivors: roughly(whole.survivors),
      yield: roughly(whole.solutions),
      ...isTested && { products: allowance.overrides?.path ?? quickestPath() },
    },
    kernels: kernelsUpTo({ "wheel sieve": whole.wheelDepth, "deep sieve": Number(whole.depth) }),
    threads,
    seconds: whole.ns / threads / 1e9,
    bytes: Math.ceil(threads * (whole.bytes + MACHINE_BYTES)),
  };
}
