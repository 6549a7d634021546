/** Turns the queries whose answers are streams of bytes into the library's lazy sequences of items. */

import { forStage, type Progress } from "../../foundation/run/context.ts";
import type { Opener, Stream } from "../queries/method.ts";
import type { QueryOptions, StreamQuery } from "../queries/query.ts";
import { itemsOf } from "./iterators.ts";
import { reopening, reopeningAsync } from "./reopening.ts";

/** A query, and the way to read its pieces. */
export interface Source<Q, T> {
  query: Q;
  /** The items in a piece. They must not refer to the piece, which is reused. */
  items(piece: Uint8Array): ArrayLike<T>;
  /** The first number after those that the `items` cover. They were read from a query that had come to `start`. */
  after(items: ArrayLike<T>, start: bigint): bigint;
}

/** How all the sources of a sequence are opened and run. */
type Settings<Q> = QueryOptions & { open: Opener<Q> };

/** Opens the source's query from any number on. Progress goes on from where the last opening left it. */
function opener<Q extends StreamQuery, T>({ query }: Source<Q, T>, settings: Settings<Q>): (start: bigint) => Stream {
  let done = 0;
  const report = settings.report && ((progress: Progress) => {
    done = progress.fraction ?? done;
    settings.report!(progress);
  });
  return (start) => settings.open({ ...query, start }, forStage({ ...settings, report }, done, 1));
}

function batchesOf<Q extends StreamQuery, T>(
  source: Source<Q, T>,
  settings: Settings<Q>,
): Generator<ArrayLike<T>, void, void> {
  const open = opener(source, settings);
  return reopening(source.query.start, function* (start) {
    for (const piece of start > source.query.stop ? [] : open(start).piecesSync()) {
      const items = source.items(piece);
      if (items.length === 0) continue;
      start = source.after(items, start);
      yield [items, start];
    }
  });
}

function threadedBatchesOf<Q extends StreamQuery, T>(
  source: Source<Q, T>,
  settings: Settings<Q>,
): AsyncGenerator<ArrayLike<T>, void, void> {
  const open = opener(source, settings);
  return reopeningAsync(source.query.start, async function* (start) {
    for await (const piece of start > source.query.stop ? [] : open(start).pieces()) {
      const items = source.items(piece);
      if (items.length === 0) continue;
      start = source.after(items, start);
      yield [items, start];
    }
  }, settings.signal);
}

/** The items of one source after another. Throws now if the settings name a method that cannot do one of them. */
export function sequence<Q extends StreamQuery, T>(
  open: Opener<Q>,
  given: QueryOptions,
  sources: Source<Q, T>[],
): Generator<T, void, undefined> & AsyncIterable<T> {
  const settings = { ...given, open };
  const filled = sources.filter(({ query }) => query.start <= query.stop);
  if (settings.method !== undefined) filled.forEach(({ query }) => open(query, given));
  return itemsOf(batchesOfAll(filled, settings), () => threadedBatchesOfAll(filled, settings));
}

// These two stand outside `sequence`, because webpack's minifier drops generators that are declared within it.

function* batchesOfAll<Q extends StreamQuery, T>(
  sources: Source<Q, T>[],
  settings: Settings<Q>,
): Generator<ArrayLike<T>, void, void> {
  settings.signal?.throwIfAborted();
  for (const source of sources) yield* batchesOf(source, settings);
}

async function* threadedBatchesOfAll<Q extends StreamQuery, T>(
  sources: Source<Q, T>[],
  settings: Settings<Q>,
): AsyncGenerator<ArrayLike<T>, void, void> {
  settings.signal?.throwIfAborted();
  for (const source of sources) yield* threadedBatchesOf(source, settings);
}
