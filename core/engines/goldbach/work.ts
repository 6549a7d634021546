/** The Goldbach cover as work for threads: building the table by its planes, and covering blocks. */

import { min } from "../../foundation/arithmetic/integers.ts";
import { ARITHMETIC_MODULE } from "../../foundation/arithmetic/primality.ts";
import { PIECE_BYTES } from "../../foundation/run/tuning.ts";
import { pieceOf, type Pieces, type UnitRunner, type Work } from "../../foundation/run/work.ts";
import type { Portion } from "../../foundation/sieve/block.ts";
import { SIEVE_MODULE, SieveMachine } from "../../foundation/sieve/kernels.ts";
import { searchPartner } from "../jobs/goldbach.ts";
import { evenParts, type Interval, lengthOf } from "../jobs/job.ts";
import { BlockCover } from "./block_cover.ts";
import { findClusters } from "./clusters.ts";
import { COVER_MODULE, SHARED_COVER_MODULE } from "./kernels.ts";
import { blockLength, type CoverShape } from "./shape.ts";
import { checkTable, SmallPrimeTable } from "./table.ts";
import { SLICE_TURNS } from "./tuning.ts";
import { type Witnessed, witnessesIn } from "./witnesses.ts";

export interface CoverSetup {
  shape: CoverShape;
  job: Witnessed;
  /** How many primes the table must have. */
  primes: number;
  /** The table, if threads share it. Otherwise each builds its own. */
  shared?: WebAssembly.Memory;
}

/**
 * The pieces of a verdict. The first has the number of evens that were settled, and the others 0. Then come `pairs`:
 * the distance of each witness from its part's start and its smaller prime, or 0 for a counterexample.
 */
export function* verdictPieces(checked: number, pairs: number[]): Generator<Uint8Array, void, void> {
  const most = PIECE_BYTES / 16;
  for (let at = 0; at === 0 || at < pairs.length; at += most) {
    yield pieceOf([at === 0 ? checked : 0, ...pairs.slice(at, at + most)]);
  }
}

/** A block that is ready to be covered: its first number, which is even, and how many numbers of its part it has. */
export interface OpenBlock {
  cover: BlockCover;
  origin: bigint;
  length: number;
}

/** Covers the blocks of a part, and searches for each even that is left. */
export function* coverPart(
  blocks: OpenBlock[],
  { shape, job }: Pick<CoverSetup, "shape" | "job">,
  part: Interval,
): Pieces {
  let checked = 0;
  let refuted: bigint | undefined;
  // All the blocks use a slice of the table while it is in the cache.
  for (let slice = 0; slice < shape.turns; slice += SLICE_TURNS) {
    for (const { cover, origin, length } of blocks) {
      for (let turn = slice; turn < Math.min(shape.turns, slice + SLICE_TURNS); turn++) {
        const { count, open } = cover.cover(turn, length);
        checked += count;
        for (const distance of open) {
          const n = origin + BigInt(distance);
          if (searchPartner(n, 1) === 0) refuted = min(n, refuted ?? n);
          checked++;
          yield 0;
        }
        yield 1 / (shape.turns * blocks.length);
      }
    }
  }
  const pairs = refuted === undefined ? [] : [Number(refuted - part.start), 0];
  for (const n of witnessesIn(job, part)) {
    const { cover, origin } = blocks.findLast(({ origin }) => origin <= n)!;
    const p = BigInt(cover.partnerOf(Number(n - origin)) || searchPartner(n, 1));
    pairs.push(Number(n - part.start), Number(min(p, n - p)));
    yield 0;
  }
  yield* verdictPieces(checked, pairs);
}

function openCover(setup: CoverSetup): UnitRunner<Interval> {
  const { shape, primes, shared } = setup;
  const machine = new SieveMachine();
  const table = new SmallPrimeTable(machine, shape, shared);
  const covers: BlockCover[] = [];
  let isBuilt = shared !== undefined;
  return function* (part): Pieces {
    if (!isBuilt) checkTable(shape, yield* table.build({ from: 0, to: 1 }), primes);
    isBuilt = true;
    const blocks: OpenBlock[] = [];
    const evens = { start: part.start + part.start % 2n, stop: part.stop };
    for (const block of evenParts(evens, BigInt(blockLength(shape)))) {
      covers[blocks.length] ??= new BlockCover(table);
      const cover = covers[blocks.length];
      cover.use(findClusters(machine, shape, block.start));
      blocks.push({ cover, origin: block.start, length: lengthOf(block) });
      yield 0;
    }
    yield* coverPart(blocks, setup, part);
  };
}

/** A unit is a few blocks, of which the last may be cut short. */
export const COVER: Work<CoverSetup, Interval> = {
  name: "cover",
  modules: [SIEVE_MODULE, ARITHMETIC_MODULE, COVER_MODULE],
  open: openCover,
};

export const SHARED_COVER: Work<CoverSetup, Interval> = {
  name: "sharedCover",
  modules: [...COVER.modules, SHARED_COVER_MODULE],
  open: openCover,
};

/** A unit is a portion of the planes of a shared table. Its piece is the number of their primes. */
export const SHARED_COVER_TABLE: Work<Pick<CoverSetup, "shape" | "shared">, Portion> = {
  name: "sharedCoverTable",
  modules: SHARED_COVER.modules,
  open({ shape, shared }) {
    const table = new SmallPrimeTable(new SieveMachine(), shape, shared);
    return function* (portion): Pieces {
      yield pieceOf([yield* table.build(portion)]);
    };
  },
};
