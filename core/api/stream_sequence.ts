/** Turns streams of bytes into the library's lazy sequences of items. */

import type { Stream } from "../queries/method.ts";
import type { RunSettings } from "../run/budget.ts";
import { itemsOf } from "./iterators.ts";

/** A stream, and the way to read its pieces. */
export interface Source<T> {
  stream: Stream;
  /** The items in a piece. They must not refer to the piece, which is reused. */
  items(piece: Uint8Array): ArrayLike<T>;
}

/** The items of one source after another. */
export function sequence<T>(
  { signal }: RunSettings,
  sources: Source<T>[],
): Generator<T, void, undefined> & AsyncIterable<T> {
  function* alone(): Generator<ArrayLike<T>, void, void> {
    signal?.throwIfAborted();
    for (const { stream, items } of sources) {
      for (const piece of stream.piecesSync()) yield items(piece);
    }
  }
  async function* threaded(): AsyncGenerator<ArrayLike<T>, void, void> {
    signal?.throwIfAborted();
    for (const { stream, items } of sources) {
      for await (const piece of stream.pieces()) yield items(piece);
    }
  }
  return itemsOf(alone(), threaded);
}
