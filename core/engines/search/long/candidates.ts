/** Sieves a block of long numbers by its plan, and tests the candidates that survive. */

import { passesLucasTest, passStrongTests } from "../../../foundation/arithmetic/long/baillie_psw.ts";
import type { LongMachine } from "../../../foundation/arithmetic/long/kernels.ts";
import { blockUnder } from "../../../sieve/block.ts";
import { collect } from "../../../sieve/collect.ts";
import type { Selection } from "../../../sieve/selection.ts";
import { asShare, type Steps } from "../../../foundation/wasm/machine.ts";
import { clearBitsOf, type DeepSieveMachine, markDeeply } from "../deep_sieve.ts";
import type { LongPlan } from "./plan.ts";

/** The indexes of the block's candidates that survive the plan's sieves, ascending. */
export function* sieveCandidates(
  machine: DeepSieveMachine,
  selection: Selection,
  origin: bigint,
  candidates: number,
  { wheel, depth }: LongPlan,
): Steps<Float64Array> {
  const mark = machine.mark();
  const progression = { origin, step: selection.modulus, pattern: selection.pattern, candidates };
  let survivors;
  if (wheel) {
    const share = depth > wheel.resident ? 0.5 : 1;
    const { begin, end } = yield* collect(machine, blockUnder(wheel, selection, origin, candidates), share);
    const table = share < 1 && (yield* asShare(share, markDeeply(machine, progression, wheel.resident, depth)));
    survivors = table === false
      ? machine.f64.slice(begin / 8, end / 8)
      : unmarked(machine.f64.subarray(begin / 8, end / 8), machine.u8.subarray(table));
  } else {
    survivors = clearBitsOf(machine, yield* markDeeply(machine, progression, 1, depth), candidates);
  }
  machine.release(mark);
  return survivors;
}

/** A copy of the `indexes` whose bits in the table are clear. They are moved together in place first. */
function unmarked(indexes: Float64Array, table: Uint8Array): Float64Array {
  let count = 0;
  for (const index of indexes) if ((table[index >>> 3] >> (index & 7) & 1) === 0) indexes[count++] = index;
  return indexes.slice(0, count);
}

/** A candidate, by the numbers that must all be prime. */
export interface Candidate {
  members: bigint[];
}

/**
 * The candidates whose members are all probable primes, in their order. Members are odd and above 2^64. Nearly all
 * candidates fail their first strong test, so the strong tests come first, two at a time.
 */
export function* keepSolutions<Kept extends Candidate>(machine: LongMachine, candidates: Kept[]): Steps<Kept[]> {
  for (
    let member = 0, open;
    (open = candidates.filter(({ members }) => member < members.length)).length > 0;
    member++
  ) {
    const failed = new Set<Kept>();
    for (let i = 0; i < open.length; i += 2) {
      const [one, other = one] = [open[i], open[i + 1]];
      const passes = yield* passStrongTests(machine, one.members[member], other.members[member]);
      if (!passes[0]) failed.add(one);
      if (!passes[1]) failed.add(other);
    }
    candidates = candidates.filter((candidate) => !failed.has(candidate));
  }
  const solutions: Kept[] = [];
  for (const candidate of candidates) {
    let isSolution = true;
    for (const n of candidate.members) isSolution &&= yield* passesLucasTest(machine, n);
    if (isSolution) solutions.push(candidate);
  }
  return solutions;
}
