/** A stretch is a run of the members of a residue class. Its members are the candidates of a sieve or of a draw. */

import { mod } from "./integers.ts";

/** The candidates first + step·j, for each index j below `count`. */
export interface Stretch {
  first: bigint;
  step: bigint;
  count: bigint;
}

/** The members of a residue class from `start` to `stop`. */
export function stretchOf(
  { modulus, residue }: { modulus: bigint; residue: bigint },
  { start, stop }: { start: bigint; stop: bigint },
): Stretch {
  const first = start + mod(residue - start, modulus);
  return { first, step: modulus, count: first > stop ? 0n : (stop - first) / modulus + 1n };
}

export function candidateAt({ first, step }: Omit<Stretch, "count">, index: bigint | number): bigint {
  return first + step * BigInt(index);
}

export function lastOf(stretch: Stretch): bigint {
  return candidateAt(stretch, stretch.count - 1n);
}

/** The index of a candidate `x`. */
export function indexIn({ first, step }: Stretch, x: bigint): bigint {
  return (x - first) / step;
}

/** The `count` candidates after the first `skipped`, or all of them. */
export function within(stretch: Stretch, skipped: bigint, count: bigint = stretch.count - skipped): Stretch {
  return { first: candidateAt(stretch, skipped), step: stretch.step, count };
}

/** Like `within`, but if the search is `descending`, the candidates that it has `passed` are the last ones. */
export function ahead(stretch: Stretch, passed: bigint, count: bigint, descending?: boolean): Stretch {
  return within(stretch, descending ? stretch.count - passed - count : passed, count);
}
