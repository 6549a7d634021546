/**
 * Pollard's rho method in Brent's form, for a number above 2^64. A short walk finds factors of up to about six digits.
 */

import { mod } from "../../arithmetic/integers.ts";
import type { FactoringRing } from "../kernels.ts";
import { A24, FIRST_X, LADDER, PRODUCT } from "../layout.ts";
import { RHO_STEPS } from "../tuning.ts";

/** A proper divisor of the ring's n from the walk y → y² + c, if one is found within RHO_STEPS. */
export function splitByRho(ring: FactoringRing, c: bigint): bigint | undefined {
  const { n, machine: { factoring } } = ring;
  ring.set(A24, c);
  ring.set(PRODUCT, 1n);
  ring.set(FIRST_X, 4n);
  ring.set(LADDER, 4n + c);
  for (let steps = 32; steps <= RHO_STEPS / 2; steps *= 2) {
    const start = ring.read(LADDER);
    factoring.walkRho(steps);
    let divisor = ring.gcdWith(PRODUCT);
    if (divisor === n) {
      // The cycles of all n's primes closed in this stretch, so it is walked again a step at a time.
      ring.write(LADDER, start);
      ring.set(PRODUCT, 1n);
      do {
        factoring.walkRho(1);
        divisor = ring.gcdWith(PRODUCT);
      } while (divisor === 1n);
    }
    if (divisor > 1n) return divisor < n ? divisor : undefined;
    ring.write(FIRST_X, mod(ring.read(LADDER) - ring.read(A24), n));
  }
}
