/**
 * Reads a stream within the options' time limit, and with their checkpoint. That file is a journal of the output, a
 * stretch of the interval at a time. Nothing is handed on until it is whole, so every run that ends has all the output.
 */

import { lengthOf } from "../../engines/jobs/job.ts";
import { min } from "../../foundation/arithmetic/integers.ts";
import { forStage } from "../../foundation/run/context.ts";
import { withinTimeLimit } from "../../foundation/run/deadline.ts";
import { Ledger } from "../../foundation/run/ledger.ts";
import type { OutputJournal } from "../../foundation/store/output_journal.ts";
import type { AsyncStream, Opener } from "./method.ts";
import type { QueryOptions, StreamQuery } from "./query.ts";
import { checkpointOf } from "./resuming.ts";

/** A stretch should take about this long. The first is short, and they grow by at most this factor. */
const STRETCH_MS = 2000;
const GROWTH = 8;
/** A table's stretches are whole bytes. */
const GRAIN = 16n;

async function fillJournal<Q extends StreamQuery>(
  open: Opener<Q, AsyncStream>,
  query: Q,
  journal: OutputJournal,
  options: QueryOptions,
): Promise<void> {
  const { start, stop } = query;
  // A listing's stop is that of its tuples' last members.
  const width = query.command === "list" ? BigInt(query.patterns[0].at(-1)!) : 0n;
  const shareAt = (n: bigint): number => Number(n - start) / lengthOf(query);
  const ledger = new Ledger({ of: "numbers", start, stop });
  ledger.enter({ of: "numbers", start, stop: (journal.next ?? start) - 1n });
  for (let length = 64n * GRAIN * (query.command === "list" ? query.modulus : 1n); (journal.next ?? start) <= stop;) {
    const from = journal.next ?? start;
    const next = min(stop + 1n, from + length);
    const begun = performance.now();
    const stretch = { ...query, start: from, stop: min(stop, next - 1n + width) };
    const stage = forStage({ ...options, ramp: false }, shareAt(from), shareAt(next));
    for await (const piece of open(stretch, stage).pieces()) journal.append(piece);
    ledger.enter({ of: "numbers", start: from, stop: next - 1n });
    journal.commit(next);
    options.onGain?.();
    options.signal?.throwIfAborted();
    const sixteenths = BigInt(Math.ceil(16 * Math.min(GROWTH, STRETCH_MS / (performance.now() - begun))));
    length = (length * sixteenths / 16n / GRAIN + 1n) * GRAIN;
  }
  ledger.close();
}

/** Calls `take` with each piece of the stream, which may have been `opened` with the same options. */
export async function readStream<Q extends StreamQuery>(
  open: Opener<Q, AsyncStream>,
  query: Q,
  options: QueryOptions,
  take: (piece: Uint8Array) => Promise<void>,
  opened: AsyncStream = open(query, options),
): Promise<void> {
  if (options.checkpoint === undefined) {
    return await withinTimeLimit(options, async (limited) => {
      for await (const piece of (limited === options ? opened : open(query, limited)).pieces()) await take(piece);
    });
  }
  const journal = new (await import("../../foundation/store/output_journal.ts")).OutputJournal(
    checkpointOf(query, options),
  );
  try {
    await withinTimeLimit(
      options,
      (limited) => journal.during(limited, () => fillJournal(open, query, journal, limited)),
    );
    for (const piece of journal.pieces()) await take(piece);
  } finally {
    journal.close();
  }
}
