/** Yields the solutions in a stretch of long numbers, in order, and says what that would take. */

import { product } from "../arithmetic/integers.ts";
import { type ProductPath, quickestPath } from "../arithmetic/long/kernels.ts";
import { InputError } from "../errors.ts";
import type { IntervalSettings } from "../intervals/schedule.ts";
import { type Explanation, kernelsUpTo } from "../run/explanation.ts";
import { runWork } from "../run/run_work.ts";
import type { LongPlan } from "./plan.ts";
import { type LongStretch, scheduleLong } from "./schedule.ts";
import { LONG_PARTS, type LongPart, type LongSetup, readFindings } from "./work.ts";

/** Tuples, and how many of the stretch's candidates have been decided with them and all before them. */
export interface Solutions {
  tuples: bigint[][];
  decided: bigint;
}

function solutionsOf(stretch: LongStretch, setup: LongSetup, part: LongPart, piece: Uint8Array): Solutions {
  const { tuples, decided } = readFindings(setup, part, piece);
  const index = (part.origin - stretch.first) / stretch.selections[0].modulus;
  const before = stretch.descending ? 1n - index - BigInt(part.candidates) : index;
  return { tuples, decided: before + BigInt(decided) };
}

/** Calls `watch` with the number of candidates that are done, counting those of unfinished parts. */
export async function* findSolutions(
  stretch: LongStretch,
  settings: IntervalSettings,
  watch?: (done: number) => void,
): AsyncGenerator<Solutions, void, void> {
  const { signal, awaitWorkers } = settings;
  const { setup, threads, waiting, parts } = scheduleLong(stretch, settings);
  const running = new Map<LongPart, number>();
  let finished = 0;
  function tell(part: LongPart, fraction: number): void {
    running.set(part, fraction * part.candidates);
    watch?.([...running.values()].reduce((sum, done) => sum + done, finished));
  }
  const options = { threads, waiting, ordered: true, signal, awaitWorkers, watch: tell };
  for await (const { unit, piece } of runWork(LONG_PARTS, setup, parts(), options)) {
    signal?.throwIfAborted();
    if (piece) {
      yield solutionsOf(stretch, setup, unit, piece);
      continue;
    }
    tell(unit, 1);
    running.delete(unit);
    finished += unit.candidates;
  }
}

/** Like `findSolutions`, on the calling thread alone and with no turn of the event loop. */
export function* findSolutionsSync(stretch: LongStretch, settings: IntervalSettings): Generator<Solutions, void, void> {
  const { setup, parts } = scheduleLong(stretch, { ...settings, threads: 1 });
  const runPart = LONG_PARTS.open(setup);
  for (const part of parts()) {
    for (const step of runPart(part)) {
      settings.signal?.throwIfAborted();
      if (typeof step !== "number") yield solutionsOf(stretch, setup, part, step);
    }
  }
}

/** What `--explain` says of a plan, which runs on so many `threads` for `ns` in all. */
export function describeLongPlan(
  plan: LongPlan,
  block: number,
  threads: number,
  ns: number,
  path?: ProductPath,
): Explanation {
  const { wheel, depth, survivors, bytes } = plan;
  return {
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

export function explainSolutions(stretch: LongStretch, settings: IntervalSettings): Explanation {
  const { setup, threads, ns, usual } = scheduleLong(stretch, settings);
  return describeLongPlan(usual.plans[0], usual.candidates, threads, ns, setup.path);
}

/** Throws if the settings name a method that cannot take long numbers. */
export function checkLongMethod({ method }: IntervalSettings): void {
  if (method === "circles" || method === "combinatorial") {
    throw new InputError(`the method ${method} does not take numbers beyond 2^128-1: use the method auto or sieve`);
  }
}
