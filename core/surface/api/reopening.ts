/**
 * Reads batches from a source that can be opened at any position. While the reader is away, the source may be closed to
 * free its Wasm memories, and it is then opened again where it stopped. So any number of sequences can be open at once.
 */

import { inTurn, rest, unpinned, wake } from "../../foundation/run/quotas.ts";

/** Yields each batch from a position on, with the position after it. */
type Open<Position, Batch> = (from: Position) => Generator<[Batch, Position], void, void>;
type OpenAsync<Position, Batch> = (from: Position) => AsyncGenerator<[Batch, Position], void, void>;

export function* reopening<Position, Batch>(from: Position, open: Open<Position, Batch>): Generator<Batch, void, void> {
  let source: ReturnType<typeof open> | undefined;
  function close(): void {
    source?.return();
    source = undefined;
  }
  try {
    while (true) {
      source ??= open(from);
      const { done, value } = source.next();
      if (done) return;
      from = value[1];
      rest(close);
      yield value[0];
      wake(close);
    }
  } catch (error) {
    throw unpinned(error);
  } finally {
    wake(close);
    close();
  }
}

/** Like `reopening`. Finding a batch takes a turn, as a call does. */
export async function* reopeningAsync<Position, Batch>(
  from: Position,
  open: OpenAsync<Position, Batch>,
  signal: AbortSignal | undefined,
): AsyncGenerator<Batch, void, void> {
  let source: ReturnType<typeof open> | undefined;
  async function close(): Promise<void> {
    const closing = source?.return();
    source = undefined;
    await closing;
  }
  try {
    while (true) {
      const { done, value } = await inTurn(signal, () => {
        wake(close);
        source ??= open(from);
        return source.next();
      });
      if (done) return;
      from = value[1];
      rest(close);
      yield value[0];
    }
  } finally {
    wake(close);
    await close();
  }
}
