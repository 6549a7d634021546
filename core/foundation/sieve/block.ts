/**
 * A block is a range of candidates that is sieved under one plan. The wheel W cuts it into planes: each plane is one
 * progression W·j + r, whose index j is called a column.
 */

import { product } from "../arithmetic/integers.ts";
import { planBlock } from "./plan/plan.ts";
import type { BlockRequest, Plan } from "./plan/request.ts";
import { candidatesIn, type Lift, liftsOf, MAX_LISTED_PRIME, planeResidues, type Selection } from "./selection.ts";

/** Column j of plane i stands for the number origin + modulus·(wheel·j + residueOf(block, i)). */
export interface Block {
  readonly selection: Selection;
  readonly plan: Plan;
  /** The first candidate. */
  readonly origin: bigint;
  /** The number of candidates, counting those that the wheel leaves out. */
  readonly candidates: number;
  readonly wheel: number;
  readonly planes: number;
  /** The planes' residues, ascending. If there are `lifts`, these are for the smaller primes of the wheel alone. */
  readonly residues: readonly number[];
  /** The wheel's larger primes, whose planes are too many to list. A block that is held as a table has none. */
  readonly lifts: readonly Lift[];
  /** The length of the longest plane. */
  readonly columns: number;
  /** Which planes this thread sieves, both of the block and of its streamed base. */
  readonly portion: Portion;
}

/** The planes between two fractions of their number. */
export interface Portion {
  from: number;
  to: number;
}

/** The block's first plane that its portion has, and the first after the portion. */
export function planesOf({ portion, planes }: Block): [number, number] {
  return [Math.round(portion.from * planes), Math.round(portion.to * planes)];
}

/**
 * Plans the block of the candidates in [start, stop]. No plane holds a solution that has a prime of the wheel as a
 * member, so the caller must find those. The selection must have no obstruction.
 */
export function openBlock(request: BlockRequest, start: bigint, stop: bigint): Block {
  const { selection } = request;
  const { origin, candidates } = candidatesIn(selection, start, stop);
  return blockUnder(planBlock(request, candidates, Number(stop)), selection, origin, candidates);
}

/** The block of `candidates` candidates from `origin` on, under a plan that has been made for it. */
export function blockUnder(plan: Plan, selection: Selection, origin: bigint, candidates: number): Block {
  const wheel = product(plan.wheelPrimes);
  const lifts = liftsOf(selection, origin, plan.wheelPrimes);
  const residues = planeResidues(lifts.filter(({ p }) => p <= MAX_LISTED_PRIME));
  return {
    selection,
    plan,
    origin,
    candidates,
    wheel,
    planes: plan.planes,
    residues,
    lifts: lifts.filter(({ p }) => p > MAX_LISTED_PRIME),
    columns: Math.ceil(candidates / wheel),
    portion: { from: 0, to: 1 },
  };
}

/** A plane's residue modulo the wheel. The plane's index is read in mixed radix, with a digit for each lift. */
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

/** The number of columns in a plane. */
export function planeLength(block: Block, plane: number): number {
  return Math.max(0, Math.ceil((block.candidates - residueOf(block, plane)) / block.wheel));
}

export function numberAt(block: Block, plane: number, column: number): bigint {
  return block.origin + block.selection.modulus * BigInt(block.wheel * column + residueOf(block, plane));
}
