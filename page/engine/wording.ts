/** The words and the numbers of titles, captions and labels. */

import type { Interval, TupleSpec } from "../../core/engines/jobs/job.ts";
import type { Plot } from "../messages.ts";

export function grouped(n: bigint | number): string {
  return n.toLocaleString("en");
}

/** A number for a title: all its digits if they are few, and otherwise its ends and its length. */
export function shortened(n: bigint): string {
  const digits = String(n);
  if (digits.length > 4 && digits.length <= 22) return grouped(n);
  return digits.length <= 40 ? digits : `${digits.slice(0, 12)}…${digits.slice(-12)} (${digits.length} digits)`;
}

/** A number in a few characters. */
function labelOf(n: bigint): string {
  const digits = String(n);
  if (digits.length <= 6) return grouped(n);
  const lead = Number(`${digits[0]}.${digits.slice(1, 3)}`);
  return `${/^.{3}0*$/.test(digits) ? "" : "≈"}${lead}e${digits.length - 1}`;
}

/** The marks at the two ends of an interval's plot. */
export function endMarks({ start, stop }: Interval): Plot["marks"] {
  return [[0, labelOf(start)], [1, stop - start < start ? `+${labelOf(stop - start)}` : labelOf(stop)]];
}

export function capitalized(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

export function describeClass({ modulus, residue }: Pick<TupleSpec, "modulus" | "residue">): string {
  return modulus > 1n ? ` (${residue} modulo ${modulus})` : "";
}

/** What a spec looks for, in the plural. */
export function describeTuples(spec: TupleSpec): string {
  const [pattern, ...others] = spec.patterns;
  const tuples = String(pattern) === "0,2"
    ? "twin prime pairs"
    : `prime ${pattern.length}-tuplets${others.length > 0 ? "" : ` (offsets ${pattern.join(", ")})`}`;
  return (pattern.length > 1 ? tuples : "primes") + describeClass(spec);
}

export function describeInterval({ start, stop }: Interval): string {
  return `from ${shortened(start)} to ${shortened(stop)}`;
}
