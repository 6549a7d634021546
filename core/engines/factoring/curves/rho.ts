/**
 * Pollard's rho method in Brent's form, for a number above 2^64. A short walk in each lane finds the factors of up to
 * about six digits.
 */

import { ONE } from "../../../foundation/arithmetic/long/layout.ts";
import { throughBits } from "../../../foundation/arithmetic/long/paired_chains.ts";
import type { PairedRing } from "../../../foundation/arithmetic/long/paired_ring.ts";
import { asShare, type Steps } from "../../../foundation/wasm/machine.ts";
import { laneDivisors, properAmong } from "./group.ts";
import { curveKernels } from "./kernels.ts";
import { FIRST_RHO_STEPS, RHO_STEPS } from "./tuning.ts";

/** A proper divisor of the ring's n, if the walks y → y² + c and y → y² + c + 1 find one within RHO_STEPS. */
export function* splitByRho(ring: PairedRing, c: number): Steps<bigint | undefined> {
  const { n } = ring;
  const { walkRho } = curveKernels(ring);
  const [product, y, x, constant] = ring.allocate(4);
  function* walk(steps: number): Steps<bigint[]> {
    yield* asShare(0, throughBits(ring, (from, to) => walkRho(product, y, x, constant, from - to), steps, 0));
    return laneDivisors(ring, product);
  }
  ring.setSmall(constant, c, c + 1);
  ring.setSmall(y, 2);
  for (let steps = FIRST_RHO_STEPS; steps <= RHO_STEPS / 2; steps *= 2) {
    ring.copy(x, y);
    ring.copy(product, ONE);
    let divisors = yield* walk(steps);
    if (divisors.includes(n) && !properAmong(divisors, n)) {
      // The cycles of all n's primes closed in this stretch, so it is walked again a step at a time.
      ring.copy(y, x);
      ring.copy(product, ONE);
      do divisors = yield* walk(1); while (divisors.every((divisor) => divisor === 1n));
    }
    if (divisors.some((divisor) => divisor > 1n)) return properAmong(divisors, n);
  }
}
