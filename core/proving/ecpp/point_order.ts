import { ONE } from "../../arithmetic/long/layout.ts";
import type { PairedRing } from "../../arithmetic/long/paired_ring.ts";
import type { Address, Steps } from "../../wasm/machine.ts";

/** Tells which of two twists has a given order, by multiplying a point of each, one in each lane of a ring. */

/** The point (x, y) of the curve y² = x³ + ax + b, which decides b. */
export interface CurvePoint {
  a: bigint;
  x: bigint;
  y: bigint;
}

/**
 * Whether m times each of two points seems to be the point at infinity. The checker has the last word.
 *
 * The multiple is (X / Z², Y / Z³), and W is a·Z⁴, as in Cohen, Miyaji and Ono. A product's operands may have weights
 * that multiply to 4 (see wat/arithmetic/long/products.wat), and `settle` brings a longer sum back to weight 1.
 */
export function* vanishUnder(ring: PairedRing, m: bigint, [first, second]: CurvePoint[]): Steps<boolean[]> {
  const { machine, kernels: { multiply, square, add, subtract } } = ring;
  const settle = (register: Address): void => machine.products.scale(register, register, 1, 1);
  const mark = machine.mark();
  const [X, Y, Z, W, x, y, minusY, slope, A, B, C] = ring.allocate(11);

  /** Both formulas end alike: X = slope² − X − 2B, and Y = slope·(B − X) − A. */
  function finish(): void {
    square(C, slope);
    subtract(X, C, X);
    subtract(X, X, B);
    subtract(X, X, B);
    settle(X);
    subtract(B, B, X);
    multiply(Y, slope, B);
    subtract(Y, Y, A);
    settle(Y);
  }

  /** The slope is 3X² + W, B is 4XY², and A is 8Y⁴. */
  function double(): void {
    square(A, X);
    add(slope, A, W);
    add(A, A, A);
    add(slope, slope, A);
    settle(slope);
    add(A, Y, Y);
    multiply(Z, Z, A);
    square(C, A);
    multiply(B, X, C);
    multiply(A, A, Y);
    multiply(A, A, C);
    add(C, A, A);
    multiply(W, W, C);
    subtract(X, X, X);
    finish();
  }

  /** With the run H = x·Z² − X: the slope is y·Z³ − Y, B is X·H², and A is Y·H³. */
  function addPoint(y: Address): void {
    square(A, Z);
    multiply(slope, A, Z);
    multiply(slope, slope, y);
    subtract(slope, slope, Y);
    multiply(A, A, x);
    subtract(A, A, X);
    multiply(Z, Z, A);
    square(C, A);
    multiply(B, X, C);
    multiply(X, A, C);
    multiply(A, X, Y);
    square(C, C);
    multiply(W, W, C);
    finish();
  }

  ring.set(x, first.x, second.x);
  ring.set(y, first.y, second.y);
  ring.set(minusY, -first.y, -second.y);
  ring.set(W, first.a, second.a);
  ring.copy(X, x);
  ring.copy(Y, y);
  ring.copy(Z, ONE);
  // The bits of 3m less those of m are its signed digits.
  const triple = (3n * m).toString(2);
  const single = m.toString(2).padStart(triple.length, "0");
  for (let at = 1; at < triple.length - 1; at++) {
    double();
    if (triple[at] !== single[at]) addPoint(triple[at] === "1" ? y : minusY);
    if (at % 16 === 0) yield 0;
  }
  const vanishes = ring.getSmall(Z).map((z) => z === 0);
  machine.release(mark);
  return vanishes;
}
