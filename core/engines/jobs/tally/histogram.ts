/** The job that counts the gaps of each size between consecutive primes. */

import { pieceOf } from "../../../foundation/run/work.ts";
import { STRETCH } from "../../../foundation/sieve/layout.ts";
import { ALL_PRIMES } from "../../../foundation/sieve/selection.ts";
import { MAX_SCANNED_PLANES } from "../../../foundation/sieve/tuning.ts";
import { roundUp } from "../../../foundation/wasm/machine.ts";
import type { FoldingJob } from "../job.ts";
import { JOBS_MODULE, prepareDenseGather } from "../kernels.ts";
import { primesUpTo, splitTuples } from "../tuples.ts";

export interface Histogram {
  /** The interval's first and last prime, if it has any. */
  ends: [bigint, bigint] | null;
  /** Each size of gap, ascending, with its count and the prime at which it first starts. */
  sizes: [gap: number, count: bigint, prime: bigint][];
}

/** No known gap between primes below 2^128 is a third of this. */
const MOST_GAP = 2 ** 14;
/** The columns that are read between two pauses. */
const GATHERED_COLUMNS = 512 * STRETCH;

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
  modules: [JOBS_MODULE],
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
  *read(machine, [source], _spec, part) {
    const { address, pitch, block: { origin, wheel, planes, columns, residues } } = yield* source.sieve();
    const sizes = machine.allocateFilled(16 * (MOST_GAP + 1), 0);
    const { countGaps } = machine.load(JOBS_MODULE);
    prepareDenseGather(machine, residues);
    // The first prime ends the only gap that is too long.
    let [first, last] = [Number(origin - part.start), -MOST_GAP];
    for (let column = 0; column < columns; column += GATHERED_COLUMNS, yield 0) {
      const length = roundUp(Math.min(GATHERED_COLUMNS, columns - column), STRETCH);
      const at = address + column / 8;
      last = countGaps(at, at + length / 8, pitch, planes, wheel, first, last, sizes, MOST_GAP);
      first += wheel * length;
    }
    const countOf = (gap: number): number =>
      machine.u32[sizes / 4 + 4 * gap] + 2 ** 32 * machine.u32[sizes / 4 + 4 * gap + 1];
    const firstEndOf = (gap: number): number => machine.f64[sizes / 8 + 2 * gap + 1];
    if (countOf(MOST_GAP) === 0) return;
    if (countOf(MOST_GAP) > 1) throw new Error(`A gap of ${MOST_GAP} or more is too long for a histogram`);
    const values = [firstEndOf(MOST_GAP), first + last];
    for (let gap = 1; gap < MOST_GAP; gap++) {
      if (countOf(gap) > 0) values.push(gap, countOf(gap), firstEndOf(gap) - gap);
    }
    yield pieceOf(values);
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
