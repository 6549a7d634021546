/** A block: the stretch of candidates that one plan sieves, cut into planes. */

import { product } from "../arithmetic/integers.ts";
import { type Needs, type Plan, planBlock } from "./plan/plan.ts";
import { candidates, planeResidues, type Selection } from "./selection.ts";

/** Column j of plane i stands for origin + modulus·(wheel·j + residues[i]). */
export interface Block {
  readonly selection: Selection;
  readonly plan: Plan;
  /** The first candidate. */
  readonly origin: bigint;
  /** The number of candidates, with those that the wheel leaves out. */
  readonly units: number;
  readonly wheel: number;
  readonly residues: readonly number[];
  /** The length of the longest plane. */
  readonly columns: number;
  /** Which planes this thread sieves, of the block and of its streamed base. */
  readonly portion: Portion;
}

/** Every `size`-th plane, from `index` on. */
export interface Portion {
  index: number;
  size: number;
}

/**
 * The block of the candidates in [start, stop]. Its planes miss the solutions that have a wheel prime as a
 * member. The selection must have no obstruction.
 */
export function openBlock(needs: Needs, start: bigint, stop: bigint): Block {
  const { selection } = needs;
  const { origin, units } = candidates(selection, start, stop);
  const plan = planBlock(needs, units, Number(stop));
  const wheel = product(plan.wheelPrimes);
  const residues = planeResidues(selection, origin, plan.wheelPrimes);
  return {
    selection,
    plan,
    origin,
    units,
    wheel,
    residues,
    columns: Math.ceil(units / wheel),
    portion: { index: 0, size: 1 },
  };
}

export function planeLength(block: Block, plane: number): number {
  return Math.max(0, Math.ceil((block.units - block.residues[plane]) / block.wheel));
}

export function numberAt(block: Block, plane: number, column: number): bigint {
  return block.origin + block.selection.modulus * BigInt(block.wheel * column + block.residues[plane]);
}
