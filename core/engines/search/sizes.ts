/** Where the values of forms are too large to test, and where they are so small that a test is a proof. */

import { MAX_TESTED, TESTED_BITS } from "../../foundation/arithmetic/integers.ts";
import { PROVEN_BELOW } from "../../foundation/arithmetic/primality.ts";
import { candidateAt, type Stretch } from "../../foundation/arithmetic/stretch.ts";
import { isBelow, type Real } from "./bounds.ts";
import type { Form } from "./form.ts";
import { firstWhere } from "./regions.ts";

/** Where bounds are vague, a single value is computed, which may take 0.1 s. After so many, only the last is. */
const MOST_SINGLE_LOOKS = 6;

/** Whether a value, or a bound on values, is too large to test. */
export function isTooLarge(real: Real): boolean {
  return typeof real === "number" ? real >= TESTED_BITS : real > MAX_TESTED;
}

/**
 * Whether a form may have a value that `isLarge`, for a variable from `least` to `most`. At one point this is exact.
 */
function mayBeLarge(form: Form, isLarge: (real: Real) => boolean, least: bigint, most: bigint): boolean {
  const [low, high] = form.bounds(least, most);
  if (!isLarge(high)) return false;
  if (least < most || isLarge(low)) return true;
  const value = form.tryAt(least);
  return value === null || isLarge(value ?? 0n);
}

/** The index of the first candidate at which a form is known to be too large to test, and that form. */
export function firstTooLarge(forms: Form[], stretch: Stretch): { index: bigint; form: Form } | undefined {
  let singleLooks = 0;
  const found = firstWhere(stretch, (least, most) => {
    if (least === most) singleLooks++;
    return singleLooks > MOST_SINGLE_LOOKS || forms.some((form) => mayBeLarge(form, isTooLarge, least, most));
  });
  if (!found) return undefined;
  const index = found.isSure && singleLooks <= MOST_SINGLE_LOOKS ? found.index : stretch.count - 1n;
  const x = candidateAt(stretch, index);
  const form = forms.find((form) => mayBeLarge(form, isTooLarge, x, x));
  return form && { index, form };
}

/** Throws if a form is too large to test anywhere in the stretch, as far as that can be seen at once. */
export function checkSizes(forms: Form[], stretch: Stretch): void {
  const found = firstTooLarge(forms, stretch);
  if (found) throw found.form.tooLarge(candidateAt(stretch, found.index));
}

/** Whether all the values in a stretch are so small that a test proves them prime. */
export function areTestsExact(forms: Form[], stretch: Stretch): boolean {
  const mayBeLong = (least: bigint, most: bigint): boolean =>
    forms.some((form) => mayBeLarge(form, (real) => !isBelow(real, PROVEN_BELOW), least, most));
  return firstWhere(stretch, mayBeLong) === undefined;
}
