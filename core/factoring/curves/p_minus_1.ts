/** Pollard's p − 1 method, which finds a prime p of n if p − 1 has only small primes, but for one up to B2. */

import { gcd, mod } from "../../arithmetic/integers.ts";
import { RING_ONE } from "../../arithmetic/layout.ts";
import { inverseModulo } from "../../arithmetic/modular.ts";
import type { Steps } from "../../wasm/machine.ts";
import type { FactoringRing } from "../kernels.ts";
import { A24, FIRST_X, LADDER } from "../layout.ts";
import type { StagePlan } from "./stage_plan.ts";
import { firstStage, secondStage } from "./two_stages.ts";

/** Runs both stages on the powers of `base`. Returns a divisor of n, which may be 1 or n. */
export function* runPMinus1(ring: FactoringRing, plan: StagePlan, base: bigint): Steps<bigint> {
  const { n } = ring;
  ring.set(FIRST_X, base);
  ring.set(LADDER, 1n);
  yield* firstStage(plan, ring.machine.factoring.raise);
  const power = ring.read(LADDER);
  const unit = ring.read(RING_ONE);
  const divisor = gcd(n, mod((power - unit) * power, n));
  if (divisor > 1n) return divisor;
  // The second stage works on x + 1 / x, which is the same for x and its inverse, as a curve's x is for ±P.
  ring.write(LADDER, (power + unit * unit * inverseModulo(power, n)) % n);
  ring.set(A24, 2n);
  return yield* secondStage(ring, plan, 1);
}
