import { mod } from "../../arithmetic/integers.ts";
import type { LongMachine } from "../../arithmetic/long/kernels.ts";
import { PairedRing } from "../../arithmetic/long/paired_ring.ts";
import { longJacobi } from "../../arithmetic/modular.ts";
import type { Steps } from "../../wasm/machine.ts";
import { hasValidCurve } from "../checking/certificate.ts";
import { classPolynomial } from "./class_polynomial.ts";
import { primeDiscriminantsOf } from "./discriminants.ts";
import type { Link } from "./orders.ts";
import { type CurvePoint, vanishUnder } from "./point_order.ts";
import { findRoot } from "./polynomials.ts";
import { notPrimeAfterAll, squareRoots } from "./square_roots.ts";

/** Finds the curve and the point that turn a link of the chain into a step of the certificate. */

/** For a prime, each pair of points holds a good one at least 3 times in 10. */
const MOST_PAIRS = 200;

/** Points on the curves with the invariant j, with one of each of the two twists in a pair. */
function* pairsWithInvariant(j: bigint, n: bigint): Generator<CurvePoint[], never, void> {
  const a = 3n * j * (1728n - j) % n;
  const b = 2n * j * (1728n - j) ** 2n % n;
  for (let x = 0n, pair: CurvePoint[] = [], sign = 1;; x++) {
    // The twist by g = x³ + ax + b has the point (gx, g²), which spares a square root.
    const g = mod(x ** 3n + a * x + b, n);
    if (longJacobi(g, n) === -sign) continue;
    pair.push({ a: mod(a * g * g, n), x: g * x % n, y: g * g % n });
    sign = -sign;
    if (pair.length === 2) yield pair.splice(0);
  }
}

/** Points on curves y² = x³ + b, whose j is 0, or y² = x³ + ax, whose j is 1728. They fall on any of the twists. */
function* pairsWithUnits(discriminant: number): Generator<CurvePoint[], never, void> {
  for (let y = 2n;; y += 2n) yield [y, y + 1n].map((y) => ({ a: discriminant === -3 ? 0n : y * y - 1n, x: 1n, y }));
}

function* invariantOf(ring: PairedRing, discriminant: number): Steps<bigint> {
  const factors = primeDiscriminantsOf(discriminant);
  const roots = factors.length > 1 ? yield* squareRoots(ring, factors.map(BigInt)) : [];
  const polynomial = yield* classPolynomial(discriminant, ring.n, (factor) => roots[factors.indexOf(factor)]);
  return yield* findRoot(ring, polynomial);
}

/** A point for the link, with which the checker has accepted the step. */
export function* findCurve(machine: LongMachine, link: Link): Steps<CurvePoint> {
  const { n, discriminant, t } = link;
  const ring = new PairedRing(machine, n);
  const pairs = discriminant >= -4
    ? pairsWithUnits(discriminant)
    : pairsWithInvariant(yield* invariantOf(ring, discriminant), n);
  for (let tried = 0; tried < MOST_PAIRS; tried++) {
    const pair = pairs.next().value;
    const vanishes = yield* vanishUnder(ring, n + 1n - t, pair);
    for (const point of pair.filter((_, lane) => vanishes[lane])) {
      if (yield* hasValidCurve({ ...link, ...point })) return point;
    }
  }
  throw notPrimeAfterAll(n);
}
