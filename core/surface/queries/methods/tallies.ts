/**
 * Tallies an interval: by one pass of a sieve, or by a combinatorial count to the end of each row. All the methods are
 * one fold with different runs, so each can go on from another's checkpoint, and their shards merge.
 */

import { lengthOf } from "../../../engines/jobs/job.ts";
import { appendNumbers, entriesOf, numbersIn } from "../../../engines/jobs/number_list.ts";
import { cutEntries, type Entries, type Tally } from "../../../engines/jobs/tally/measure.ts";
import { RowMaker } from "../../../engines/jobs/tally/rows.ts";
import { TALLY, writeCells } from "../../../engines/jobs/tally/tally.ts";
import { InputError } from "../../../errors.ts";
import { bitLength, MAX_NUMBER } from "../../../foundation/arithmetic/integers.ts";
import { MIN_MEMORY } from "../../../foundation/run/tuning.ts";
import { SMALL_LENGTH } from "../../../foundation/sieve/tuning.ts";
import type { ListFormat } from "../../../foundation/store/codec.ts";
import { lazyList, type List } from "../../../foundation/store/document.ts";
import { sliceOf } from "../../../foundation/store/shard.ts";
import type { MethodOf } from "../description.ts";
import { type Fold, type FoldEvent, folding } from "../fold.ts";
import { handOver, plannedCost } from "../method.ts";
import type { AnswerOptions, Queries, QueryOptions, TakingOptions } from "../query.ts";
import { pointsWorth } from "./by_points.ts";
import { loadChecked } from "./combinatorial.ts";
import { sievingFold } from "./segmented_sieve.ts";

type TallyQuery = Queries["tally"];
type TallyFold = Fold<TallyQuery, Tally>;

/** The garbage of a table with more totals than this makes V8 grow its young heap, by up to HEAP_BYTES. */
const SHORT_TABLE_TOTALS = 2 ** 17;
const HEAP_BYTES = 72 * 2 ** 20;
/** An interval up to this long has too few primes to do that in a single row. */
const SHORT_LENGTH = 2 ** 25;
/** The running total of a class, and its copies on their way to a checkpoint. */
const CLASS_BYTES = 32;

/** A document's list of entries. A batch of them has whole pairs. */
const ENTRY_LIST: ListFormat<Entries> = { append: appendNumbers, read: (list) => numbersIn(list, 2) };

function ofEntries(entries: Entries): Tally {
  return { totals: [], entries };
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
function withoutReserve<Options extends QueryOptions>(query: TallyQuery, options: Options): Options {
  const rows = query.step ? lengthOf(query) / Number(query.step) : 1;
  const isLong = rows * query.classes > SHORT_TABLE_TOTALS && (rows > 1 || lengthOf(query) > SHORT_LENGTH);
  if (!isLong || options.memory === undefined) return options;
  const reserve = HEAP_BYTES + CLASS_BYTES * query.classes;
  if (options.memory >= reserve + MIN_MEMORY) return { ...options, memory: options.memory - reserve };
  const mebibytes = Math.ceil((reserve + MIN_MEMORY) / 2 ** 20);
  throw new InputError(`so many rows and classes need ${mebibytes}M: give that much memory`);
}

/**
 * A tally's fold with its entries. Those of a table are handed on in their order, and others are added to the totals.
 */
function withEntries(query: TallyQuery, fold: TallyFold): Fold<TallyQuery, Tally, Entries> {
  async function* run(...running: Parameters<TallyFold["run"]>): AsyncGenerator<FoldEvent, void, void> {
    for await (const event of fold.run(...running)) {
      if (!event.piece) yield event;
      else for (const piece of cutEntries(event.piece)) yield { ...event, piece };
    }
  }
  const stored = { format: ENTRY_LIST, restore: ofEntries };
  if (!query.step) {
    const abridge = query.classes > MOST_STORED_TOTALS ? abridgeTotals : undefined;
    return { ...fold, run, abridge, entries: { ...stored, isShort: true, drain: () => [] } };
  }
  return {
    ...fold,
    run,
    join: (_query, earlier, later) => ofEntries([...earlier.entries, ...later.entries]),
    entries: { ...stored, drain: ({ entries }) => [entries.splice(0)] },
  };
}

/** Finishes the tally that `run` gives. The rows of a table go to the options' `take`. */
async function finishTally(
  query: TallyQuery,
  options: AnswerOptions<TallyQuery>,
  run: (options: TakingOptions<Entries>) => Promise<Tally>,
): Promise<Tally> {
  if (!query.step) return TALLY.join(query, await run({ ...options, take: undefined }), ofEntries([]));
  const maker = new RowMaker(query, query.step);
  async function take(batches: Entries[]): Promise<void> {
    for (const entries of batches) await handOver(maker.add(entries), options);
  }
  await run({ ...options, take });
  await handOver(maker.end(), options);
  return { totals: maker.totals, entries: [] };
}

function checkStorable({ power = 0, stop }: TallyQuery): void {
  if (power * bitLength(stop) + 64 <= bitLength(MAX_NUMBER)) return;
  throw new InputError("this sum may pass 2^65536, which no checkpoint or shard can hold");
}

/** The method of the fold that `load` gives. */
export function tallying(
  load: (query: TallyQuery, options: QueryOptions) => TallyFold | Promise<TallyFold>,
): MethodOf<TallyQuery> {
  const { plan, answer, share, merge } = folding(async (query: TallyQuery, options) =>
    withEntries(query, await load(query, options))
  );
  return {
    plan,
    cost: (query, options) => plannedCost(plan, query, options),
    answer(query, options) {
      if (options.checkpoint !== undefined) checkStorable(query);
      return finishTally(query, withoutReserve(query, options), (options) => answer(query, options));
    },
    share(query, options) {
      checkStorable(query);
      return share(query, withoutReserve(query, options));
    },
    merge: (query, options, shards) => finishTally(query, options, (options) => merge(query, options, shards)),
  };
}

export const SIEVED_TALLY: MethodOf<TallyQuery> = tallying((query, options) =>
  sievingFold<TallyQuery, Tally>(TALLY, query, options)
);

export const NAMED_TALLY: MethodOf<TallyQuery> = tallying(async (query, options) => {
  const { Counts, runCounts } = await loadChecked(query, options);
  return {
    ...TALLY,
    plan(query, rest, options) {
      const plan = new Counts(query).explain({ start: 0n, stop: rest.start > rest.stop ? 0n : rest.stop }, options);
      return { ...plan, seconds: plan.seconds && plan.seconds * pointsWorth(query.step, rest) };
    },
    run: (...running) => runCounts(running, (cell, totals) => writeCells(query, cell, totals)),
  };
});

export const COMBINATORIAL_TALLY: MethodOf<TallyQuery> = {
  ...NAMED_TALLY,
  accepts: ({ start, stop, patterns, of, power = 1 }) =>
    patterns[0].length === 1 && of !== "log" && of !== "reciprocal" && power <= 1 && stop - start >= SMALL_LENGTH,
  async cost(query, options) {
    const { combinatorialCost } = await import("./combinatorial_count.ts");
    const canCount = combinatorialCost(query, sliceOf(query, options.shard), options) < Infinity;
    return canCount ? await NAMED_TALLY.cost!(query, options, Infinity) : Infinity;
  },
};
