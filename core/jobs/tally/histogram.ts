/** The job that counts the gaps of each size between consecutive primes. */

import { pieceOf } from "../../run/work.ts";
import { gather } from "../../sieve/gather.ts";
import { ALL_PRIMES } from "../../sieve/selection.ts";
import { MAX_SCANNED_PLANES } from "../../sieve/tuning.ts";
import type { FoldingJob } from "../job.ts";
import { primesUpTo, splitTuples } from "../tuples.ts";
import { TALLY_MODULE } from "./kernels.ts";

export interface Histogram {
  /** The interval's first and last prime, if it has any. */
  ends: [bigint, bigint] | null;
  /** Each size of gap, ascending, with its count and the prime at which it first starts. */
  sizes: [gap: number, count: bigint, prime: bigint][];
}

/** No known gap between primes below 2^128 is a third of this. */
const MOST_GAP = 2 ** 14;

/** Adds up the entries of each size. The first of them has its first prime. */
function merged(all: Histogram["sizes"]): Histogram["sizes"] {
  const sizes = new Map<number, Histogram["sizes"][number]>();
  for (const [gap, count, prime] of all) {
    const [, before = 0n, first = prime] = sizes.get(gap) ?? [];
    sizes.set(gap, [gap, before + count, first]);
  }
  return [...sizes.values()].sort(([a], [b]) => a - b);
}

function join(earlier: Histogram, later: Histogram): Histogram {
  if (!earlier.ends || !later.ends) return earlier.ends ? earlier : later;
  const between: Histogram["sizes"] = [[Number(later.ends[0] - earlier.ends[1]), 1n, earlier.ends[1]]];
  return { ends: [earlier.ends[0], later.ends[1]], sizes: merged([...earlier.sizes, ...between, ...later.sizes]) };
}

/** A piece has the ends, and then threes as in `sizes`, with primes as distances from its part's start. */
export const HISTOGRAM: FoldingJob<unknown, Histogram> = {
  name: "histogram",
  modules: [TALLY_MODULE],
  requests: () => [{ selection: ALL_PRIMES, maxPlanes: MAX_SCANNED_PLANES }],
  long: {
    tuples: (_spec, stop) => primesUpTo(stop),
    write(_spec, tuples, start) {
      const places = tuples.map(([p]) => Number(p - start));
      return pieceOf([
        places[0],
        places.at(-1)!,
        ...places.slice(1).flatMap((place, i) => [place - places[i], 1, places[i]]),
      ]);
    },
  },
  *read(machine, [source]) {
    const table = yield* source.sieve();
    const sizes = machine.allocateFilled(16 * (MOST_GAP + 1), 0);
    const { countGaps } = machine.load(TALLY_MODULE);
    let ends: number[] | undefined;
    for (const { begin, end } of gather(machine, table, 0)) {
      yield 0;
      if (begin === end) continue;
      // The first prime counts as a gap of 0 after itself.
      ends ??= [machine.f64[begin / 8], machine.f64[begin / 8]];
      countGaps(begin, end, ends[1], sizes, MOST_GAP);
      ends[1] = machine.f64[end / 8 - 1];
    }
    const counts = machine.f64.subarray(sizes / 8);
    if (counts[2 * MOST_GAP] > 0) throw new Error(`A gap of ${MOST_GAP} or more is too long for a histogram`);
    for (let gap = 1; gap < MOST_GAP; gap++) {
      if (counts[2 * gap] > 0) ends!.push(gap, counts[2 * gap], counts[2 * gap + 1]);
    }
    if (ends) yield pieceOf(ends);
  },
  open(_spec, slice) {
    const { unsieved, rest } = splitTuples(primesUpTo(slice.stop), slice);
    const singles = unsieved.map(([p]): Histogram => ({ ends: [p, p], sizes: [] }));
    return { result: singles.reduce(join, { ends: null, sizes: [] }), rest };
  },
  decode(piece, { start }) {
    const sizes: Histogram["sizes"] = [];
    for (let at = 2; at < piece.length; at += 3) {
      sizes.push([piece[at], BigInt(piece[at + 1]), start + BigInt(piece[at + 2])]);
    }
    return { ends: [start + BigInt(piece[0]), start + BigInt(piece[1])], sizes: merged(sizes) };
  },
  join: (_spec, earlier, later) => join(earlier, later),
};
