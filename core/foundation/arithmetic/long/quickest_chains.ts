/** Picks the way in which chains run: in the lanes of a paired ring, or for longer numbers by transform. */

import type { Steps } from "../../wasm/machine.ts";
import { bitLength } from "../integers.ts";
import type { Bookmark, Chains } from "./chains.ts";
import { BIGINT_SHARE, pairedSquareNs, PRODUCT_OVER_SQUARE, sparseShare } from "./cost.ts";
import type { LongMachine, ProductPath } from "./kernels.ts";
import { PairedChains } from "./paired_chains.ts";
import { limbsFor, PairedRing } from "./paired_ring.ts";
import { TransformChains } from "./transform/chains.ts";
import { asSparse, type Shape, shapeFor, type Sparse } from "./transform/shapes.ts";
import { LADDER_OVER_SQUARE, SET_UP_SQUARES } from "./transform/tuning.ts";

/** No transform pays for a shorter number, which is spared the look at its shape. */
export const LEAST_TRANSFORM_BITS = 1024;

/** How many squares by transform do the work of one square in both lanes. */
export const SQUARES_FOR = { onePower: 1, twoPowers: 2, lucas: LADDER_OVER_SQUARE / PRODUCT_OVER_SQUARE } as const;

/** The same for V_k, where k is n + 1 or its like, and so may be nearly a power of 2. */
export function squaresForLucas(n: bigint): number {
  return BigInt.asIntN(LEAST_TRANSFORM_BITS / 2, n) === -1n ? 1 / PRODUCT_OVER_SQUARE : SQUARES_FOR.lucas;
}

/** About the nanoseconds of a power by transform, with its checks, whose exponent has as many `bits` as the modulus. */
export function transformedPowerNs(bits: number, { kind, squareNs }: Shape): number {
  return squareNs * (bits + SET_UP_SQUARES[kind] + 2.5 * Math.sqrt(bits));
}

/** The same for a power in each lane, modulo numbers that may be like a `sparse` one. */
export function pairedPowerNs(bits: number, sparse: Sparse | undefined, path: ProductPath): number {
  const skipsLimbs = sparse?.c === 1n || sparse?.c === -1n;
  const limbs = limbsFor(bits);
  return bits * pairedSquareNs(limbs, path) * (skipsLimbs ? sparseShare(limbs, path) : 1);
}

/** The shape of the transform for a modulus, if so many `squares` in it are quicker than one without it. */
export function payingShape(
  path: ProductPath,
  bits: number,
  sparseOf: () => Sparse | undefined,
  squares: number,
): Shape | undefined {
  if (bits < LEAST_TRANSFORM_BITS) return undefined;
  const sparse = sparseOf();
  const shape = shapeFor(bits, sparse, path);
  const isOnBigInts = path === "integer" && squares === SQUARES_FOR.onePower;
  const otherNs = isOnBigInts ? BIGINT_SHARE * pairedPowerNs(bits, undefined, path) : pairedPowerNs(bits, sparse, path);
  return squares * transformedPowerNs(bits, shape) < otherNs ? shape : undefined;
}

/**
 * Runs steps on the quickest chains modulo an odd n above 2^64, which may take the machine's ring. Only chains by
 * transform keep `bookmarks`, so those need an n of LEAST_TRANSFORM_BITS. They get an entry for each chain, and given
 * to the same steps again, they let each go on where it was.
 */
export function* withChains<Result>(
  machine: LongMachine,
  n: bigint,
  { squares, bookmarks }: { squares: number; bookmarks?: Bookmark[] },
  use: (chains: Chains) => Steps<Result>,
): Steps<Result> {
  const bits = bitLength(n);
  const shape = payingShape(machine.path, bits, () => asSparse(n), bookmarks ? 0 : squares);
  if (!shape) return yield* use(new PairedChains(new PairedRing(machine, n, n, bits)));
  const mark = machine.mark();
  try {
    return yield* use(new TransformChains(machine, n, shape, bookmarks));
  } finally {
    machine.release(mark);
  }
}
