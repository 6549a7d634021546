/** Turns a query that hands over its items as it finds them into a lazy sequence of those items. */

import type { Row } from "../../engines/jobs/tally/rows.ts";
import { asBigInts, type Values } from "../../engines/jobs/value_text.ts";
import { withOwnAbort } from "../../foundation/run/context.ts";
import { answer } from "../queries/answer.ts";
import type { Description } from "../queries/description.ts";
import type { TallyDescription, TotalRow } from "../queries/descriptions/tallies.ts";
import type { Queries, QueryOptions } from "../queries/query.ts";
import { asyncItemsOf } from "./iterators.ts";
import { reopeningAsync } from "./reopening.ts";

/** Answers a query with the `options`, and calls `take` with each batch of its items. */
type Producer<Item> = (options: QueryOptions, take: (batch: Item[]) => Promise<void>) => Promise<unknown>;

/** Yields each batch that is not empty. The work waits while a batch is out, and stops if the reader leaves. */
async function* batchesOf<Item>(source: Producer<Item>, options: QueryOptions): AsyncGenerator<Item[], void, void> {
  let offer: (batch: Item[]) => void;
  let resume = (): void => {};
  let leave = (): void => {};
  let coming = new Promise<Item[]>((resolve) => offer = resolve);
  const ended = withOwnAbort(options, async (stop) => {
    leave = () => stop.abort();
    await source({ ...options, signal: stop.signal }, async (batch) => {
      if (batch.length > 0 && !stop.signal.aborted) {
        offer(batch);
        await new Promise<void>((resolve) => resume = resolve);
      }
      stop.signal.throwIfAborted();
    });
  });
  try {
    while (true) {
      const batch = await Promise.race([coming, ended]);
      if (!batch) return;
      coming = new Promise((resolve) => offer = resolve);
      yield batch;
      resume();
    }
  } finally {
    leave();
    resume();
    await ended.catch(() => {});
  }
}

/**
 * The items whose places ascend from `from`, in batches that each come with the place after their last. A source that
 * is opened again may start over, and what has been read is then skipped.
 */
async function* unreadBatches<Item>(
  source: Producer<Item>,
  from: bigint,
  placeOf: (item: Item) => bigint,
  options: QueryOptions,
): AsyncGenerator<[Item[], bigint], void, void> {
  for await (const batch of batchesOf(source, options)) {
    const unread = placeOf(batch[0]) >= from ? batch : batch.filter((item) => placeOf(item) >= from);
    if (unread.length > 0) yield [unread, placeOf(unread.at(-1)!) + 1n];
  }
}

export function takenValues<Q extends Queries["form-list" | "candidates"]>(
  description: Description<Q>,
  query: Q,
  options: QueryOptions,
): AsyncGenerator<bigint, void, undefined> {
  const sourceFrom = (start: bigint): Producer<bigint> => (options, take) => {
    // A checkpoint belongs to the whole interval.
    const rest = options.checkpoint === undefined ? { ...query, start } : query;
    return answer({ description, query: rest }, {
      ...options,
      take: (found: Values[]) => take(found.flatMap(asBigInts)),
    });
  };
  const open = (from: bigint) => unreadBatches(sourceFrom(from), from, (x) => x, options);
  return asyncItemsOf(reopeningAsync(query.start, open, options.signal));
}

/** The rows of a table, with the one at its end. */
export function takenRows<Total>(
  description: TallyDescription<Total>,
  query: Queries["tally"],
  options: QueryOptions,
): AsyncGenerator<TotalRow<Total>, void, undefined> {
  const source: Producer<TotalRow<Total>> = async (options, take) => {
    const takeRows = (rows: Row[]) => take(rows.flatMap((row) => description.entriesOf!(query, row)));
    const { result: { totals } } = await answer({ description, query }, { ...options, take: takeRows });
    await takeRows([{ stop: query.stop, totals }]);
  };
  const open = (from: bigint) => unreadBatches(source, from, ({ stop }) => stop, options);
  return asyncItemsOf(reopeningAsync(0n, open, options.signal));
}
