/** Finds the values of a variable at which some forms are all prime: by a sieve, and by tests of what it leaves. */

import type { Interval } from "../../../engines/jobs/job.ts";
import { NUMBER_LIST } from "../../../engines/jobs/number_list.ts";
import { endsOf, type Values } from "../../../engines/jobs/value_text.ts";
import { formsOf } from "../../../engines/search/form.ts";
import { liveStretch } from "../../../engines/search/obstructions.ts";
import { assignSearch, explainSearch, type Findings, type Search } from "../../../engines/search/schedule.ts";
import { checkSizes } from "../../../engines/search/sizes.ts";
import { CENSUS_DEPTH } from "../../../engines/search/tuning.ts";
import { MismatchError } from "../../../errors.ts";
import { abridged } from "../../../foundation/arithmetic/integers.ts";
import { lastOf, stretchOf, within } from "../../../foundation/arithmetic/stretch.ts";
import { forStage } from "../../../foundation/run/context.ts";
import type { QueryPlan } from "../../../foundation/run/query_plan.ts";
import { runWork } from "../../../foundation/run/run_work.ts";
import { pieceOf } from "../../../foundation/run/work.ts";
import { type Fold, folding } from "../fold.ts";
import type { Method } from "../method.ts";
import type { Found, Queries, QueryOptions } from "../query.ts";

type IntervalSearch = Queries["form-count" | "form-list"];

export function planSearch(search: Search, options: QueryOptions, reason?: string): QueryPlan {
  const plan = explainSearch(search, options);
  return reason && search.stretch.count === 0n ? { ...plan, details: { because: reason } } : plan;
}

export async function* runSearch(
  search: Search,
  prove: boolean | undefined,
  options: QueryOptions,
): AsyncGenerator<Findings, void, void> {
  const work = prove ? (await import("../../../engines/search/proven_work.ts")).PROVEN_SEARCH : undefined;
  yield* runWork(assignSearch(search, options, work), options);
}

/** A stretch of the variable in which something was found. The piece's indexes count from `first`. */
interface FoundPart extends Interval {
  first: bigint;
}

function searchFold(query: IntervalSearch): Fold<IntervalSearch, Found, Values> {
  const forms = formsOf(query);
  const counts = query.command === "form-count";
  let latest: bigint | undefined;
  const check = (): void => checkSizes(forms, liveStretch(forms, stretchOf(query, query)).stretch);
  return {
    open: (_query, slice) => ({ result: { count: 0n, found: [] }, rest: slice }),
    check,
    plan(_query, rest, options) {
      check();
      const { stretch, reason } = liveStretch(forms, stretchOf(query, rest));
      return planSearch({ sets: [query.forms], stretch, counts }, options, reason);
    },
    async *run(_query, rest, { report, ...options }) {
      const { stretch, reason } = liveStretch(forms, stretchOf(query, rest));
      if (reason) options.remark?.(reason);
      const activity = (): string | undefined => latest === undefined ? undefined : `found ${abridged(latest)}`;
      const reporting: QueryOptions = {
        ...options,
        report: report && ((progress) => report({ ...progress, activity: activity() })),
      };
      let { start } = rest;
      const findings = runSearch({ sets: [query.forms], stretch, counts }, query.prove, reporting);
      for await (const { decided, count, first, indexes } of findings) {
        const unit: FoundPart = { start, stop: lastOf(within(stretch, 0n, decided)), first };
        if (count > 0) yield { unit, piece: pieceOf(counts ? [count] : indexes) };
        if (unit.stop >= start) yield { unit };
        start = unit.stop + 1n;
      }
      if (start <= rest.stop) yield { unit: { start, stop: rest.stop } };
    },
    decode(values, part) {
      if (counts) return { count: BigInt(values[0]), found: [] };
      const found = { first: (part as FoundPart).first, step: query.modulus, indexes: values };
      latest = endsOf(found).stop;
      return { count: BigInt(values.length), found: [found] };
    },
    join: (_query, earlier, later) => ({
      count: earlier.count + later.count,
      found: [...earlier.found, ...later.found],
    }),
    entries: {
      format: NUMBER_LIST,
      drain: ({ found }) => found.splice(0),
      restore: (values) => ({ count: 0n, found: [values] }),
    },
  };
}

export const SEARCHED_FORMS: Method<IntervalSearch, Found, Values> = folding(searchFold);

/** A search that sieves deeper than this is verified by a shallower one, and any other by a deeper one. */
const DEEP = 2 ** 16;
const SHALLOWER_POWER = 0.75;
const DEEPER_FACTOR = 16;

/** Answers a search twice, with depths far apart, and the second time without the wheel sieve. */
export async function searchTwice<Q, Result>(
  method: Method<Q, Result>,
  query: Q,
  options: QueryOptions,
  valueOf: (result: Result) => bigint,
): Promise<Result> {
  const result = await method.answer(query, forStage(options, 0, 0.5));
  const checking = { ...forStage(options, 0.5, 1), checkpoint: undefined, remark: undefined };
  const first = (await method.plan(query, checking)).kernels.at(-1)?.upTo ?? 0;
  const depth = first > DEEP ? Math.floor(first ** SHALLOWER_POWER) : DEEPER_FACTOR * Math.max(first, CENSUS_DEPTH);
  const other = await method.answer(query, { ...checking, overrides: { long: { depth, wheelDepth: 0 } } });
  const [one, two] = [result, other].map(valueOf);
  const routes = `sieves to ${first} and to ${depth}`;
  if (one !== two) throw new MismatchError(`Verification failed: ${routes} give ${one} and ${two}`);
  options.verify?.(`${routes} agree`);
  return result;
}
