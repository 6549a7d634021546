/** The paper's modus operandi: each plane, segment by segment, with the resident base primes. */

import { cutAbove, roundUp, type Steps } from "../wasm/machine.ts";
import { basePrimes } from "./base.ts";
import { type Block, planeLength } from "./block.ts";
import { Circles } from "./circles.ts";
import type { SieveMachine } from "./kernels.ts";
import { SEGMENT } from "./layout.ts";
import { Masks } from "./masks.ts";
import { PairWriter } from "./pairs.ts";
import { maskLimit, segmentLength, stripeLimit } from "./plan/sizes.ts";
import { activePrimes } from "./selection.ts";
import { Strides } from "./strides.ts";
import { Stripes } from "./stripes.ts";
import { rescueBase } from "./survivors.ts";

/** Takes the `bits` at the address SEGMENT, which are a plane's from `column` on. The bits after them are junk. */
export type Visitor = (plane: number, column: number, bits: number) => Steps | void;

/**
 * Sieves the block with the primes up to `plan.resident`, and shows each segment to `visit`. The steps add up to
 * `share`. If the resident primes are the whole base, the segments are final.
 */
export function* sieveSegments(machine: SieveMachine, block: Block, share: number, visit: Visitor): Steps {
  const { plan, selection, residues } = block;
  const mark = machine.mark();
  const length = segmentLength(block.columns, plan.logSegment, plan.circlesFrom < plan.resident);

  const masked = Math.min(plan.resident, maskLimit(selection));
  const masks = new Masks(machine, block, activePrimes(selection, masked).filter((p) => block.wheel % p !== 0));

  const base = yield* basePrimes(machine, plan.resident);
  const writer = new PairWriter(machine, block, (base.end - base.begin) / 4);
  const [striped, strided, circled] = cutAbove(machine, base, [
    masked,
    stripeLimit(length),
    plan.circlesFrom,
  ]);
  const stripes = yield* Stripes.prepare(machine, writer, striped);
  const strides = new Strides(machine, 0, yield* writer.write(strided));
  const circles = new Circles(machine, 0, yield* writer.write(circled), plan.logSegment);
  const { pairs } = writer;

  for (let plane = block.portion.index; plane < residues.length; plane += block.portion.size) {
    const end = planeLength(block, plane);
    if (end === 0) break;
    masks.startPlane(residues[plane]);
    machine.kernels.placePairs(pairs.begin, pairs.end, pairs.apart, residues[plane]);
    stripes.startPlane();
    circles.fill();
    for (let column = 0; column < end; column += length) {
      // Planes differ in length by a bit at most. Sieving all alike keeps the g_k to two sets of runs.
      const bytes = roundUp(Math.min(length, block.columns - column), 8) / 8;
      masks.apply(column, bytes);
      const isLast = column + length >= end;
      stripes.sieve(bytes, column > 0, isLast);
      strides.sieve(8 * bytes);
      circles.turn();
      if (!isLast) stripes.keepOverhang(bytes);

      const bits = Math.min(length, end - column);
      if (plan.depth === plan.resident) yield* rescueBase(machine, block, SEGMENT, plane, column, bits);
      const steps = visit(plane, column, bits);
      if (steps) yield* steps;
      yield share * block.portion.size * bits / (residues.length * block.columns);
    }
  }
  machine.release(mark);
}
