/**
 * Splits the numbers for which p − 1 divides n − 1: Carmichael's, where that holds for all their primes, and
 * p·(k·(p − 1) + 1), where it holds for one.
 */

import { gcdWith } from "../../../foundation/arithmetic/euclid.ts";
import { splitTwos } from "../../../foundation/arithmetic/integers.ts";
import type { Chains } from "../../../foundation/arithmetic/long/chains.ts";
import type { LongMachine } from "../../../foundation/arithmetic/long/kernels.ts";
import { SQUARES_FOR, withChains } from "../../../foundation/arithmetic/long/quickest_chains.ts";
import { asShare, type Steps } from "../../../foundation/wasm/machine.ts";
import { seeded } from "../seeded.ts";

/** Each base that is a liar to Fermat's test splits a Carmichael number with a chance of a half at least. */
const MOST_BASES = 32;

/** With n − 1 = d·2^s, squares a^d up to a^(n − 1). The primes of n seldom all reach 1 at the same square. */
function* splitOn(chains: Chains): Steps<bigint[]> {
  const { n } = chains;
  const { d, s } = splitTwos(n - 1n);
  for (let round = 0; round < MOST_BASES; round++) {
    let power = yield* asShare(0, chains.power(BigInt(2 + seeded(n, -2 - round)), d));
    let before = power;
    for (let r = 0; r < s && power !== 1n; r++) {
      before = power;
      power = power * power % n;
      yield 0;
    }
    const divisor = gcdWith(n, (power === 1n ? before : power) - 1n);
    if (divisor > 1n && divisor < n) return [divisor];
    if (power !== 1n) break;
  }
  return [];
}

export function splitByFermatLiars(machine: LongMachine, n: bigint): Steps<bigint[]> {
  return withChains(machine, n, { squares: SQUARES_FOR.onePower }, splitOn);
}
