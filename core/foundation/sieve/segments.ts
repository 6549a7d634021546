/**
 * The heart of the sieve, and the paper's "modus operandi": each plane of a block is sieved segment by segment. Each
 * size of prime has its own kernel: masks, stripes, the procedures g_k, and circles.
 */

import { cutAbove, roundUp, type Span, type Steps } from "../wasm/machine.ts";
import { findBasePrimes } from "./base.ts";
import { type Block, numberAt, planeLength, planesOf, residueOf } from "./block.ts";
import { circlesOf } from "./circles.ts";
import { GkProcedures } from "./gk_procedures.ts";
import type { SieveMachine } from "./kernels.ts";
import { LargePrimes } from "./large_primes.ts";
import { SEGMENT } from "./layout.ts";
import { Masks } from "./masks.ts";
import { PairWriter } from "./pairs.ts";
import { maskLimit, segmentLength, stripeLimit } from "./plan/sizes.ts";
import { activePrimes } from "./selection.ts";
import { Stripes } from "./stripes.ts";
import { Survivors } from "./survivors.ts";
import type { SegmentVisitor } from "./table.ts";

/**
 * Sieves the block with its resident primes, and shows each segment to `visit`. The bits after a segment's end are
 * arbitrary. Unless the plan streams further primes, the segments are final. The yielded fractions add up to `share`.
 */
export function* sieveSegments(machine: SieveMachine, block: Block, share: number, visit: SegmentVisitor): Steps {
  const { plan, selection } = block;
  const mark = machine.mark();
  const length = segmentLength(block.columns, plan.logSegment, plan.circlesFrom < plan.resident);

  const masked = Math.min(plan.resident, maskLimit(selection));
  const masks = new Masks(machine, block, activePrimes(selection, masked).filter((p) => block.wheel % p !== 0));

  const medium = Math.max(masked, Math.min(plan.resident, plan.circlesFrom));
  // The large primes of listed offsets cannot be packed, so they have pairs too.
  const base = yield* basePrimes(machine, selection.listed ? plan.resident : medium);
  const writer = new PairWriter(machine, block, (base.end - base.begin) / 4);
  const [striped, strided, circled] = cutAbove(machine, base, [masked, Math.min(medium, stripeLimit(length)), medium]);
  const stripes = yield* Stripes.prepare(machine, writer, striped);
  const strides = new GkProcedures(machine, 0, yield* writer.write(strided));
  const largePairs = yield* writer.write(circled);
  const large = medium < plan.resident && !selection.listed
    ? new LargePrimes(machine, { ...block, logSegment: plan.logSegment }, plan.resident)
    : undefined;
  if (large) yield* large.hold(medium, plan.resident, sieveSegments);
  const survivors = plan.depth === plan.resident && !selection.listed ? new Survivors(machine, block) : undefined;
  const { pairs } = writer;
  const hasPairs = pairs.begin < pairs.end;

  const [firstPlane, endPlane] = planesOf(block);
  for (let plane = firstPlane; plane < endPlane; plane++) {
    const end = planeLength(block, plane);
    const residue = residueOf(block, plane);
    const planeMark = machine.mark();
    if (end === 0) continue;
    masks.startPlane(residue);
    if (hasPairs) {
      machine.kernels.placePairs(pairs.begin, pairs.end, pairs.apart, residue);
      stripes.startPlane();
    }
    const circles = largePairs.begin < largePairs.end
      ? circlesOf(machine, 0, largePairs, plan.logSegment, end)
      : large && (yield* large.fill(numberAt(block, plane, 0), end));
    for (let column = 0; column < end; column += length) {
      // Planes differ in length by one bit at most. Sieving all to one length lets g_k reuse its runs of primes.
      const bytes = roundUp(Math.min(length, block.columns - column), 8) / 8;
      const isLast = column + length >= end;
      masks.apply(column, bytes);
      if (hasPairs) {
        stripes.sieve(bytes, column > 0, isLast);
        strides.sieve(8 * bytes);
      }
      circles?.turn();
      // This comes last, because lists of hits are padded with marks on the byte where the kept overhang ends.
      if (!isLast) stripes.keepOverhang(bytes);

      const bits = Math.min(length, end - column);
      const done = share * bits / ((endPlane - firstPlane) * block.columns);
      if (survivors?.needed) yield* survivors.decide(SEGMENT, plane, column, bits, done * plan.testShare);
      const steps = visit(plane, column, bits);
      if (steps) yield* steps;
      yield survivors ? done * (1 - plan.testShare) : done;
    }
    if (circles) machine.release(planeMark);
  }
  machine.release(mark);
}

/** A new region with the primes in (above, limit], as ascending i32. `above` is 0, or at least BOOTSTRAP_LIMIT. */
export function basePrimes(machine: SieveMachine, limit: number, above: number = 0): Steps<Span> {
  return findBasePrimes(machine, above, limit, sieveSegments);
}
