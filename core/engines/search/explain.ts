/** Describes a sieve of forms, and any tests of its survivors, for `--explain`. */

import { LUCAS_OVER_STRONG } from "../../foundation/arithmetic/long/baillie_psw.ts";
import { type ProductPath, quickestPath } from "../../foundation/arithmetic/long/kernels.ts";
import type { Stretch } from "../../foundation/arithmetic/stretch.ts";
import { kernelsUpTo, type QueryPlan } from "../../foundation/run/query_plan.ts";
import { finishSteps } from "../../foundation/wasm/machine.ts";
import type { CostModel, Estimate } from "./cost.ts";
import { SearchMachine } from "./deep_sieve.ts";
import type { Shape } from "./form.ts";
import { unsplitIn } from "./region_sieve.ts";
import { sieveStretch } from "./stretch_sieve.ts";
import { CENSUS_DEPTH, MOST_DENSE_WIDTH } from "./tuning.ts";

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

/** So few survivors are a matter of luck, which counts where each takes this long. */
const FEW_SURVIVORS = 100;
const LONG_TEST_NS = 10e6;
/** A look at them may sieve for this long. */
const LOOK_NS = 100e6;

/**
 * The survivors that a shallow sieve really leaves in a stretch, over those that are expected. It is 1 where they are
 * many, or quick to test, or too dear to find.
 */
export function luckIn(model: CostModel, stretch: Stretch, { depth, survivors, firstTest }: Estimate): number {
  if (survivors > FEW_SURVIVORS || firstTest.ns < LONG_TEST_NS) return 1;
  const at = model.estimator(stretch);
  while (depth > CENSUS_DEPTH && at(depth).sieveNs > LOOK_NS) depth /= 2n;
  if (at(depth).sieveNs > LOOK_NS || stretch.count > MOST_DENSE_WIDTH) return 1;
  const known = finishSteps(unsplitIn(model.forms, stretch));
  const request = { ...model.allowance, ...stretch, above: 0n, depth, known };
  let left = 0;
  for (const step of sieveStretch(new SearchMachine(), model.forms, request)) {
    if (typeof step !== "number") left += step.left.length;
  }
  return left / at(depth).survivors;
}

/** Where tests are long: the seconds of a survivor's first test, and those of all the tests of a solution. */
function testTimes({ firstTest: { ns }, testNs }: Estimate, forms: number): QueryPlan["details"] {
  if (ns < LONG_TEST_NS) return {};
  const inSeconds = (ns: number): string => `${Number((ns / 1e9).toPrecision(2))} s`;
  const solutionNs = forms * (1 + LUCAS_OVER_STRONG) * ns;
  const each = `${inSeconds(ns)} for each survivor, and ${inSeconds(solutionNs)} for each solution`;
  return { tests: `${inSeconds(testNs)} in all: ${each}` };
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
      ...isTested && testTimes(whole, forms.length),
    },
    kernels: kernelsUpTo({ "wheel sieve": whole.wheelDepth, "deep sieve": Number(whole.depth) }),
    threads,
    seconds: whole.ns / threads / 1e9,
    bytes: Math.ceil(threads * (whole.bytes + MACHINE_BYTES)),
  };
}
