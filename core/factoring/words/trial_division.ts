/** Trial division of a long number, a word at a time. */

import type { FactoringMachine } from "../kernels.ts";
import { SCRATCH, TRIAL } from "../layout.ts";
import { TRIAL_PRIMES } from "../tuning.ts";

/** Those of the first few hundred primes that divide a positive n. */
export function smallDivisors(machine: FactoringMachine, n: bigint): bigint[] {
  const found = n % 2n === 0n ? [2n] : [];
  let end = SCRATCH;
  for (let rest = n; rest > 0n; rest >>= 32n, end += 4) machine.u32[end / 4] = Number(BigInt.asUintN(32, rest));
  let index = machine.factoring.nextDivisor(SCRATCH, end, 0);
  while (index < TRIAL_PRIMES) {
    found.push(BigInt(machine.u32[TRIAL / 4 + index]));
    index = machine.factoring.nextDivisor(SCRATCH, end, index + 1);
  }
  return found;
}
