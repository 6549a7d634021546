/**
 * Runs a small sieve of the odd numbers on the real kernels, and reads the paper's three arrays before each segment.
 */

import { smallPrimes } from "../../core/foundation/arithmetic/small_primes.ts";
import { SieveMachine } from "../../core/foundation/sieve/kernels.ts";
import { LargePrimes } from "../../core/foundation/sieve/large_primes.ts";
import {
  CIRCLE_BEGIN,
  CIRCLE_BROKEN,
  CIRCLE_BUCKETS,
  CIRCLE_CURRENT,
  CIRCLE_END,
  CIRCLE_ORDER,
  CIRCLE_SIZE,
  PAIR_SIZE,
  SEGMENT,
} from "../../core/foundation/sieve/layout.ts";
import { sieveSegments } from "../../core/foundation/sieve/segments.ts";
import { ALL_PRIMES } from "../../core/foundation/sieve/selection.ts";
import { type Address, finishSteps, type Span } from "../../core/foundation/wasm/machine.ts";
import { readNumber } from "../../core/surface/api/numbers.ts";
import type { Circle, SieveState } from "../messages.ts";

const SEGMENTS = 64;
/** The paper has its interval above its base. From this start on it is, for each l. */
const LEAST_START = 256n;
/** The start is limited so that about this many circles are shown at most. */
const MOST_CIRCLES = 16;
/** The kernels drop what will not hit their plane again. A plane this long keeps every pair in its circle. */
const COLUMNS = 2 ** 20;

function readCircle({ u32 }: SieveMachine, record: Address, l: number): Circle {
  const field = (offset: number): number => u32[(record + offset) / 4];
  const order = field(CIRCLE_ORDER);
  const begin = field(CIRCLE_BEGIN);
  const around = field(CIRCLE_END) - begin;
  const broken = field(CIRCLE_BROKEN);
  const startOf = (bucket: number): number => u32[field(CIRCLE_BUCKETS) / 4 + bucket % (order + 1)] - begin;
  const buckets = Array.from({ length: order + 1 }, (_, bucket) => {
    const bytes = startOf(bucket + 1) - startOf(bucket) + (bucket === broken ? around : 0);
    return Array.from({ length: bytes / PAIR_SIZE }, (_, index) => {
      const pair = begin + (startOf(bucket) + PAIR_SIZE * index) % around;
      return { p: order * 2 ** l + u32[pair / 4 + 1], q: u32[pair / 4] };
    });
  });
  return { order, buckets, current: field(CIRCLE_CURRENT), broken, beforeEnd: (around - startOf(broken)) / PAIR_SIZE };
}

/** The circles whose `records` the machine holds, for segments of 2^l bits. */
export function readCircles(machine: SieveMachine, records: Span, l: number): Circle[] {
  const count = (records.end - records.begin) / CIRCLE_SIZE;
  const circles = Array.from(
    { length: count },
    (_, index) => readCircle(machine, records.begin + CIRCLE_SIZE * index, l),
  );
  return circles.sort((a, b) => a.order - b.order);
}

/** Which of the segment's `size` bits `mark` sets. */
function bitsSetBy(machine: SieveMachine, size: number, mark: () => void): boolean[] {
  machine.u8.fill(0, SEGMENT, SEGMENT + size / 8);
  mark();
  return Array.from({ length: size }, (_, bit) => (machine.u8[SEGMENT + (bit >> 3)] >> bit % 8 & 1) === 1);
}

/** The state before each segment of 2^l odd numbers, from the segment that holds the start on. Both are as typed. */
export function watchCircles(lText: string, startText: string): SieveState[] {
  const l = Number(readNumber("l", lText, 4n, 6n));
  const size = 2 ** l;
  const start = Number(readNumber("the start", startText, LEAST_START, BigInt((MOST_CIRCLES * size) ** 2)));
  const origin = start - start % (2 * size) + 1;
  const root = Math.floor(Math.sqrt(origin + 2 * size * SEGMENTS));

  const machine = new SieveMachine();
  const planes = { selection: ALL_PRIMES, origin: BigInt(origin), candidates: 2 * COLUMNS, wheel: 2, logSegment: l };
  const large = new LargePrimes(machine, planes, root);
  finishSteps(large.hold(size, root, sieveSegments));
  const circles = finishSteps(large.fill(BigInt(origin), COLUMNS));

  return Array.from({ length: SEGMENTS }, (_, segment) => {
    const first = origin + 2 * size * segment;
    const state = readCircles(machine, circles.records, l);
    const byCircles = bitsSetBy(machine, size, () => circles.turn());
    const bySmallPrimes = bitsSetBy(machine, size, () => {
      for (const p of smallPrimes(size).slice(1)) {
        // The paper's Lemma 1.
        const offset = (p - first % p) * (p + 1) / 2 % p;
        machine.kernels.setEvery(SEGMENT, size, offset, p);
      }
    });
    return { first, circles: state, byCircles, bySmallPrimes, after: readCircles(machine, circles.records, l) };
  });
}
