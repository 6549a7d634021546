/** Where the values of forms are too large to test, and where they are so small that a test is a proof. */

import { MAX_NUMBER } from "../../foundation/arithmetic/integers.ts";
import { PROVEN_BELOW } from "../../foundation/arithmetic/primality.ts";
import { candidateAt, type Stretch } from "../../foundation/arithmetic/stretch.ts";
import { isBelow } from "./bounds.ts";
import type { Form } from "./form.ts";
import { firstWhere } from "./regions.ts";

/** Whether a form may exceed the `limit` for a variable from `least` to `most`. At a single point this is exact. */
function mayExceed(form: Form, limit: bigint, least: bigint, most: bigint): boolean {
  const [low, high] = form.bounds(least, most);
  if (!isBelow(limit, high)) return false;
  if (least < most || isBelow(limit, low)) return true;
  const value = form.tryAt(least);
  return value === null || (value ?? 0n) > limit;
}

/** The index of the first candidate at which a form is known to be too large to test, and that form. */
export function firstTooLarge(forms: Form[], stretch: Stretch): { index: bigint; form: Form } | undefined {
  const found = firstWhere(stretch, (least, most) => forms.some((form) => mayExceed(form, MAX_NUMBER, least, most)));
  if (!found) return undefined;
  const index = found.isSure ? found.index : stretch.count - 1n;
  const x = candidateAt(stretch, index);
  const form = forms.find((form) => mayExceed(form, MAX_NUMBER, x, x));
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
    forms.some((form) => mayExceed(form, PROVEN_BELOW - 1n, least, most));
  return firstWhere(stretch, mayBeLong) === undefined;
}
