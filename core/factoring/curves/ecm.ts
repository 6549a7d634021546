/** One curve of Lenstra's elliptic curve method (ECM). The curves are Suyama's, in Montgomery's form. */

import { gcd } from "../../arithmetic/integers.ts";
import { REGISTER } from "../../arithmetic/layout.ts";
import { inverseModulo } from "../../arithmetic/modular.ts";
import type { Steps } from "../../wasm/machine.ts";
import type { FactoringRing } from "../kernels.ts";
import { A24, FIRST_X, LADDER } from "../layout.ts";
import type { StagePlan } from "./stage_plan.ts";
import { firstStage, secondStage } from "./two_stages.ts";

/**
 * Runs both stages on Suyama's curve for σ, whose order is a multiple of 12. Returns a divisor of n, which may be 1 or
 * n.
 */
export function* runCurve(ring: FactoringRing, plan: StagePlan, sigma: bigint): Steps<bigint> {
  // The curve has (A + 2) / 4 = (v − u)³(3u + v) / 16u³v, and the point x = u³ / v³. One inversion serves both.
  const { n } = ring;
  const u = sigma * sigma - 5n;
  const v = 4n * sigma;
  const below = 16n * u ** 3n * v;
  const inverse = inverseModulo(below * v ** 3n, n);
  const shared = inverse * below * v ** 3n % n;
  if (shared !== 1n) return gcd(n, shared);
  const x = u ** 3n * below * inverse % n;
  ring.set(A24, (v - u) ** 3n * (3n * u + v) * v ** 3n * inverse);
  ring.set(FIRST_X, x);
  // The ladder starts from the point at infinity.
  [1n, 0n, x, 1n].forEach((value, i) => ring.set(LADDER + REGISTER * i, value));
  yield* firstStage(plan, ring.machine.factoring.climbLadder);
  const divisor = ring.gcdWith(LADDER + REGISTER);
  return divisor > 1n ? divisor : yield* secondStage(ring, plan, 0);
}
