/** The paper's modus operandi: each plane, segment by segment, with the resident base primes. */

import { cutAbove, roundUp, type Steps } from "../wasm/machine.ts";
import { basePrimes } from "./base.ts";
import { type Block, numberAt, planeLength, residueOf } from "./block.ts";
import type { SieveMachine } from "./kernels.ts";
import { LargePrimes } from "./large.ts";
import { SEGMENT } from "./layout.ts";
import { Masks } from "./masks.ts";
import { PairWriter } from "./pairs.ts";
import { maskLimit, segmentLength, stripeLimit } from "./plan/sizes.ts";
import { activePrimes } from "./selection.ts";
import { Strides } from "./strides.ts";
import { Stripes } from "./stripes.ts";
import { Survivors } from "./survivors.ts";

/** Takes the `bits` at the address SEGMENT, which are a plane's from `column` on. The bits after them are junk. */
export type Visitor = (plane: number, column: number, bits: number) => Steps | void;

/**
 * Sieves the block with the primes up to `plan.resident`, and shows each segment to `visit`. The steps add up to
 * `share`. Unless the plan streams, the segments are final.
 */
export function* sieveSegments(machine: SieveMachine, block: Block, share: number, visit: Visitor): Steps {
  const { plan, selection, planes } = block;
  const mark = machine.mark();
  const length = segmentLength(block.columns, plan.logSegment, plan.circlesFrom < plan.resident);

  const masked = Math.min(plan.resident, maskLimit(selection));
  const masks = new Masks(machine, block, activePrimes(selection, masked).filter((p) => block.wheel % p !== 0));

  const medium = Math.max(masked, Math.min(plan.resident, plan.circlesFrom));
  const base = yield* basePrimes(machine, medium);
  const writer = new PairWriter(machine, block, (base.end - base.begin) / 4);
  const [striped, strided] = cutAbove(machine, base, [masked, stripeLimit(length)]);
  const stripes = yield* Stripes.prepare(machine, writer, striped);
  const strides = new Strides(machine, 0, yield* writer.write(strided));
  const large = medium < plan.resident
    ? new LargePrimes(machine, { ...block, logSegment: plan.logSegment }, plan.resident)
    : undefined;
  if (large) yield* large.hold(medium, plan.resident);
  const survivors = plan.depth === plan.resident ? new Survivors(machine, block) : undefined;
  const { pairs } = writer;
  const hasPairs = pairs.begin < pairs.end;

  for (let plane = block.portion.index; plane < planes; plane += block.portion.size) {
    const end = planeLength(block, plane);
    const residue = residueOf(block, plane);
    const planeMark = machine.mark();
    if (end === 0) continue;
    masks.startPlane(residue);
    if (hasPairs) {
      machine.kernels.placePairs(pairs.begin, pairs.end, pairs.apart, residue);
      stripes.startPlane();
    }
    const circles = large && (yield* large.fill(numberAt(block, plane, 0), end));
    for (let column = 0; column < end; column += length) {
      // Planes differ in length by a bit at most. Sieving all alike keeps the g_k to two sets of runs.
      const bytes = roundUp(Math.min(length, block.columns - column), 8) / 8;
      const isLast = column + length >= end;
      masks.apply(column, bytes);
      if (hasPairs) {
        stripes.sieve(bytes, column > 0, isLast);
        strides.sieve(8 * bytes);
      }
      circles?.turn();
      // Last, because a list of hits is padded with marks on the byte before the segment, where the overhang ends.
      if (!isLast) stripes.keepOverhang(bytes);

      const bits = Math.min(length, end - column);
      const done = share * block.portion.size * bits / (planes * block.columns);
      if (survivors?.needed) yield* survivors.decide(SEGMENT, plane, column, bits, done * plan.testShare);
      const steps = visit(plane, column, bits);
      if (steps) yield* steps;
      yield survivors ? done * (1 - plan.testShare) : done;
    }
    if (circles) machine.release(planeMark);
  }
  machine.release(mark);
}
