/**
 * The two stages that ECM and p − 1 share. The first multiplies a group element by every prime power up to B1. The
 * second tries each prime up to B2 as one more factor of the element's order, by baby steps and giant steps.
 */

import type { Address, Steps } from "../../wasm/machine.ts";
import type { FactoringRing } from "../kernels.ts";
import { LADDER, POINT, PRODUCT } from "../layout.ts";
import { GIANT_BATCH } from "../tuning.ts";
import type { StagePlan } from "./stage_plan.ts";

/** How many bits of the multiplier, and how many giant steps, one call of a kernel takes. */
const BITS_AT_ONCE = 1024;

const GIANTS_AT_ONCE = 32;

/** Gives the plan's multiplier to `kernel`, from its highest bit down. */
export function* firstStage(
  { bits, length }: StagePlan,
  kernel: (bits: Address, bit: number, last: number) => void,
): Steps {
  for (let bit = length; bit > 0; bit -= BITS_AT_ONCE) {
    kernel(bits, bit, Math.max(0, bit - BITS_AT_ONCE));
    yield 0;
  }
}

/**
 * The second stage, for the point Q at LADDER. If Q's order modulo a prime p of n is g·step ± j, then g·step·Q and j·Q
 * have the same x modulo p. Returns the gcd of n and the product of all such differences. With `lucas` set to 1, the
 * points are the Lucas values of p − 1.
 */
export function* secondStage(
  ring: FactoringRing,
  { step, babies, masks, words, giants }: StagePlan,
  lucas: number,
): Steps<bigint> {
  const { machine } = ring;
  const { doublePoint, addPoints, equalise, crossPoints } = machine.factoring;
  const mark = machine.mark();
  const allocatePoints = (count: number): Address => machine.allocate(POINT * count);
  const kept = allocatePoints(babies.length);
  const batch = allocatePoints(babies.length + GIANT_BATCH);
  const stride = allocatePoints(1);
  const chain = [1, 1, 1].map(allocatePoints);
  const copy = (to: Address, from: Address, count: number = 1): void =>
    void machine.u8.copyWithin(to, from, from + POINT * count);
  // The chain holds the previous point, the current one, and room for the next. Each is `stride` after the last.
  const advance = (): void => {
    addPoints(chain[2], chain[1], stride, chain[0], lucas);
    chain.push(chain.shift()!);
  };

  // The baby steps: the odd multiples of Q up to half a giant step.
  doublePoint(stride, LADDER, lucas);
  copy(chain[0], LADDER);
  copy(chain[1], LADDER);
  for (let j = 1, baby = 0; 2 * j < step; j += 2, advance()) {
    if (j === babies[baby]) copy(kept + POINT * baby++, chain[1]);
  }

  // The giant steps, a batch at a time.
  doublePoint(stride, chain[1], lucas);
  copy(chain[0], stride);
  doublePoint(chain[1], stride, lucas);
  ring.set(PRODUCT, 1n);
  for (let done = 0, first = batch + POINT * babies.length; done < giants; done += GIANT_BATCH) {
    const count = Math.min(GIANT_BATCH, giants - done);
    copy(batch, kept, babies.length);
    for (let g = 0; g < count; g++, advance()) copy(first + POINT * g, chain[0]);
    if (!lucas) equalise(batch, first + POINT * count);
    for (let g = 0; g < count; g += GIANTS_AT_ONCE) {
      crossPoints(
        first + POINT * g,
        first + POINT * Math.min(count, g + GIANTS_AT_ONCE),
        batch,
        masks + 4 * words * (done + g),
        words,
      );
      yield 0;
    }
  }
  machine.release(mark);
  return ring.gcdWith(PRODUCT);
}
