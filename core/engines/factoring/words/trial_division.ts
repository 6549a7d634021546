/** Trial division of a number above 2^64. */

import { longProduct } from "../../../foundation/arithmetic/integers.ts";
import { listSmall } from "../../../foundation/sieve/small_interval.ts";
import type { FactoringMachine } from "../kernels.ts";
import { TRIAL } from "../layout.ts";
import { TRIAL_DEPTH_PER_BIT, TRIAL_GROUP, TRIAL_PRIMES } from "../tuning.ts";

/** The primes from the first that the kernel lacks up to `limit`, that divide n. */
function deeperDivisors(n: bigint, above: number, limit: number): bigint[] {
  const primes = listSmall(BigInt(above + 1), BigInt(limit));
  const found: bigint[] = [];
  for (let at = 0; at < primes.length; at += TRIAL_GROUP) {
    const group = primes.subarray(at, at + TRIAL_GROUP);
    const rest = n % longProduct(group);
    for (const p of group) if (rest % BigInt(p) === 0n) found.push(BigInt(p));
  }
  return found;
}

/** The small primes that divide n. The longer n is, the more are tried, since each that is missed costs a long test. */
export function smallDivisors(machine: FactoringMachine, n: bigint): bigint[] {
  const found = n % 2n === 0n ? [2n] : [];
  const hex = n.toString(16);
  const words = [];
  for (let end = hex.length; end > 0; end -= 8) words.push(parseInt(hex.slice(Math.max(0, end - 8), end), 16));
  const mark = machine.mark();
  const { begin, end } = machine.store(words);
  const primeAt = (index: number): number => machine.u32[TRIAL / 4 + index];
  const divisorFrom = (index: number): number => machine.factoring.nextDivisor(begin, end, index);
  for (let index = divisorFrom(0); index < TRIAL_PRIMES; index = divisorFrom(index + 1)) {
    found.push(BigInt(primeAt(index)));
  }
  machine.release(mark);
  const [tried, depth] = [primeAt(TRIAL_PRIMES - 1), TRIAL_DEPTH_PER_BIT * 4 * hex.length];
  return depth > 2 * tried ? [...found, ...deeperDivisors(n, tried, depth)] : found;
}
