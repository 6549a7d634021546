/** What a modular product takes, in nanoseconds on Zen 3. Only the choice between equal ways depends on these. */

import type { ProductPath } from "./kernels.ts";
import { UNROLLED_LIMBS } from "./layout.ts";

/** How long a step of a computation should take, between two chances to be stopped. */
export const STEP_NS = 2e6;

/** A product of two different registers, over a square. */
export const PRODUCT_OVER_SQUARE = 1.28;

/** A square in both lanes. */
export function pairedSquareNs(limbs: number, path: ProductPath): number {
  if (path === "integer") return 100 + 2.7 * limbs ** 2;
  return limbs <= UNROLLED_LIMBS ? 22 + 1.2 * limbs ** 2 : 140 + 0.92 * limbs ** 2;
}

/** The low limbs of k·2^n ± 1 are 0, and a long product skips them. That leaves this share of its time. */
export function sparseShare(limbs: number, path: ProductPath): number {
  return path === "integer" ? 0.65 : Math.min(0.65, 0.28 + 11 / limbs);
}

/** Without fused products, a square of one bigint takes this share of that in both lanes. */
export const BIGINT_SHARE = 0.65;
