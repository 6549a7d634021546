/** Searches the values of a variable from some place on, for the n-th solution or for all of the first n. */

import { endsOf, sizeOf, type Values } from "../../../engines/jobs/value_text.ts";
import { formsOf } from "../../../engines/search/form.ts";
import { type Liveness, livenessIn, trimmed } from "../../../engines/search/obstructions.ts";
import { type MayHold, seekFirst } from "../../../engines/search/regions.ts";
import type { Search } from "../../../engines/search/schedule.ts";
import { checkSizes, firstTooLarge, isTooLarge } from "../../../engines/search/sizes.ts";
import { type InputError, NoSuchPrimeError } from "../../../errors.ts";
import { abridged, max, MAX_NUMBER, MAX_U64, min, TESTED_BITS } from "../../../foundation/arithmetic/integers.ts";
import { ahead, lastOf, type Stretch, stretchOf, within } from "../../../foundation/arithmetic/stretch.ts";
import { unreported } from "../../../foundation/run/context.ts";
import { finishInSlices } from "../../../foundation/run/time_slices.ts";
import type { Steps } from "../../../foundation/wasm/machine.ts";
import type { Method } from "../method.ts";
import type { Found, Queries, QueryOptions } from "../query.ts";
import { peek, resumably, whileSaving } from "../resuming.ts";
import { refuseToStoreFirst } from "../validate.ts";
import { planSearch, runSearch } from "./form_searches.ts";

/** A search upwards may end at a `stop`. */
type NthSearch = Queries["form-nth"] & { stop?: bigint };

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
  return stretchOf(
    query,
    query.direction < 0n ? { start: 0n, stop: next } : { start: next, stop: query.stop ?? MAX_NUMBER },
  );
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
  const beyond = yield* seekFirst(stretchFrom(query, x + 1n), mayBeTested);
  const tooLarge = { refusal: beyond && large.form.tooLarge(x) };
  return { search: searchOf(within(live, 0n, large.index)), tooLarge };
}

function freshState({ from, direction }: NthSearch): NthState {
  return { next: from + direction, count: 0n };
}

/** Why a search has ended with too few solutions: its forms can have no more, or they have grown too large. */
interface Shortfall {
  reason?: string;
  isTooLarge: boolean;
}

/** Yields the solutions after a state, up to the n-th. It returns a shortfall if there are fewer. */
async function* solutionsAfter(
  query: NthSearch,
  state: NthState,
  options: QueryOptions,
  reach?: (state: NthState) => void,
): AsyncGenerator<Values, Shortfall | undefined, void> {
  const { n, direction, modulus } = query;
  let { count } = state;
  const liveness = openSearch(query);
  let leg = await finishInSlices(legFrom(query, state, liveness), unreported(options));
  while (true) {
    const { search } = leg;
    const origin = direction > 0n ? search.stretch.first : lastOf(search.stretch);
    for await (const { decided, first, indexes: all } of runSearch(search, query.prove, options)) {
      const indexes = all.subarray(0, Math.min(all.length, Number(n - count)));
      if (indexes.length > 0) yield { first, step: modulus, indexes };
      count += BigInt(indexes.length);
      if (count === n) return undefined;
      reach?.({ next: origin + direction * modulus * decided, count });
    }
    if (leg.next === undefined) break;
    leg = await finishInSlices(legFrom(query, { next: leg.next, count }, liveness), unreported(options));
  }
  if (leg.tooLarge?.refusal) throw leg.tooLarge.refusal;
  return { reason: liveness.reason, isTooLarge: leg.tooLarge !== undefined };
}

/** Hands the solutions to `take`, and resolves to any shortfall. */
async function takeAll(
  solutions: ReturnType<typeof solutionsAfter>,
  take: (values: Values) => unknown,
): Promise<Shortfall | undefined> {
  try {
    while (true) {
      const { done, value } = await solutions.next();
      if (done) return value;
      await take(value);
    }
  } finally {
    await solutions.return(undefined);
  }
}

async function findNth(...searching: Parameters<typeof solutionsAfter>): Promise<bigint> {
  let last = 0n;
  const shortfall = await takeAll(solutionsAfter(...searching), (values) => last = endsOf(values).stop);
  if (shortfall) throw noSuchSolution(searching[0], shortfall);
  return last;
}

function noSuchSolution(query: NthSearch, { reason, isTooLarge }: Shortfall): NoSuchPrimeError {
  const { n, from, direction, forms } = query;
  const end = isTooLarge ? ` with values below 2^${TESTED_BITS}` : "";
  const [{ variable }] = formsOf(query);
  const place = from < 0n ? "" : ` ${direction > 0n ? "after" : "before"} ${abridged(from)}`;
  const subject = n === 1n ? `There is no ${variable}` : `There are fewer than ${n} values of ${variable}`;
  const claim = `${forms.join(" and ")} ${forms.length > 1 ? "are" : "is"} prime`;
  return new NoSuchPrimeError(`${subject}${place} for which ${claim}${end}${reason ? `: ${reason}` : ""}`);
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

function searchFor({ start, count, ...rest }: Queries["form-list"]): NthSearch {
  return { ...rest, command: "form-nth", n: BigInt(count!), from: start - 1n, direction: 1n };
}

export const FIRST_SOLUTIONS: Method<Queries["form-list"], Found, Values> = {
  accepts: ({ count }) => count !== undefined,
  plan: (query, options) => SEARCHED_NTH.plan(searchFor(query), { ...options, checkpoint: undefined }),
  async answer(query, options) {
    refuseToStoreFirst(query, options);
    const search = searchFor(query);
    let count = 0n;
    const shortfall = await takeAll(solutionsAfter(search, freshState(search), options), (values) => {
      count += BigInt(sizeOf(values));
      return options.take?.([values]);
    });
    if (shortfall?.isTooLarge) throw noSuchSolution(search, shortfall);
    if (shortfall?.reason) options.remark?.(shortfall.reason);
    return { count, found: [] };
  },
};
