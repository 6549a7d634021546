/**
 * Verifies Goldbach's conjecture without the records. The cover of core/engines/goldbach/ needs no sieve of the
 * interval. A short interval may not repay the cover's table, and is sieved as if for its records.
 */

import { SHARED_BYTES } from "../../../engines/goldbach/layout.ts";
import { type CoverPlan, planCover } from "../../../engines/goldbach/plan.ts";
import { blockLength, clustersWanted, type CoverShape, leastOrigin } from "../../../engines/goldbach/shape.ts";
import { checkTable, tableTop } from "../../../engines/goldbach/table.ts";
import { evensOf, witnessesIn } from "../../../engines/goldbach/witnesses.ts";
import {
  COVER,
  type CoverSetup,
  SHARED_COVER,
  SHARED_COVER_TABLE,
  verdictPieces,
} from "../../../engines/goldbach/work.ts";
import { explainJob, runJob } from "../../../engines/intervals/run_job.ts";
import { checkJob } from "../../../engines/intervals/schedule.ts";
import { partsOf } from "../../../engines/intervals/task.ts";
import { GOLDBACH, searchPartner } from "../../../engines/jobs/goldbach.ts";
import { evenParts, type Interval, lengthOf } from "../../../engines/jobs/job.ts";
import { primesUpTo } from "../../../engines/jobs/tuples.ts";
import { MismatchError } from "../../../errors.ts";
import { max, min } from "../../../foundation/arithmetic/integers.ts";
import { forStage } from "../../../foundation/run/context.ts";
import { Ledger, numbered } from "../../../foundation/run/ledger.ts";
import type { QueryPlan } from "../../../foundation/run/query_plan.ts";
import { runWork } from "../../../foundation/run/run_work.ts";
import { valuesOf } from "../../../foundation/run/work.ts";
import { sliceOf } from "../../../foundation/store/shard.ts";
import { sharedWasmMemory } from "../../../foundation/wasm/machine.ts";
import { type Fold, type FoldEvent, folding } from "../fold.ts";
import type { Method } from "../method.ts";
import type { GoldbachVerdict, Queries, QueryOptions } from "../query.ts";
import { SMALL_COMBINATORIAL } from "./combinatorial.ts";

type VerdictQuery = Queries["goldbach-verdict"];
type Route = CoverShape["route"];

/** A thread builds this many portions of a shared table, so that all end at about one time. */
const PORTIONS_PER_THREAD = 4;
/** What the second route must sieve, it sieves in the wheel 6, which no long job chooses. */
const SECOND_SIEVE = { wheelPrime: 3 };

function explainCover({ shape, threads, ns, bytes }: CoverPlan): QueryPlan {
  const details = { wheel: shape.wheel, block: blockLength(shape), clusters: Math.round(clustersWanted(shape)) };
  return { method: "cover", details, kernels: [], threads, seconds: ns / 1e9, bytes };
}

/** Builds and checks a table that all threads share. */
async function shareTable(
  { shape, threads }: CoverPlan,
  primes: number,
  options: QueryOptions,
): Promise<WebAssembly.Memory> {
  const shared = sharedWasmMemory(SHARED_BYTES);
  const count = PORTIONS_PER_THREAD * threads;
  const planes = numbered("planes", 0, shape.planes);
  const building = runWork({
    work: SHARED_COVER_TABLE,
    setup: { shape, shared },
    units: Array.from({ length: count }, (_, index) => ({ from: index / count, to: (index + 1) / count })),
    ledger: new Ledger(planes),
    coverOf: (portion) => ({ ...planes, portion }),
    threads,
  }, options);
  let sieved = 0;
  for await (const { piece } of building) sieved += piece ? valuesOf(piece)[0] : 0;
  checkTable(shape, sieved, primes);
  return shared;
}

async function* runCover(
  plan: CoverPlan,
  job: VerdictQuery,
  rest: Interval,
  options: QueryOptions,
): AsyncIterable<FoldEvent> {
  const { shape, threads, isShared } = plan;
  const { signal, slice } = options;
  const counting = { command: "count" as const, start: 0n, ...primesUpTo(tableTop(shape)) };
  const primes = Number((await SMALL_COMBINATORIAL.answer(counting, { signal, slice })).count);
  const shared = isShared ? await shareTable(plan, primes, forStage(options, 0, 0)) : undefined;
  const setup: CoverSetup = { shape, job, primes, shared };
  const units = evenParts(rest, BigInt(plan.blocks * blockLength(shape)));
  const work = isShared ? SHARED_COVER : COVER;
  yield* runWork({ work, setup, units, threads, ahead: true, waiting: 64, ...partsOf(rest) }, options);
}

/** The least primes of the witnesses in a part that has been sieved, as `verdictPieces` takes them. */
function leastPartners(query: VerdictQuery, part: Interval): number[] {
  return Array.from(witnessesIn(query, part), (n) => [Number(n - part.start), searchPartner(n, 1)]).flat();
}

async function* runSieve(query: VerdictQuery, rest: Interval, options: QueryOptions): AsyncIterable<FoldEvent> {
  for await (const { unit, piece } of runJob({ job: GOLDBACH, spec: query, interval: rest }, options)) {
    if (!piece) {
      yield { unit };
      continue;
    }
    const { checked, counterexample } = GOLDBACH.decode(valuesOf(piece), unit);
    const refuted = counterexample === null ? [] : [Number(counterexample - unit.start), 0];
    for (const piece of verdictPieces(Number(checked), [...refuted, ...leastPartners(query, unit)])) {
      yield { unit, piece };
    }
  }
}

function decode(piece: ArrayLike<number>, { start }: Interval): GoldbachVerdict {
  const verdict: GoldbachVerdict = { checked: BigInt(piece[0]), counterexample: null, witnesses: [] };
  for (let at = 1; at < piece.length; at += 2) {
    const n = start + BigInt(piece[at]);
    if (piece[at + 1] === 0) verdict.counterexample ??= n;
    else verdict.witnesses.push([n, piece[at + 1]]);
  }
  return verdict;
}

/**
 * The cover's plan, unless the sieve is asked for or is quicker. The sieve has no large primes of its own to verify.
 */
function coverFor(route: Route, query: VerdictQuery, rest: Interval, options: QueryOptions): CoverPlan | undefined {
  const { method = "auto", verify } = options;
  if (rest.start > rest.stop || (route === "first" && method !== "auto")) return undefined;
  const plan = planCover(route, rest, options);
  if (verify || route === "second") return plan;
  return plan.ns < 1e9 * explainJob({ job: GOLDBACH, spec: query, interval: rest }, options).seconds ? plan : undefined;
}

function foldBy(route: Route): Fold<VerdictQuery, GoldbachVerdict> {
  return {
    open(query, slice) {
      const { result: { checked, counterexample }, rest } = GOLDBACH.open(query, slice);
      const head = { start: slice.start, stop: min(slice.stop, rest.start - 1n) };
      return { result: { ...decode([0, ...leastPartners(query, head)], head), checked, counterexample }, rest };
    },
    decode,
    join(_query, earlier, later) {
      for (const witness of later.witnesses) earlier.witnesses.push(witness);
      const counterexample = earlier.counterexample ?? later.counterexample;
      return { checked: earlier.checked + later.checked, counterexample, witnesses: earlier.witnesses };
    },
    check: (spec, interval, options) => checkJob({ job: GOLDBACH, spec, interval }, options),
    plan(query, rest, options) {
      const plan = coverFor(route, query, rest, options);
      return plan ? explainCover(plan) : explainJob({ job: GOLDBACH, spec: query, interval: rest }, options);
    },
    async *run(query, rest, options) {
      const plan = coverFor(route, query, rest, options);
      if (!plan) return yield* runSieve(query, rest, options);
      // The first numbers have too few primes below them.
      const start = max(rest.start, min(rest.stop + 1n, leastOrigin(plan.shape)));
      const share = Number(start - rest.start) / lengthOf(rest);
      const sieving = {
        ...forStage(options, 0, share),
        overrides: route === "second" ? SECOND_SIEVE : options.overrides,
      };
      if (start > rest.start) yield* runSieve(query, { start: rest.start, stop: start - 1n }, sieving);
      if (start <= rest.stop) yield* runCover(plan, query, { start, stop: rest.stop }, forStage(options, share, 1));
    },
  };
}

/** Returns the verdict on an interval, if it has settled all the evens there. */
function whole(verdict: GoldbachVerdict, interval: Interval): GoldbachVerdict {
  const { count } = evensOf(interval);
  if (verdict.checked === count) return verdict;
  throw new Error(`Internal fault: ${verdict.checked} even numbers were settled, and the interval has ${count}`);
}

const FIRST = folding(() => foldBy("first"));

export const COVERED_GOLDBACH: Method<VerdictQuery, GoldbachVerdict> = {
  plan: FIRST.plan,
  answer: async (query, options) => whole(await FIRST.answer(query, options), sliceOf(query, options.shard)),
  merge: async (query, options, shards) => whole(await FIRST.merge(query, options, shards), query),
};

/** Answers by the `method`, and then by a cover that shares nothing with the first. */
export async function coverTwice(
  method: Method<VerdictQuery, GoldbachVerdict>,
  query: VerdictQuery,
  options: QueryOptions,
): Promise<GoldbachVerdict> {
  const verdict = await method.answer(query, forStage(options, 0, 0.5));
  const checking = { ...forStage(options, 0.5, 1), checkpoint: undefined };
  const second = await folding(() => foldBy("second")).answer({ ...query, witnesses: 0 }, checking);
  const other = whole(second, sliceOf(query, options.shard));
  const routes = "two covers with different wheels and different large primes";
  if (verdict.counterexample !== other.counterexample) {
    const [one, two] = [verdict, other].map(({ counterexample }) => counterexample ?? "none");
    throw new MismatchError(`Verification failed: the counterexamples of ${routes} are ${one} and ${two}`);
  }
  options.verify?.(`${options.method && options.method !== "auto" ? "the sieve and a cover" : routes} agree`);
  return verdict;
}
