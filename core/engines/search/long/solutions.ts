/** Finds the solutions in a stretch of long numbers, in order, and says what that would take. */

import { product } from "../../../foundation/arithmetic/integers.ts";
import { type ProductPath, quickestPath } from "../../../foundation/arithmetic/long/kernels.ts";
import type { SieveContext } from "../../intervals/schedule.ts";
import { Ledger, numbered } from "../../../foundation/run/ledger.ts";
import { kernelsUpTo, type QueryPlan, withoutSieve } from "../../../foundation/run/query_plan.ts";
import type { Assignment, WorkEvent } from "../../../foundation/run/work.ts";
import type { LongPlan } from "./plan.ts";
import { type LongStretch, scheduleLong } from "./schedule.ts";
import { LONG_PARTS, type LongPart, type LongSetup, readFindings } from "./work.ts";

/** Tuples, and how many of the stretch's candidates have been decided with them and all before them. */
export interface Solutions {
  tuples: bigint[][];
  decided: bigint;
}

/**
 * The assignment that searches a stretch, whose items `take` makes of the solutions in order. Progress is towards the
 * first `reach` candidates.
 */
export function assignStretch<Item>(
  stretch: LongStretch,
  context: SieveContext,
  take: (solutions: Solutions) => Item[],
  reach: number = Number(stretch.candidates),
): Assignment<LongSetup, LongPart, Item> | undefined {
  if (stretch.candidates === 0n) return undefined;
  const { setup, threads, waiting, parts } = scheduleLong(stretch, context);
  /** How many candidates come before a part, in the order of the search. */
  function passedAt(part: LongPart): bigint {
    const index = (part.origin - stretch.first) / stretch.selections[0].modulus;
    return stretch.descending ? 1n - index - BigInt(part.candidates) : index;
  }
  function read({ unit: part, piece }: WorkEvent<LongPart>): Item[] {
    if (!piece) return [];
    const { tuples, decided } = readFindings(setup, part, piece);
    return take({ tuples, decided: passedAt(part) + BigInt(decided) });
  }
  return {
    work: LONG_PARTS,
    setup,
    units: parts(),
    ledger: new Ledger(numbered("candidates", 0, stretch.candidates)),
    coverOf: (part) => numbered("candidates", passedAt(part), part.candidates),
    threads,
    waiting,
    shareOf: (part) => part.candidates / reach,
    read,
  };
}

/** The plan of a query that a sieve and tests answer. */
export interface TestingPlan extends QueryPlan {
  engine: "tests";
  details: { wheel: number; block: number; survivors: number; products: ProductPath };
}

/** What `--explain` says of a plan, which runs on `threads` threads for `ns` in all. */
export function describeLongPlan(
  plan: LongPlan,
  block: number,
  threads: number,
  ns: number,
  path?: ProductPath,
): TestingPlan {
  const { wheel, depth, survivors, bytes } = plan;
  return {
    engine: "tests",
    method: "sieve and tests",
    details: {
      wheel: product(wheel?.wheelPrimes ?? []),
      block,
      survivors: Math.round(survivors),
      products: path ?? quickestPath(),
    },
    kernels: kernelsUpTo({ "wheel sieve": wheel?.resident ?? 0, "deep sieve": depth }),
    threads,
    seconds: ns / threads / 1e9,
    bytes: Math.ceil(bytes * threads),
  };
}

export function explainSolutions(stretch: LongStretch, context: SieveContext): QueryPlan {
  if (stretch.candidates === 0n) return withoutSieve("nothing to sieve");
  const { setup, threads, ns, usual } = scheduleLong(stretch, context);
  return describeLongPlan(usual.plans[0], usual.candidates, threads, ns, setup.path);
}
