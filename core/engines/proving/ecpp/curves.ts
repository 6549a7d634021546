/** Finds the curve and the point that turn a link of the chain into a step of the certificate. */

import { mod } from "../../../foundation/arithmetic/integers.ts";
import type { LongMachine } from "../../../foundation/arithmetic/long/kernels.ts";
import { PairedChains } from "../../../foundation/arithmetic/long/paired_chains.ts";
import { PairedRing } from "../../../foundation/arithmetic/long/paired_ring.ts";
import { jacobi, longJacobi } from "../../../foundation/arithmetic/modular.ts";
import type { Steps } from "../../../foundation/wasm/machine.ts";
import { hasValidCurve } from "../checking/certificate.ts";
import { classPolynomial } from "./class_polynomial.ts";
import { primeDiscriminantsOf } from "./discriminants.ts";
import type { Link } from "./orders.ts";
import { findRoot } from "./polynomials.ts";
import { notPrimeAfterAll, squareRoots } from "./square_roots.ts";

/** For a prime, a point on the right curve fails only if its order divides s, which is all but impossible. */
const MOST_POINTS = 8;

/** The curve y² = x³ + ax + b. */
interface Curve {
  a: bigint;
  b: bigint;
}

/** A point (x, y) of a curve with the coefficient a. The point decides b. */
export interface CurvePoint {
  a: bigint;
  x: bigint;
  y: bigint;
}

/** Points of curves that are isomorphic to the given one, and so have its order. */
function* pointsOf({ a, b }: Curve, n: bigint): Generator<CurvePoint, never, void> {
  for (let x = 1n;; x++) {
    // Scaling by √g takes (x, √g) to (gx, g²), which spares finding that root.
    const g = mod(x ** 3n + a * x + b, n);
    if (longJacobi(g, n) > 0) yield { a: mod(a * g * g, n), x: g * x % n, y: g * g % n };
  }
}

function* invariantOf(ring: PairedRing, discriminant: number): Steps<bigint> {
  const factors = primeDiscriminantsOf(discriminant);
  const roots = factors.length > 1 ? yield* squareRoots(ring, factors.map(BigInt)) : [];
  const polynomial = yield* classPolynomial(discriminant, ring.n, (factor) => roots[factors.indexOf(factor)]);
  return yield* findRoot(ring, polynomial);
}

/** The least number that is no square, and where the `twists` are six no cube either. */
function* twisterOf(ring: PairedRing, twists: number): Steps<bigint> {
  const { n } = ring;
  for (let c = 2n;; c++) {
    if (jacobi(Number(c), n) > 0) continue;
    if (twists < 6 || (yield* new PairedChains(ring).power(c, n / 3n)) !== 1n) return c;
  }
}

/** One curve of each order that the discriminant gives. They are twists of each other. */
function* twistsOf(ring: PairedRing, discriminant: number): Steps<Curve[]> {
  const twists = discriminant === -3 ? 6 : discriminant === -4 ? 4 : 2;
  const c = yield* twisterOf(ring, twists);
  const powers = Array.from({ length: twists }, (_, k) => c ** BigInt(k));
  if (twists > 2) return powers.map((power) => twists === 6 ? { a: 0n, b: power } : { a: power, b: 0n });
  const j = yield* invariantOf(ring, discriminant);
  return powers.map((power) => ({
    a: 3n * j * (1728n - j) * power ** 2n,
    b: 2n * j * (1728n - j) ** 2n * power ** 3n,
  }));
}

/** A point for the link, with which the checker has accepted the step. The checker also tells the right twist. */
export function* findCurve(machine: LongMachine, link: Link): Steps<CurvePoint> {
  const { n, discriminant } = link;
  const twists = (yield* twistsOf(new PairedRing(machine, n), discriminant)).map((curve) => pointsOf(curve, n));
  for (let tried = 0; tried < MOST_POINTS; tried++) {
    for (const points of twists) {
      const point = points.next().value;
      if (yield* hasValidCurve({ ...link, ...point })) return point;
    }
  }
  throw notPrimeAfterAll(n);
}
