/** Tests the survivors of a sieve, whose numbers are long. */

import { passesLucasTest, passStrongTests } from "../../foundation/arithmetic/long/baillie_psw.ts";
import type { LongMachine } from "../../foundation/arithmetic/long/kernels.ts";
import type { Steps } from "../../foundation/wasm/machine.ts";

/** A survivor, by the numbers that must all be prime. They are odd and above 2^64. */
export interface Survivor {
  members: bigint[];
}

/**
 * The survivors whose members are all probable primes, in their order. Nearly all survivors fail their first strong
 * test, so the strong tests come first, two at a time.
 */
export function* keepSolutions<Kept extends Survivor>(machine: LongMachine, survivors: Kept[]): Steps<Kept[]> {
  for (let member = 0;; member++) {
    const open = survivors.filter(({ members }) => member < members.length);
    if (open.length === 0) break;
    const failed = new Set<Kept>();
    for (let i = 0; i < open.length; i += 2) {
      const one = open[i];
      const other = open[i + 1] ?? one;
      const passes = yield* passStrongTests(machine, one.members[member], other.members[member]);
      if (!passes[0]) failed.add(one);
      if (!passes[1]) failed.add(other);
    }
    survivors = survivors.filter((survivor) => !failed.has(survivor));
  }
  const solutions: Kept[] = [];
  for (const survivor of survivors) {
    let isSolution = true;
    for (const n of survivor.members) isSolution &&= yield* passesLucasTest(machine, n);
    if (isSolution) solutions.push(survivor);
  }
  return solutions;
}
