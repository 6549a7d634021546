/** Finds the values of a variable at which some forms are all prime: by a sieve, and by tests of what it leaves. */

import { abridged, max, MAX_NUMBER, MAX_U64, min } from "../../arithmetic/integers.ts";
import { NoSuchPrimeError } from "../../errors.ts";
import { formsOf } from "../../forms/form.ts";
import { liveStretch } from "../../forms/obstructions.ts";
import { checkSizes, type Findings, firstTooLarge, type Search, SearchSchedule } from "../../forms/search.ts";
import { FORM_SEARCH } from "../../forms/search_work.ts";
import { lastOf, type Stretch, stretchOf, within } from "../../forms/stretch.ts";
import { PARSED_BITS } from "../../grammar/limits.ts";
import type { Interval } from "../../jobs/job.ts";
import { appendNumbers, numbersIn } from "../../jobs/number_list.ts";
import { asBigInts, endsOf, type Values } from "../../jobs/value_text.ts";
import { type QueryPlan, withoutSieve } from "../../run/query_plan.ts";
import { runWork } from "../../run/run_work.ts";
import { pieceOf } from "../../run/work.ts";
import { openSpilledText, SpillBuffer, type SpilledText } from "../../store/spill_buffer.ts";
import { answerByFold, type Fold, folding } from "../fold.ts";
import { handOver, type Method, oneByOne } from "../method.ts";
import type { Found, Queries, QueryOptions } from "../query.ts";
import { peek, resumably, whileSaving } from "../resuming.ts";

type IntervalSearch = Queries["form-count" | "form-list"];
type NthSearch = Queries["form-nth"];

function planSearch(search: Search, options: QueryOptions, reason?: string): QueryPlan {
  if (search.stretch.count > 0n) return new SearchSchedule(search, options).explain();
  return { ...withoutSieve("nothing to sieve"), details: reason ? { because: reason } : {} };
}

async function* runSearch(
  search: Search,
  prove: boolean | undefined,
  options: QueryOptions,
): AsyncGenerator<Findings, void, void> {
  if (search.stretch.count === 0n) return;
  const work = prove ? (await import("../../forms/proven_work.ts")).PROVEN_FORM_SEARCH : FORM_SEARCH;
  yield* runWork(new SearchSchedule(search, options).assign(work), options);
}

/** A stretch of the variable in which something was found. The piece's indexes count from `first`. */
interface FoundPart extends Interval {
  first: bigint;
}

/** The fold of a search. Its solutions go to the `sink`, if there is one. */
function searchFold(
  query: IntervalSearch,
  sink?: (found: Values[]) => void | Promise<void>,
): Fold<IntervalSearch, Found> {
  const forms = formsOf(query);
  const counts = query.command === "form-count";
  let latest: bigint | undefined;
  return {
    open: (_query, slice) => ({ result: { count: 0n, found: [] }, rest: slice }),
    check: () => checkSizes(forms, stretchOf(query, query)),
    plan(_query, rest, options) {
      checkSizes(forms, stretchOf(query, query));
      const { stretch, reason } = liveStretch(forms, stretchOf(query, rest));
      return planSearch({ spec: query, stretch, counts }, options, reason);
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
      for await (
        const { decided, count, first, indexes } of runSearch({ spec: query, stretch, counts }, query.prove, reporting)
      ) {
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
      return { count: BigInt(values.length), found: [sink ? found : asBigInts(found)] };
    },
    async join(_query, earlier, { count, found }) {
      if (!sink) earlier.found.push(...found);
      else if (found.length > 0) await sink(found);
      return { count: earlier.count + count, found: earlier.found };
    },
    *restore({ result, list }) {
      for (const found of numbersIn(list)) yield { count: 0n, found: [found] };
      yield result;
    },
  };
}

const IN_TURN = folding((query: IntervalSearch, options) =>
  Promise.resolve(searchFold(query, options.take as (found: Values[]) => Promise<void>))
);

/** A checkpoint or a shard needs all its solutions before it can be written, so they wait in a spill buffer. */
async function storeSolutions(
  query: IntervalSearch,
  options: QueryOptions,
): Promise<{ result: Found; list: SpilledText }> {
  const list = openSpilledText(options.spill ?? new SpillBuffer());
  const fold = searchFold(query, (found) => found.forEach((values) => appendNumbers(list, values)));
  return { result: await answerByFold({ ...fold, list }, query, options), list };
}

export const FORM_INTERVAL: Method<IntervalSearch, Found> = {
  ...IN_TURN,
  async answer(query, options) {
    if (options.checkpoint === undefined) return await IN_TURN.answer(query, options);
    const { result, list } = await storeSolutions(query, options);
    return { ...result, found: await handOver(oneByOne(numbersIn(list)), options) };
  },
  async share(query, options) {
    const { result, list } = await storeSolutions(query, options);
    return { result, job: query, stored: result, list };
  },
};

/** What a checkpoint holds: the `count` of the solutions before `next`, in the order of the search. */
interface NthState {
  next: bigint;
  count: bigint;
}

/** What is left of a search in a `state`, and the words for where it ends. */
function searchFrom(query: NthSearch, { next, count }: NthState): { search: Search; end: string; reason?: string } {
  const forms = formsOf(query);
  const descending = query.direction < 0n;
  const reach = MAX_U64 * query.modulus;
  const [start, stop] = descending ? [max(0n, next - reach), next] : [next, min(MAX_NUMBER, next + reach)];
  const all = stretchOf(query, { start, stop });
  checkSizes(forms, within(all, descending ? max(0n, all.count - 1n) : 0n, min(1n, all.count)));
  const live = liveStretch(forms, all);
  const tooLarge = descending ? undefined : firstTooLarge(forms, live.stretch);
  const stretch: Stretch = within(live.stretch, 0n, tooLarge?.index);
  const end = tooLarge && !live.reason ? ` with values below 2^${PARSED_BITS}` : "";
  return { search: { spec: query, stretch, descending, wanted: Number(query.n - count) }, end, reason: live.reason };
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
  const { search, end, reason } = searchFrom(query, state);
  const origin = direction > 0n ? search.stretch.first : lastOf(search.stretch);
  let { count } = state;
  for await (const { decided, first, indexes } of runSearch(search, query.prove, options)) {
    if (count + BigInt(indexes.length) >= n) return first + modulus * BigInt(indexes[Number(n - count) - 1]);
    reach?.({ next: origin + direction * modulus * decided, count: count + BigInt(indexes.length) });
    count += BigInt(indexes.length);
  }
  const [{ variable }] = formsOf(query);
  const place = from < 0n ? "" : ` ${direction > 0n ? "after" : "before"} ${abridged(from)}`;
  const subject = n === 1n ? `There is no ${variable}` : `There are fewer than ${n} values of ${variable}`;
  const claim = `${forms.join(" and ")} ${forms.length > 1 ? "are" : "is"} prime`;
  throw new NoSuchPrimeError(`${subject}${place} for which ${claim}${end}${reason ? `: ${reason}` : ""}`);
}

export const FORM_NTH: Method<NthSearch, bigint> = {
  async plan(query, options) {
    const { search, reason } = searchFrom(query, await peek<NthState>(query, options) ?? freshState(query));
    return planSearch(search, options, reason);
  },
  answer(query, options) {
    const fresh = freshState(query);
    searchFrom(query, fresh);
    return resumably<NthState, bigint>(query, {
      fresh,
      run: (saved, reach) => findNth(query, saved ?? fresh, reach ? whileSaving(options, !!saved) : options, reach),
    }, options);
  },
};
