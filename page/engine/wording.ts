/** The words and the numbers of titles and captions. */

import type { Interval, TupleSpec } from "../../core/engines/jobs/job.ts";
import { MAX_NUMBER } from "../../core/foundation/arithmetic/integers.ts";

export function grouped(n: bigint | number): string {
  return n.toLocaleString("en");
}

/** A number for a title: all its digits if they are few, and otherwise its ends and its length. */
export function shortened(n: bigint): string {
  const digits = String(n);
  if (digits.length > 4 && digits.length <= 22) return grouped(n);
  return digits.length <= 40 ? digits : `${digits.slice(0, 12)}…${digits.slice(-12)} (${digits.length} digits)`;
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

/** Some `things` in an interval. With a `count` they are the first few, and the interval may have no end. */
export function describeListed(things: string, query: Interval & { count?: number }): string {
  if (!query.count) return `${things} ${describeInterval(query)}`;
  const where = query.stop === MAX_NUMBER ? `from ${shortened(query.start)} on` : describeInterval(query);
  return `the first ${grouped(query.count)} of the ${things} ${where}`;
}
