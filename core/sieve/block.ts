/** A block: the stretch of candidates that one plan sieves, cut into planes. */

import { product } from "../arithmetic/integers.ts";
import { type Needs, type Plan, planBlock } from "./plan/plan.ts";
import { candidates, type Lift, liftsOf, MAX_LISTED_PRIME, planeResidues, type Selection } from "./selection.ts";

/** Column j of plane i stands for origin + modulus·(wheel·j + residueOf(block, i)). */
export interface Block {
  readonly selection: Selection;
  readonly plan: Plan;
  /** The first candidate. */
  readonly origin: bigint;
  /** The number of candidates, with those that the wheel leaves out. */
  readonly units: number;
  readonly wheel: number;
  readonly planes: number;
  /** Ascending. With no `lifts` they are those of the planes, as in every block that is held as a table. */
  readonly residues: readonly number[];
  readonly lifts: readonly Lift[];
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
  const lifts = liftsOf(selection, origin, plan.wheelPrimes);
  const residues = planeResidues(lifts.filter(({ p }) => p <= MAX_LISTED_PRIME));
  return {
    selection,
    plan,
    origin,
    units,
    wheel,
    planes: plan.planes,
    residues,
    lifts: lifts.filter(({ p }) => p > MAX_LISTED_PRIME),
    columns: Math.ceil(units / wheel),
    portion: { index: 0, size: 1 },
  };
}

export function residueOf({ residues, lifts }: Block, plane: number): number {
  let residue = residues[plane % residues.length];
  let digits = Math.floor(plane / residues.length);
  for (const { p, inner, turns } of lifts) {
    const choices = turns[residue - p * Math.floor(residue / p)];
    residue += inner * choices[digits % choices.length];
    digits = Math.floor(digits / choices.length);
  }
  return residue;
}

export function planeLength(block: Block, plane: number): number {
  return Math.max(0, Math.ceil((block.units - residueOf(block, plane)) / block.wheel));
}

export function numberAt(block: Block, plane: number, column: number): bigint {
  return block.origin + block.selection.modulus * BigInt(block.wheel * column + residueOf(block, plane));
}
