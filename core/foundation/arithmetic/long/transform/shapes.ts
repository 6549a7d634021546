/** Picks the quickest way to multiply modulo a number by transform, and the shortest length that rounds safely. */

import { bitLength, gcd, splitTwos } from "../../integers.ts";
import type { ProductPath } from "../kernels.ts";
import { LEAST_LEAF, MOST_LEAF, STEM_LEAVES } from "./layout.ts";
import { leafTermsOf } from "./transform.ts";
import { LOST_BITS, ROUNDED_BITS, squareNs } from "./tuning.ts";

/** The number k·2^n + c, where k and c are odd and coprime. */
export interface Sparse {
  k: bigint;
  n: number;
  c: bigint;
}

export type Shape =
  & ({ kind: "weighted" | "padded"; sparse: Sparse } | { kind: "Montgomery" })
  & { length: number; squareNs: number };

/** In a padded transform, this many digits of the lower half lie from bit n up. */
export const TOP_DIGITS = 8;
/** Montgomery's radix has one bit less than this beyond those of N at least, which leaves room for a factor of 3. */
export const MONTGOMERY_HEADROOM_BITS = 8;

/** The most bits of k, of c with its sign, and of k·c², for which a fold and its short division are exact. */
const K_BITS = 50;
const C_BITS = 28;
const K_C_C_BITS = 56;
/** With more than this many bits lost to k and c, a weighted transform would be longer than a padded one. */
const MOST_LOST_BITS = 22;

const LEAST_LENGTH = 2 * STEM_LEAVES * LEAST_LEAF;

/** A long number as k·2^n + c, if k and c are small enough for that to help. */
export function asSparse(modulus: bigint): Sparse | undefined {
  const c = BigInt.asIntN(C_BITS, modulus);
  if (BigInt.asIntN(4 * C_BITS, modulus) !== c || modulus <= c || c % 2n === 0n) return undefined;
  const { d: k, s: n } = splitTwos(modulus - c);
  if (k >> BigInt(K_BITS) > 0n || k * c * c >> BigInt(K_C_C_BITS) > 0n) return undefined;
  return gcd(k, c < 0n ? -c : c) === 1n ? { k, n, c } : undefined;
}

/** The least length of a transform that is above another. */
export function nextLength(length: number): number {
  const terms = leafTermsOf(length);
  return length / terms * (terms < MOST_LEAF ? terms + 1 : 2 * LEAST_LEAF);
}

/** The least length at which some `bits` fit `digitsIn` it, where the terms are `lostBits` larger than is usual. */
function lengthFor(bits: number, lostBits: number, digitsIn: (length: number) => number = (all) => all): number {
  for (let length = LEAST_LENGTH;; length = nextLength(length)) {
    const termBits = ROUNDED_BITS - Math.log2(length) / 2 - lostBits;
    if (2 * bits / digitsIn(length) <= termBits) return length;
  }
}

/** The bits by which k, and weights that grow by c, make the error of a term larger. */
function bitsLostTo({ k, c }: Sparse): number {
  const growth = Math.abs(Number(c)) * 2 ** (bitLength(k) - 1) / Number(k);
  const meanSquare = growth === 1 ? 1 : (growth ** 2 - 1) / (2 * Math.log(growth));
  return Math.log2(Number(k) * meanSquare / Math.min(1, growth));
}

/** The shape for a modulus of some `bits`, which may be like a `sparse` number. */
export function shapeFor(bits: number, sparse: Sparse | undefined, path: ProductPath): Shape {
  if (!sparse) {
    const length = lengthFor(bits + MONTGOMERY_HEADROOM_BITS, LOST_BITS.Montgomery);
    return { kind: "Montgomery", length, squareNs: squareNs("Montgomery", length, path) };
  }
  const n = bits - bitLength(sparse.k) + 1;
  const length = lengthFor(n, LOST_BITS.padded, (all) => all / 2 - TOP_DIGITS);
  const padded: Shape = { kind: "padded", sparse, length, squareNs: squareNs("padded", length, path) };
  const lostBits = bitsLostTo(sparse);
  if (lostBits > MOST_LOST_BITS) return padded;
  const shorter = lengthFor(bits, lostBits);
  return shorter > length
    ? padded
    : { kind: "weighted", sparse, length: shorter, squareNs: squareNs("weighted", shorter, path) };
}
