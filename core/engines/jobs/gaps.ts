/**
 * The job that finds gaps between consecutive primes. wat/engines/jobs/gaps.wat looks for them in the sieved bits,
 * without listing the primes.
 */

import { pieceOf, type Pieces } from "../../foundation/run/work.ts";
import { gather, storeResidues } from "../../foundation/sieve/gather.ts";
import type { SieveMachine } from "../../foundation/sieve/kernels.ts";
import { STRETCH } from "../../foundation/sieve/layout.ts";
import { ALL_PRIMES } from "../../foundation/sieve/selection.ts";
import type { Table } from "../../foundation/sieve/table.ts";
import { MAX_SCANNED_PLANES, SCAN_COLUMNS } from "../../foundation/sieve/tuning.ts";
import type { FoldingJob } from "./job.ts";
import { JOBS_MODULE } from "./kernels.ts";
import { primesUpTo, splitTuples } from "./tuples.ts";

export interface GapSpec {
  /** Keeps every gap of at least this. Null keeps the gaps that are larger than all before them. */
  min: bigint | null;
}

export interface Gaps {
  /** The interval's first and last prime, if it has any. */
  ends: [bigint, bigint] | null;
  /** Each gap's lower prime and size. */
  gaps: [bigint, number][];
}

/** The columns whose flags share one word, which are the fewest that are scanned at once. */
const WORD = 64;

/** A piece ends at about this many gaps. With a word of columns more, it stays below PIECE_BYTES. */
const PIECE_GAPS = 16384;

/**
 * Cuts a column into cells of neighbouring planes, so narrow that any gap of at least `least` covers a whole cell.
 * Returns the number of planes in each.
 */
function cellSizes({ block }: Table, least: number): number[] {
  const count = Math.ceil(block.wheel / Math.max(1, Math.floor(least / 2)));
  const sizes = new Array<number>(count).fill(0);
  for (const residue of block.residues) sizes[Math.floor(residue * count / block.wheel)]++;
  return sizes;
}

/** The distances of the table's first and last prime from its origin, or undefined if it has none. */
function findEnds(machine: SieveMachine, table: Table): [number, number] | undefined {
  const mark = machine.mark();
  let ends: [number, number] | undefined;
  for (const { begin, end } of gather(machine, table, 0)) {
    if (begin === end) continue;
    ends = [machine.f64[begin / 8], -1];
    break;
  }
  for (let from = table.block.columns - 1; ends && ends[1] < 0; from -= STRETCH) {
    machine.release(mark);
    for (const { begin, end } of gather(machine, table, 0, from)) if (begin < end) ends[1] = machine.f64[end / 8 - 1];
  }
  machine.release(mark);
  return ends;
}

/**
 * Yields the table's gaps. Each piece holds a first and a last prime, and then pairs of a prime and its gap, with
 * primes as distances from the origin. A piece's first prime is the last of the piece before.
 */
function* scan(machine: SieveMachine, table: Table, spec: GapSpec): Pieces {
  const ends = findEnds(machine, table);
  if (!ends) return;
  const kernels = machine.load(JOBS_MODULE);
  const { address, pitch, block: { wheel, columns, residues: { length: planes } } } = table;
  const residues = storeResidues(machine, table);
  const cells = machine.allocate(4 * wheel);
  const flags = machine.allocate(SCAN_COLUMNS / 8);
  // A word of columns adds at most a gap for each of its bits, and one that reaches out of it.
  const head = machine.allocate(16 * (PIECE_GAPS + WORD * planes + 2));
  const full = head + 16 * PIECE_GAPS;
  let out = head + 16;
  let least = Number(spec.min ?? 1n);
  let after = -1;
  let from = ends[0];
  const pieceUpTo = (to: number): Uint8Array => {
    machine.f64.set([from, to], head / 8);
    from = to;
    return machine.u8.subarray(head, out);
  };

  for (let column = 0, end; column < columns; column = end) {
    // Records are frequent at first, and each makes the cells wider and the scan quicker. So the first steps are short.
    end = Math.min(columns, column + Math.min(SCAN_COLUMNS, Math.max(WORD, column)));
    const sizes = cellSizes(table, least);
    machine.u32.set(sizes, cells / 4);
    kernels.findEmptyCells(
      address + column / 8,
      Math.ceil((end - column) / 8),
      pitch,
      cells,
      cells + 4 * sizes.length,
      flags,
    );
    for (let at = column; at < end;) {
      const before = out;
      // deno-fmt-ignore
      [at, out] = kernels.collectGaps(
        address, pitch, planes, columns, residues, wheel, least, flags + (at - column) / 8, at, end, after, out, full,
      );
      if (out > before) after = machine.f64[out / 8 - 2];
      for (let gap = before + 8; spec.min === null && gap < out; gap += 16) {
        least = Math.max(least, machine.f64[gap / 8] + 1);
      }
      if (out < full) continue;
      yield pieceUpTo(after + machine.f64[out / 8 - 1]);
      out = head + 16;
    }
    yield 0;
  }
  yield pieceUpTo(ends[1]);
}

function join(spec: GapSpec, earlier: Gaps, later: Gaps): Gaps {
  if (!later.ends) return earlier;
  const keep = (gap: [bigint, number]): void => {
    if (spec.min === null ? gap[1] > (earlier.gaps.at(-1)?.[1] ?? 0) : gap[1] >= spec.min) earlier.gaps.push(gap);
  };
  // Pieces of one part share a prime, and leave no gap between them.
  if (earlier.ends && earlier.ends[1] < later.ends[0]) keep([earlier.ends[1], Number(later.ends[0] - earlier.ends[1])]);
  later.gaps.forEach(keep);
  earlier.ends = [(earlier.ends ?? later.ends)[0], later.ends[1]];
  return earlier;
}

export const GAPS: FoldingJob<GapSpec, Gaps> = {
  name: "gaps",
  modules: [JOBS_MODULE],
  requests: () => [{ selection: ALL_PRIMES, maxPlanes: MAX_SCANNED_PLANES }],
  output(spec, top) {
    const average = Math.log(top + 2);
    return { bytes: spec.min === null ? 0 : 16 * Math.exp(-Number(spec.min) / average) / average, ns: 0 };
  },
  long: {
    tuples: (_spec, stop) => primesUpTo(stop),
    write({ min }, tuples, start) {
      const places = tuples.map(([p]) => Number(p - start));
      const gaps = places.slice(1).map((place, i) => [places[i], place - places[i]]);
      return pieceOf([places[0], places.at(-1)!, ...gaps.filter(([, gap]) => gap >= (min ?? 0)).flat()]);
    },
  },
  *read(machine, [source], spec) {
    yield* scan(machine, yield* source.sieve(), spec);
  },
  open(spec, slice) {
    const { unsieved, rest } = splitTuples(primesUpTo(slice.stop), slice);
    const singles = unsieved.map(([p]): Gaps => ({ ends: [p, p], gaps: [] }));
    return { result: singles.reduce((a, b) => join(spec, a, b), { ends: null, gaps: [] }), rest };
  },
  decode(piece, { start }) {
    const gaps: Gaps["gaps"] = [];
    for (let at = 2; at < piece.length; at += 2) gaps.push([start + BigInt(piece[at]), piece[at + 1]]);
    return { ends: [start + BigInt(piece[0]), start + BigInt(piece[1])], gaps };
  },
  join,
};
