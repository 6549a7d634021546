/** Pseudo-random choices that depend only on the number being factored, so that a run can be repeated. */

/** The `index`-th value of a sequence of 32-bit numbers that n seeds. */
export function seeded(n: bigint, index: number): number {
  let state = Number(n % 0xfffffffbn) ^ Math.imul(index + 1, 0x9e3779b9);
  for (const factor of [0x85ebca6b, 0xc2b2ae35]) state = Math.imul(state ^ state >>> 15, factor);
  return (state ^ state >>> 16) >>> 0;
}
