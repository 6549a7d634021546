/** The Lucas–Lehmer test: for an odd prime p, 2^p − 1 is prime exactly if p − 2 steps of s → s² − 2 take 4 to 0. */

import { bitLength } from "../../../foundation/arithmetic/integers.ts";
import { type Chains, squareUntil } from "../../../foundation/arithmetic/long/chains.ts";
import { testPrime } from "../../../foundation/arithmetic/primality.ts";
import type { Steps } from "../../../foundation/wasm/machine.ts";

/** Whether the modulus of the chains, which is 2^p − 1, is prime. */
export function* testMersenne(chains: Chains): Steps<boolean> {
  const p = bitLength(chains.n);
  if (!testPrime(BigInt(p))) return false;
  return yield* chains.confirmed(function* () {
    return (yield* squareUntil(chains, 4n, { less: 2n, count: p - 2 })) === 0n;
  });
}
