/**
 * Cuts the sum for Mertens's function into segments of the m up to u. Checkpoints and shards count these in a fixed
 * order that spreads the dear ones evenly, so nothing here may change, and nothing may depend on a host's floats.
 */

import { bitLength, gcd, integerRoot, max, min } from "../../foundation/arithmetic/integers.ts";

/** The quotients are i64. */
export const MAX_MERTENS: bigint = 2n ** 63n - 1n;

/** A segment's length is its start over GROWTH, and at least LEAST_LENGTH. */
const GROWTH = 32;
const LEAST_LENGTH = 64;

/** The sieve's bound u for x. A check by a second route takes it `isSmaller`. */
export function boundFor(x: bigint, isSmaller: boolean = false): bigint {
  return min(x / 2n, integerRoot(x, 3) ** 2n * (isSmaller ? 2n : 3n) / 4n);
}

export class Segments {
  readonly count: number;
  /** The longest that a segment is. */
  readonly length: number;
  /** The starts of the segments that grow, and of the first that does not. All are odd. */
  readonly #starts = [1];
  readonly #leap: bigint;

  constructor(readonly u: bigint) {
    this.length = 2 ** Math.min(24, Math.max(17, (bitLength(u) >> 1) + 4));
    for (let start = 1; start <= u && start < GROWTH * this.length;) {
      start += Math.max(LEAST_LENGTH, 2 * Math.floor(start / GROWTH / 2));
      this.#starts.push(start);
    }
    const even = Math.max(0, Math.ceil((Number(u) + 1 - this.#starts.at(-1)!) / this.length));
    this.count = Math.max(1, this.#starts.length - 1 + even);
    let leap = max(1n, BigInt(this.count) * 618n / 1000n);
    while (gcd(leap, BigInt(this.count)) > 1n) leap++;
    this.#leap = leap;
  }

  /** The numbers [low, high) of the segment that comes at a `turn`. */
  at(turn: bigint): [low: number, high: number] {
    const index = Number(turn * this.#leap % BigInt(this.count));
    const startOf = (i: number): number =>
      Math.min(
        Number(this.u) + 1,
        this.#starts[i] ?? this.#starts.at(-1)! + this.length * (i + 1 - this.#starts.length),
      );
    return [startOf(index), startOf(index + 1)];
  }
}

/** About the nanoseconds that M(x) takes on one thread: its sieve, and its divisions. */
export function mertensNs(x: bigint): number {
  const u = Math.max(1, Number(boundFor(x)));
  return 2e6 + 1.6 * u + 1.3 * Number(x) / Math.sqrt(u);
}
