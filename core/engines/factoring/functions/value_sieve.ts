/**
 * Sieves an arithmetic function over a range, as work for threads. It keeps one cell for each number, and no list of
 * factors. Small primes go a block at a time, and the others a segment at a time.
 */

import { primeCountBound } from "../../../foundation/arithmetic/small_primes.ts";
import { type Pieces, piecesAt, type UnitRunner, type Work } from "../../../foundation/run/work.ts";
import { SIEVE_MODULE } from "../../../foundation/sieve/kernels.ts";
import { basePrimes } from "../../../foundation/sieve/segments.ts";
import { type Address, firstAbove, type Span } from "../../../foundation/wasm/machine.ts";
import type { Interval } from "../../jobs/job.ts";
import { FACTORING_MODULE, FactoringMachine } from "../kernels.ts";
import { FORMAT_TEXT, POWER_SIZE } from "../layout.ts";
import { VALUE_BLOCK_BYTES } from "../tuning.ts";
import { LineBuffer } from "../words/line_buffer.ts";
import { type Cells, MoebiusCells, PATTERN_LIMIT, ProductCells } from "./cells.ts";
import { phrasesOf, type ValueSpec } from "./value_lines.ts";

export interface ValueSetup extends ValueSpec {
  /** The primes up to this sieve. It is at least the root of the range's end. */
  depth: number;
  segmentBytes: number;
}

/** The most numbers in a part. Offsets and strides must add up within 32 bits. */
export const MAX_VALUE_PART: number = 2 ** 30;

/**
 * At least the higher powers that hit `length` numbers. Of a prime above its cube root, a number has one square at
 * most.
 */
export function powersBound(depth: number, length: number): number {
  return Math.min(primeCountBound(depth), length) + 64 * primeCountBound(Math.cbrt(depth) ** 2 + 2);
}

function* sievePart(
  machine: FactoringMachine,
  { cells, base, lines }: { cells: Cells; base: Span; lines?: LineBuffer },
  { depth, segmentBytes }: ValueSetup,
  { start, stop }: Interval,
): Pieces {
  const { writePairs, writePowers, printValues } = machine.factoring;
  const { size, valueSize } = cells;
  const length = Number(stop - start) + 1;
  const [block, segment] = [VALUE_BLOCK_BYTES / size, Math.min(length, segmentBytes / size)];

  const first = firstAbove(machine, base, PATTERN_LIMIT);
  const pairs = machine.allocate(2 * (base.end - first));
  const pairOf = (prime: Address): Address => pairs + 2 * (prime - first);
  const small = { begin: pairs, end: pairOf(firstAbove(machine, base, block / 8)) };
  const large = { begin: small.end, end: pairOf(base.end) };
  writePairs(first, base.end, start, pairs);
  const raised = firstAbove(machine, base, cells.leastRaised - 1);
  const begin = machine.allocate(POWER_SIZE * powersBound(depth, length));
  const powers = { begin, end: writePowers(raised, base.end, start, length, cells.mostExponent, begin) };

  const table = machine.allocate(size * segment + 16);
  const values = machine.allocate(valueSize * segment + 16);
  for (let done = 0; done < length; done += segment) {
    const count = Math.min(segment, length - done);
    const n = start + BigInt(done);
    for (let at = 0; at < count; at += block) {
      cells.start(table + size * at, Math.min(block, count - at), n + BigInt(at));
      cells.sievePrimes(small, table + size * at, Math.min(block, count - at));
    }
    yield 0;
    cells.sievePrimes(large, table, count);
    cells.sievePowers(powers, table, count);
    cells.read(table, count, n, values);
    const end = values + valueSize * count;
    if (!lines) yield* piecesAt(machine, values, end - values);
    for (let at = values; lines && at < end;) {
      [at, lines.end] = printValues(at, end, valueSize, n + BigInt((at - values) / valueSize), lines.end, lines.full);
      if (lines.end > lines.full) yield lines.take();
    }
    yield count / length;
  }
  if (lines) yield lines.take();
}

export const VALUES: Work<ValueSetup, Interval> = {
  name: "values",
  modules: [SIEVE_MODULE, FACTORING_MODULE],
  open(setup): UnitRunner<Interval> {
    const machine = new FactoringMachine();
    const cells = setup.of.name === "moebius" ? new MoebiusCells(machine) : new ProductCells(machine, setup);
    const lines = setup.format === "array" ? undefined : new LineBuffer(machine, [FORMAT_TEXT, phrasesOf(setup)]);
    let base: Span | undefined;
    return function* (part): Pieces {
      base ??= yield* basePrimes(machine, setup.depth);
      const mark = machine.mark();
      yield* sievePart(machine, { cells, base, lines }, setup, part);
      machine.release(mark);
    };
  },
};
