/**
 * Tallies an interval: by one pass of a sieve, or by a combinatorial count to the end of each row. All the methods are
 * one fold with different runs, so each can go on from another's checkpoint, and their shards merge.
 */

import { lengthOf } from "../../../engines/jobs/job.ts";
import { appendNumbers, entriesOf, numbersIn } from "../../../engines/jobs/number_list.ts";
import { cutEntries, type Entries, type Tally } from "../../../engines/jobs/tally/measure.ts";
import { RowMaker } from "../../../engines/jobs/tally/rows.ts";
import { TALLY } from "../../../engines/jobs/tally/tally.ts";
import { InputError } from "../../../errors.ts";
import { bitLength, MAX_NUMBER } from "../../../foundation/arithmetic/integers.ts";
import { MIN_MEMORY } from "../../../foundation/run/tuning.ts";
import { lazyList, type List } from "../../../foundation/store/document.ts";
import { sliceOf } from "../../../foundation/store/shard.ts";
import { openSpilledText, SpillBuffer, type SpilledText } from "../../../foundation/store/spill_buffer.ts";
import { SMALL_LENGTH } from "../../../sieve/tuning.ts";
import { answerByFold, type Fold, type FoldEvent, folding, joinStored } from "../fold.ts";
import { handOver, type Method, plannedCost } from "../method.ts";
import type { Queries, QueryOptions } from "../query.ts";
import { loadChecked } from "./combinatorial.ts";
import { sievingFold } from "./segmented_sieve.ts";

type TallyQuery = Queries["tally"];
type TallyFold = Fold<TallyQuery, Tally>;
type Loader = (query: TallyQuery, options: QueryOptions) => Promise<TallyFold>;

/** The garbage of a table with more totals than this makes V8 grow its young heap, by up to HEAP_BYTES. */
const SHORT_TABLE_TOTALS = 2 ** 17;
const HEAP_BYTES = 72 * 2 ** 20;
/** An interval up to this long has too few primes to do that in a single row. */
const SHORT_LENGTH = 2 ** 25;
/** The running total of a class, and its copies on their way to a checkpoint. */
const CLASS_BYTES = 32;

/** The fold of a table, whose entries go to a `sink` in their order. */
function intoSink(fold: TallyFold, sink: (entries: Entries) => void | Promise<void>): TallyFold {
  return {
    ...fold,
    async join(_query, earlier, later) {
      for (const { entries } of [earlier, later]) await sink(entries);
      return { totals: [], entries: [] };
    },
    *restore({ result, list }) {
      for (const entries of numbersIn(list)) yield { totals: [], entries };
      yield result;
    },
  };
}

/**
 * Finishes the tally that `run` gives with the fold that it is handed. The rows of a table go to the options' `take`.
 */
async function finishTally(
  query: TallyQuery,
  fold: TallyFold,
  options: QueryOptions,
  run: (fold: TallyFold) => Promise<Tally>,
): Promise<Tally> {
  const empty = { totals: [], entries: [] };
  if (!query.step) return await fold.join(query, await run(fold), empty);
  const maker = new RowMaker(query, query.step);
  const sink = async (entries: Entries): Promise<void> => void await handOver(maker.add(entries), options);
  await sink((await run(intoSink(fold, sink))).entries);
  await handOver(maker.end(), options);
  return { totals: maker.totals, entries: [] };
}

/**
 * A checkpoint or a shard needs all the entries of a table before it can be written, so they wait in a spill buffer.
 */
async function storeTally(
  query: TallyQuery,
  fold: TallyFold,
  options: QueryOptions,
): Promise<{ result: Tally; list?: SpilledText }> {
  if ((query.power ?? 0) * bitLength(query.stop) + 64 > bitLength(MAX_NUMBER)) {
    throw new InputError("this sum may pass 2^65536, which no checkpoint or shard can hold");
  }
  if (!query.step) return { result: await answerByFold(fold, query, options) };
  const list = openSpilledText(options.spill ?? new SpillBuffer());
  const listing = { ...intoSink(fold, (entries) => appendNumbers(list, entries)), list };
  return { result: await answerByFold(listing, query, options), list };
}

/** A stored tally's entries are read as its long list, also where it has no rows. A batch must hold whole pairs. */
function* restoreEntries({ result, list }: { result: Tally; list?: SpilledText }): Generator<Tally, void, void> {
  let held: Entries = [];
  for (const numbers of numbersIn(list)) {
    const entries = [...held, ...numbers];
    held = entries.splice(entries.length - entries.length % 2);
    yield { totals: [], entries };
  }
  yield result;
}

/** A document has at most this many totals in its result. Those of more classes are entries of its long list. */
const MOST_STORED_TOTALS = 4096;
const LISTED_AT_ONCE = 256;

function abridgeTotals({ totals, entries }: Tally): { result: Tally; list(): List } {
  function* text(): Generator<Uint8Array, void, void> {
    let isFirst = true;
    for (let from = 0; from < totals.length; from += LISTED_AT_ONCE) {
      const pairs = [...totals.slice(from, from + LISTED_AT_ONCE)].flatMap((total, i) =>
        total ? [BigInt(from + i + 1), total] : []
      );
      yield entriesOf(pairs, isFirst);
      isFirst &&= pairs.length === 0;
    }
  }
  return { result: { totals: [], entries }, list: () => lazyList(text) };
}

/**
 * The options of a tally's sieve, without the memory that its totals take, or the runtime's heap while it prints a long
 * table. Throws if that leaves too little.
 */
function withoutReserve(query: TallyQuery, options: QueryOptions): QueryOptions {
  const rows = query.step ? lengthOf(query) / Number(query.step) : 1;
  const isLong = rows * query.classes > SHORT_TABLE_TOTALS && (rows > 1 || lengthOf(query) > SHORT_LENGTH);
  if (!isLong || options.memory === undefined) return options;
  const reserve = HEAP_BYTES + CLASS_BYTES * query.classes;
  if (options.memory >= reserve + MIN_MEMORY) return { ...options, memory: options.memory - reserve };
  const mebibytes = Math.ceil((reserve + MIN_MEMORY) / 2 ** 20);
  throw new InputError(`so many rows and classes need ${mebibytes}M: give that much memory`);
}

/** The method of the fold that `loadFold` gives. */
function tallying(loadFold: Loader): Method<TallyQuery, Tally> {
  async function load(query: TallyQuery, options: QueryOptions): Promise<TallyFold> {
    const abridge = query.classes > MOST_STORED_TOTALS && !query.step ? abridgeTotals : undefined;
    const fold = await loadFold(query, options);
    async function* run(...args: Parameters<TallyFold["run"]>): AsyncGenerator<FoldEvent, void, void> {
      for await (const event of fold.run(...args)) {
        if (!event.piece) yield event;
        else for (const piece of cutEntries(event.piece)) yield { ...event, piece };
      }
    }
    return { ...fold, run, restore: restoreEntries, abridge };
  }
  const { plan } = folding(load);
  const replay = (query: TallyQuery, stored: object[]) => (fold: TallyFold): Promise<Tally> =>
    joinStored(fold, query, stored as { result: Tally }[]);
  return {
    plan,
    cost: (query, options) => plannedCost(plan, query, options),
    async answer(query, given) {
      const options = withoutReserve(query, given);
      const fold = await load(query, options);
      if (options.checkpoint === undefined) {
        return await finishTally(query, fold, options, (own) => answerByFold(own, query, options));
      }
      return await finishTally(query, fold, options, replay(query, [await storeTally(query, fold, options)]));
    },
    async share(query, options) {
      const fold = await load(query, options);
      const { result, list } = await storeTally(query, fold, withoutReserve(query, options));
      const abridged = fold.abridge?.(result);
      return { result, job: query, stored: abridged?.result ?? result, list: abridged?.list() ?? list };
    },
    merge: async (query, options, shards) =>
      await finishTally(query, await load(query, options), options, replay(query, shards)),
  };
}

export const SIEVED_TALLY: Method<TallyQuery, Tally> = tallying(async (query, options) =>
  query.of === "moebius"
    ? (await import("./moebius_tally.ts")).MOEBIUS_FOLD
    : await sievingFold<TallyQuery, Tally>(TALLY, query, options)
);

export const NAMED_TALLY: Method<TallyQuery, Tally> = tallying(async (query, options) => {
  if (query.of === "moebius") return (await import("./moebius_tally.ts")).MERTENS_FOLD;
  await loadChecked(query, options);
  return (await import("./tally_by_points.ts")).COUNTING_FOLD;
});

export const COMBINATORIAL_TALLY: Method<TallyQuery, Tally> = {
  ...NAMED_TALLY,
  accepts: ({ start, stop, patterns, of, power = 1 }) =>
    patterns[0].length === 1 && of !== "log" && of !== "reciprocal" && power <= 1 && stop - start >= SMALL_LENGTH,
  async cost(query, options) {
    const slice = sliceOf(query, options.shard);
    const canCount = query.of === "moebius" ||
      (await import("./combinatorial_count.ts")).combinatorialCost(query, slice, options) < Infinity;
    return canCount ? await NAMED_TALLY.cost!(query, options, Infinity) : Infinity;
  },
};
