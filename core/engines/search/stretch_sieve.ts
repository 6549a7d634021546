/** Sieves a stretch of the variable, in which the forms may have any size. */

import { placeOf, shift } from "../../foundation/arithmetic/ascending.ts";
import { indexIn, type Stretch } from "../../foundation/arithmetic/stretch.ts";
import { asShare } from "../../foundation/wasm/machine.ts";
import type { SearchMachine } from "./deep_sieve.ts";
import type { Form } from "./form.ts";
import { type RegionRequest, sieveRegion } from "./region_sieve.ts";
import { regionsOf } from "./regions.ts";

/**
 * Sieves a stretch region by region. It yields its progress, and for each region the indexes that are `left`, with
 * those that were known `before`.
 */
export function* sieveStretch(
  machine: SearchMachine,
  forms: Form[],
  request: Stretch & Omit<RegionRequest, "region">,
): Generator<number | { left: Float64Array; before?: Float64Array }, void, void> {
  const all = request.known;
  for (const region of regionsOf(forms, request, request.depth)) {
    yield 0;
    if (!region) continue;
    const skipped = Number(indexIn(request, region.first));
    const before = all?.subarray(placeOf(all, skipped), placeOf(all, skipped + Number(region.count)));
    if (before?.length === 0) continue;
    const known = skipped > 0 && before ? shift(before.slice(), -skipped) : before;
    const share = Number(region.count) / Number(request.count);
    const left = yield* asShare(share, sieveRegion(machine, forms, { ...request, region, known }));
    yield { left: shift(left as Float64Array, skipped), before };
  }
}
