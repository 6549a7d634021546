/** Turns the queries whose answers are streams of bytes into the library's lazy sequences of items. */

import { forStage, type Progress } from "../../foundation/run/context.ts";
import { openStream } from "../queries/choose_sync.ts";
import type { Stream } from "../queries/method.ts";
import type { QueryOptions, StreamQuery } from "../queries/query.ts";
import { itemsOf } from "./iterators.ts";
import { reopening, reopeningAsync } from "./reopening.ts";

/** A query, and the way to read its pieces. */
export interface Source<T> {
  query: StreamQuery;
  /** The items in a piece. They must not refer to the piece, which is reused. */
  items(piece: Uint8Array): ArrayLike<T>;
  /** The first number after those that the `items` cover. They were read from a query that had come to `start`. */
  after(items: ArrayLike<T>, start: bigint): bigint;
}

/** Opens the source's query from any number on. Progress goes on from where the last opening left it. */
function opener<T>({ query }: Source<T>, settings: QueryOptions): (start: bigint) => Stream {
  let done = 0;
  const report = settings.report && ((progress: Progress) => {
    done = progress.fraction ?? done;
    settings.report!(progress);
  });
  return (start) => openStream({ ...query, start }, forStage({ ...settings, report }, done, 1));
}

function batchesOf<T>(source: Source<T>, settings: QueryOptions): Generator<ArrayLike<T>, void, void> {
  const open = opener(source, settings);
  return reopening(source.query.start, function* (start) {
    for (const piece of start > source.query.stop ? [] : open(start).piecesSync()) {
      const items = source.items(piece);
      if (items.length > 0) yield [items, start = source.after(items, start)];
    }
  });
}

function threadedBatchesOf<T>(source: Source<T>, settings: QueryOptions): AsyncGenerator<ArrayLike<T>, void, void> {
  const open = opener(source, settings);
  return reopeningAsync(source.query.start, async function* (start) {
    for await (const piece of start > source.query.stop ? [] : open(start).pieces()) {
      const items = source.items(piece);
      if (items.length > 0) yield [items, start = source.after(items, start)];
    }
  }, settings.signal);
}

/** The items of one source after another. Throws now if the settings name a method that cannot do one of them. */
export function sequence<T>(
  settings: QueryOptions,
  sources: Source<T>[],
): Generator<T, void, undefined> & AsyncIterable<T> {
  const filled = sources.filter(({ query }) => query.start <= query.stop);
  if (settings.method !== undefined) filled.forEach(({ query }) => openStream(query, settings));
  return itemsOf(batchesOfAll(filled, settings), () => threadedBatchesOfAll(filled, settings));
}

// These two stand outside `sequence`, because webpack's minifier drops generators that are declared within it.

function* batchesOfAll<T>(sources: Source<T>[], settings: QueryOptions): Generator<ArrayLike<T>, void, void> {
  settings.signal?.throwIfAborted();
  for (const source of sources) yield* batchesOf(source, settings);
}

async function* threadedBatchesOfAll<T>(
  sources: Source<T>[],
  settings: QueryOptions,
): AsyncGenerator<ArrayLike<T>, void, void> {
  settings.signal?.throwIfAborted();
  for (const source of sources) yield* threadedBatchesOf(source, settings);
}
