/** Finds the values of a variable at which some forms are all prime: by a sieve, and by tests of what it leaves. */

import type { Interval } from "../../../engines/jobs/job.ts";
import { NUMBER_LIST } from "../../../engines/jobs/number_list.ts";
import { endsOf, type Values } from "../../../engines/jobs/value_text.ts";
import { formsOf } from "../../../engines/search/form.ts";
import { type Liveness, livenessIn, liveStretch, trimmed } from "../../../engines/search/obstructions.ts";
import { type MayHold, seekFirst } from "../../../engines/search/regions.ts";
import { assignSearch, explainSearch, type Findings, type Search } from "../../../engines/search/schedule.ts";
import { checkSizes, firstTooLarge, isTooLarge } from "../../../engines/search/sizes.ts";
import { CENSUS_DEPTH } from "../../../engines/search/tuning.ts";
import { type InputError, MismatchError, NoSuchPrimeError } from "../../../errors.ts";
import { abridged, max, MAX_NUMBER, MAX_U64, min, TESTED_BITS } from "../../../foundation/arithmetic/integers.ts";
import { ahead, lastOf, type Stretch, stretchOf, within } from "../../../foundation/arithmetic/stretch.ts";
import { forStage, unreported } from "../../../foundation/run/context.ts";
import type { QueryPlan } from "../../../foundation/run/query_plan.ts";
import { runWork } from "../../../foundation/run/run_work.ts";
import { finishInSlices } from "../../../foundation/run/time_slices.ts";
import { pieceOf } from "../../../foundation/run/work.ts";
import type { Steps } from "../../../foundation/wasm/machine.ts";
import { type Fold, folding } from "../fold.ts";
import type { Method } from "../method.ts";
import type { Found, Queries, QueryOptions } from "../query.ts";
import { peek, resumably, whileSaving } from "../resuming.ts";

type IntervalSearch = Queries["form-count" | "form-list"];
type NthSearch = Queries["form-nth"];

function planSearch(search: Search, options: QueryOptions, reason?: string): QueryPlan {
  const plan = explainSearch(search, options);
  return reason && search.stretch.count === 0n ? { ...plan, details: { because: reason } } : plan;
}

async function* runSearch(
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

/** What a checkpoint holds: the `count` of the solutions before `next`, in the order of the search. */
interface NthState {
  next: bigint;
  count: bigint;
}

/** One leg of a search: at most 2^64 of its candidates, from the nearest that may be a solution. */
interface Leg {
  search: Search;
  /** The value of the variable with which the next leg starts, if anything is left for one. */
  next?: bigint;
  /** If the values grow too large here: that refusal, if they may be small enough again further on. */
  tooLarge?: { refusal?: InputError };
}

/** All the candidates from `next` on, in the direction of the search. */
function stretchFrom(query: NthSearch, next: bigint): Stretch {
  return stretchOf(query, query.direction < 0n ? { start: 0n, stop: next } : { start: next, stop: MAX_NUMBER });
}

/** Where the solutions of a search may lie. Throws if its first value is too large to test. */
function openSearch(query: NthSearch): Liveness {
  const all = stretchFrom(query, freshState(query).next);
  checkSizes(formsOf(query), within(all, query.direction < 0n ? max(0n, all.count - 1n) : 0n, min(1n, all.count)));
  return livenessIn(formsOf(query), all);
}

function* legFrom(query: NthSearch, { next, count }: NthState, { mayHold }: Liveness): Steps<Leg> {
  const forms = formsOf(query);
  const descending = query.direction < 0n;
  const all = stretchFrom(query, next);
  yield 0;
  /** The `length` candidates after the first `passed`, in the order of the search. */
  const partAt = (passed: bigint, length: bigint): Stretch => ahead(all, passed, length, descending);
  const searchOf = (stretch: Stretch): Search => ({
    sets: [query.forms],
    stretch,
    descending,
    wanted: Number(query.n - count),
  });
  const nearest = (yield* seekFirst(all, mayHold, descending))?.index;
  if (nearest === undefined) return { search: searchOf(partAt(0n, 0n)) };

  const dead = descending ? all.count - 1n - nearest : nearest;
  const passed = min(all.count, dead + MAX_U64);
  const live = trimmed(partAt(dead, passed - dead), mayHold);
  const large = descending ? undefined : firstTooLarge(forms, live);
  if (!large) {
    return { search: searchOf(live), next: passed < all.count ? partAt(passed, 1n).first : undefined };
  }
  const x = live.first + live.step * large.index;
  const mayBeTested: MayHold = (least, most) =>
    mayHold(least, most) && forms.every((form) => !isTooLarge(form.bounds(least, most)[0]));
  const beyond = yield* seekFirst(stretchOf(query, { start: x + 1n, stop: MAX_NUMBER }), mayBeTested);
  const tooLarge = { refusal: beyond && large.form.tooLarge(x) };
  return { search: searchOf(within(live, 0n, large.index)), tooLarge };
}

function freshState({ from, direction }: NthSearch): NthState {
  return { next: from + direction, count: 0n };
}

async function findNth(
  query: NthSearch,
  state: NthState,
  options: QueryOptions,
  reach?: (state: NthState) => void,
): Promise<bigint> {
  const { n, from, direction, forms, modulus } = query;
  let { count } = state;
  const liveness = openSearch(query);
  let leg = await finishInSlices(legFrom(query, state, liveness), unreported(options));
  while (true) {
    const { search } = leg;
    const origin = direction > 0n ? search.stretch.first : lastOf(search.stretch);
    for await (const { decided, first, indexes } of runSearch(search, query.prove, options)) {
      if (count + BigInt(indexes.length) >= n) return first + modulus * BigInt(indexes[Number(n - count) - 1]);
      count += BigInt(indexes.length);
      reach?.({ next: origin + direction * modulus * decided, count });
    }
    if (leg.next === undefined) break;
    leg = await finishInSlices(legFrom(query, { next: leg.next, count }, liveness), unreported(options));
  }
  const { tooLarge } = leg;
  const { reason } = liveness;
  if (tooLarge?.refusal) throw tooLarge.refusal;
  const end = tooLarge ? ` with values below 2^${TESTED_BITS}` : "";
  const [{ variable }] = formsOf(query);
  const place = from < 0n ? "" : ` ${direction > 0n ? "after" : "before"} ${abridged(from)}`;
  const subject = n === 1n ? `There is no ${variable}` : `There are fewer than ${n} values of ${variable}`;
  const claim = `${forms.join(" and ")} ${forms.length > 1 ? "are" : "is"} prime`;
  throw new NoSuchPrimeError(`${subject}${place} for which ${claim}${end}${reason ? `: ${reason}` : ""}`);
}

export const SEARCHED_NTH: Method<NthSearch, bigint> = {
  async plan(query, options) {
    const liveness = openSearch(query);
    const state = await peek<NthState>(query, options) ?? freshState(query);
    const { search } = await finishInSlices(legFrom(query, state, liveness), unreported(options));
    return planSearch(search, options, liveness.reason);
  },
  answer(query, options) {
    const fresh = freshState(query);
    if (options.checkpoint !== undefined) openSearch(query);
    return resumably<NthState, bigint>(query, {
      fresh,
      run: (saved, reach) => findNth(query, saved ?? fresh, reach ? whileSaving(options, !!saved) : options, reach),
    }, options);
  },
};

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
