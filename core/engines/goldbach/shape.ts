/**
 * The sizes of a Goldbach cover. Its blocks are ROW_BITS·M numbers long, where M is some turns of a wheel W. The evens
 * origin + r + j·M of one r are a row, and they are covered by large primes origin − δ − 8·M·shift, where δ is small.
 */

import { product } from "../../foundation/arithmetic/integers.ts";
import { smallPrimes, totient } from "../../foundation/arithmetic/small_primes.ts";
import { ROW_BITS, TABLE_ROW_BYTES } from "./layout.ts";
import { CLUSTER_PRIMES, OPEN_AT_FIRST_CHECK, SEARCHED_EVENS, SHIFTS } from "./tuning.ts";

/**
 * The two ways to cover an interval, of which the second verifies the first. They have different wheels. Each has its
 * own large primes, by their residues modulo 16: bit k of `residues` stands for 2k + 1.
 */
export const ROUTES = {
  first: { wheelPrime: 11, residues: 0b11111110 },
  second: { wheelPrime: 7, residues: 0b00000001 },
} as const;

export interface CoverShape {
  route: keyof typeof ROUTES;
  /** W, and how many residues are coprime to it. */
  wheel: number;
  planes: number;
  /** M / W, a multiple of 8. */
  turns: number;
  /** The most turns that a cluster's δ can be. */
  reach: number;
}

/** The distance between the primes of a cluster. In a plane it is one byte, and it keeps their residue modulo 16. */
export function spacingOf({ wheel }: CoverShape): number {
  return 8 * wheel;
}

export function blockLength({ wheel, turns }: CoverShape): number {
  return ROW_BITS * wheel * turns;
}

/** The least origin of a block. Its clusters must lie above the primes that sieve them. */
export function leastOrigin(shape: CoverShape): bigint {
  return BigInt(shape.wheel * (8 * shape.turns * SHIFTS + shape.reach) + CLUSTER_PRIMES * spacingOf(shape));
}

/** The bits of each plane that the table is made from. */
export function planeBits({ turns, reach }: CoverShape): number {
  return 8 * TABLE_ROW_BYTES * turns + reach + 8 * (CLUSTER_PRIMES - 1);
}

export function tableBytes({ planes, turns, reach }: CoverShape): number {
  return TABLE_ROW_BYTES * planes * (turns + reach);
}

/** About the share of the table's bits that are set, and so leave an even open. */
function openShare(shape: CoverShape): number {
  const primes = shape.wheel / shape.planes / (Math.log(blockLength(shape)) - 1);
  return (1 - primes) ** CLUSTER_PRIMES;
}

/** About how many rows of the table a class takes before it is first checked. */
export function uncheckedRows(shape: CoverShape): number {
  return Math.log(OPEN_AT_FIRST_CHECK / ROW_BITS) / Math.log(openShare(shape));
}

/** The share of the clusters that suit a class which is coprime to the wheel's odd primes. Other classes have more. */
export function suitedShare({ route }: CoverShape): number {
  return product(smallPrimes(ROUTES[route].wheelPrime).slice(1).map((p) => (p - 2) / (p - 1)));
}

/** How many clusters a block should have. */
export function clustersWanted(shape: CoverShape): number {
  const covered = suitedShare(shape) * (1 - openShare(shape));
  return Math.log(4 * SEARCHED_EVENS / blockLength(shape)) / Math.log(1 - covered);
}

/** About how many numbers at each shift hold those clusters, near a `height`. */
export function reachAt(shape: CoverShape, height: number): number {
  const { route, wheel, planes } = shape;
  const log = Math.log(Math.max(height, spacingOf(shape)));
  const allowed = ROUTES[route].residues.toString(2).replaceAll("0", "").length / 8;
  const density = allowed / log * (wheel / planes / log) ** (CLUSTER_PRIMES - 1);
  return 16 * Math.ceil(clustersWanted(shape) / density / SHIFTS / 16);
}

/** The shape with a number of `turns`, for blocks up to `top`. */
export function shapeOf(route: CoverShape["route"], turns: number, top: number): CoverShape {
  const wheel = product(smallPrimes(ROUTES[route].wheelPrime));
  const shape = { route, wheel, planes: totient(wheel), turns, reach: 0 };
  return { ...shape, reach: Math.ceil(reachAt(shape, top) / wheel) };
}
