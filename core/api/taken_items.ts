/** Turns a query that hands over values of a variable as it finds them into a lazy sequence of those values. */

import { asBigInts, type Values } from "../jobs/value_text.ts";
import { answer } from "../queries/answer.ts";
import type { Queries, QueryOptions } from "../queries/query.ts";
import { withOwnAbort } from "../run/context.ts";
import { asyncItemsOf } from "./iterators.ts";
import { reopeningAsync } from "./reopening.ts";

type ListQuery = Queries["form-list" | "candidates"];

/** Yields each batch with the value after it. The work waits while a batch is out, and stops if the reader leaves. */
async function* batchesOf(query: ListQuery, options: QueryOptions): AsyncGenerator<[bigint[], bigint], void, void> {
  let offer: (batch: bigint[]) => void;
  let resume = (): void => {};
  let leave = (): void => {};
  let coming = new Promise<bigint[]>((resolve) => offer = resolve);
  const ended = withOwnAbort(options, async (stop) => {
    leave = () => stop.abort();
    async function take(found: Values[]): Promise<void> {
      const batch = found.flatMap(asBigInts);
      if (batch.length > 0 && !stop.signal.aborted) {
        offer(batch);
        await new Promise<void>((resolve) => resume = resolve);
      }
      stop.signal.throwIfAborted();
    }
    await answer(query, { ...options, signal: stop.signal, take });
  });
  try {
    for (let batch; (batch = await Promise.race([coming, ended]));) {
      coming = new Promise((resolve) => offer = resolve);
      yield [batch, batch.at(-1)! + 1n];
      resume();
    }
  } finally {
    leave();
    resume();
    await ended.catch(() => {});
  }
}

export function takenItems(query: ListQuery, options: QueryOptions): AsyncGenerator<bigint, void, undefined> {
  async function* open(start: bigint): ReturnType<typeof batchesOf> {
    // A checkpoint belongs to the whole interval, so what has been read is skipped.
    const isWhole = options.checkpoint !== undefined;
    for await (const [batch, next] of batchesOf(isWhole ? query : { ...query, start }, options)) {
      if (next > start) yield [isWhole ? batch.filter((x) => x >= start) : batch, next];
    }
  }
  return asyncItemsOf(reopeningAsync(query.start, open, options.signal));
}
