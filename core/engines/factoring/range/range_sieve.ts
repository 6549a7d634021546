/**
 * Factors every number of a range below 2^64, by a sieve in which each hit records its prime. What is then left of a
 * number is prime. Threads each take a part of the range.
 */

import { max, MAX_U64, min } from "../../../foundation/arithmetic/integers.ts";
import type { Pieces, UnitRunner, Work } from "../../../foundation/run/work.ts";
import { Circles } from "../../../foundation/sieve/circles.ts";
import { SIEVE_MODULE } from "../../../foundation/sieve/kernels.ts";
import { LargePrimes } from "../../../foundation/sieve/large_primes.ts";
import { basePrimes, sieveSegments } from "../../../foundation/sieve/segments.ts";
import { ALL_PRIMES } from "../../../foundation/sieve/selection.ts";
import { type Address, firstAbove, type Span, type Steps } from "../../../foundation/wasm/machine.ts";
import type { Interval } from "../../jobs/job.ts";
import { FACTORING_MODULE, FactoringMachine } from "../kernels.ts";
import { BIN_ENDS, BIN_PITCH, FILLED, PIECE, SLOT_PITCH, SLOTS } from "../layout.ts";
import type { LineFormat } from "../lines.ts";
import { LineBuffer, WORD_FORMATS } from "../words/line_buffer.ts";

export interface RangePart extends Interval {
  logSegment: number;
  /** The primes up to this sieve. If it is below the root of the part's end, what they leave is tested and split. */
  depth: number;
  /** Whether the primes above 2^l are kept in circles. Otherwise each is visited in every segment. */
  circles: boolean;
}

/** The base above 2^l is found this many segments at a time, since only the primes that hit the part are kept. */
export const BASE_SEGMENTS = 16;

/** Makes pairs of the primes above 2^l that hit the part. The result sends the next segment's hits to the bins. */
function* prepareLargePrimes(
  machine: FactoringMachine,
  { start, stop, logSegment: l, depth, circles }: RangePart,
): Steps<() => void> {
  const size = 2 ** l;
  const length = Number(stop - start) + 1;
  const { turnCircles2, walkPairs0 } = machine.factoring;
  if (depth <= size) return () => {};
  const planes = { selection: ALL_PRIMES, origin: start, candidates: length, wheel: 1, logSegment: l };
  const large = new LargePrimes(machine, planes, BASE_SEGMENTS * size);
  const sorted = new Circles(machine, turnCircles2, l, Math.ceil(depth / size), length);
  const lists: Span[] = [];
  function list(_order: number, { begin, end }: Span): void {
    const copy = machine.allocate(end - begin);
    machine.u8.copyWithin(copy, begin, end);
    lists.push({ begin: copy, end: copy + end - begin });
  }
  for (let above = size; above < depth; above += BASE_SEGMENTS * size) {
    yield* large.hold(above, Math.min(depth, above + BASE_SEGMENTS * size), sieveSegments);
    yield* circles
      ? large.makePairs(start, length, size - 1, (order, pairs) => sorted.add(order, pairs))
      : large.makePairs(start, length, -1, list);
  }
  return () => circles ? sorted.turn() : lists.forEach(({ begin, end }) => walkPairs0(begin, end, size, 0));
}

/** Yields the lines of a part that starts at 1 or above. `base` has the primes up to its depth or 2^l, at least. */
function* sieveRange(machine: FactoringMachine, lines: LineBuffer, part: RangePart, base: Span): Pieces {
  const { start, depth } = part;
  const { writePairs, walkPairs0, walkPairs1, emptyBin, printPiece } = machine.factoring;
  const size = 2 ** part.logSegment;
  const length = Number(part.stop - start) + 1;
  const sure = BigInt(depth + 1) ** 2n - 1n;
  const odd = { begin: base.begin + 4, end: firstAbove(machine, base, Math.min(depth, size)) };
  const pairs = machine.allocate(2 * (odd.end - odd.begin));
  const pairOf = (prime: Address): Address => pairs + 2 * (prime - odd.begin);
  const [medium, end] = [firstAbove(machine, odd, PIECE), odd.end].map(pairOf);
  writePairs(odd.begin, odd.end, start, pairs);
  const sieveLarge = yield* prepareLargePrimes(machine, part);
  const slots = machine.allocate(SLOTS * SLOT_PITCH);
  const bins = machine.allocate(size / PIECE * BIN_PITCH);

  for (let done = 0; done < length; done += PIECE) {
    const bin = done % size / PIECE;
    const count = Math.min(PIECE, length - done);
    if (bin === 0) {
      for (let i = 0; i < size / PIECE; i++) machine.u32[BIN_ENDS / 4 + i] = bins + BIN_PITCH * i;
      walkPairs0(medium, end, Math.min(size, length - done), 0);
      sieveLarge();
    }
    machine.u8.fill(0, FILLED, FILLED + PIECE);
    walkPairs1(pairs, medium, count, slots);
    emptyBin(bins + BIN_PITCH * bin, machine.u32[BIN_ENDS / 4 + bin], slots);
    for (let i = 0; i < count;) {
      const from = i;
      [i, lines.end] = printPiece(
        i,
        count,
        start + BigInt(done),
        slots,
        min(sure, MAX_U64),
        lines.end,
        lines.full,
        lines.format,
      );
      if (lines.end > lines.full) yield lines.take();
      yield (i - from) / length;
    }
  }
}

export const RANGE: Work<LineFormat, RangePart> = {
  name: "range",
  modules: [SIEVE_MODULE, FACTORING_MODULE],
  open(format): UnitRunner<RangePart> {
    const machine = new FactoringMachine();
    const lines = new LineBuffer(machine, WORD_FORMATS[format]);
    const zero = machine.store([0x0a30]); // The text "0\n".
    const floor = machine.mark();
    // The base is kept from part to part, and reaches a little further than the part that found it needs.
    let base: Span & { limit: number } | undefined;
    return function* (part): Pieces {
      const size = 2 ** part.logSegment;
      if (!base || base.limit < Math.min(part.depth, size)) {
        machine.release(floor);
        const limit = Math.min(Math.ceil(1.1 * part.depth), size);
        base = { ...yield* basePrimes(machine, limit), limit };
      }
      const mark = machine.mark();
      // Every prime divides 0, so it cannot be sieved. It is answered as if it came from a stream.
      if (part.start === 0n) {
        lines.end = machine.factoring.answerWords(zero.begin, lines.end, lines.full, lines.format, 0)[1];
      }
      if (part.stop > 0n) yield* sieveRange(machine, lines, { ...part, start: max(1n, part.start) }, base);
      machine.release(mark);
      yield lines.take();
    };
  },
};
