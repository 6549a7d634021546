/** Chooses the quickest way to settle whether a number is prime, and follows the ways that need no curves. */

import { InputError } from "../../errors.ts";
import { abridged, bitLength, isMersenne, MAX_U128 } from "../../foundation/arithmetic/integers.ts";
import {
  hasSmallFactor,
  LUCAS_OVER_STRONG,
  strongTestCostOf,
  testAnyPrime,
} from "../../foundation/arithmetic/long/baillie_psw.ts";
import type { Bookmark, Chains } from "../../foundation/arithmetic/long/chains.ts";
import { LONG_MACHINES } from "../../foundation/arithmetic/long/kernels.ts";
import { SQUARES_FOR, squaresForLucas, withChains } from "../../foundation/arithmetic/long/quickest_chains.ts";
import { PROVEN_BELOW } from "../../foundation/arithmetic/primality.ts";
import { asShare, type Steps } from "../../foundation/wasm/machine.ts";
import { testMersenne } from "./quick/lucas_lehmer.ts";
import { testByNeighbour } from "./quick/neighbours.ts";
import { type Neighbour, smoothNeighbour } from "./quick/smooth_neighbours.ts";
import { MAX_ECPP_BITS } from "./tuning.ts";

/** Up to this length a primality test takes a second at most, so a refusal waits to see if the number is composite. */
const PROMPTLY_TESTED_BITS = 32768;

/** A way to a proof: its name for `--explain`, and its estimated time. */
export interface Route {
  method: string;
  ns: number;
  /** Whether the number is prime, or undefined if the route has not settled it. `bookmarks` let it resume. */
  test(bookmarks?: Bookmark[]): Steps<boolean | undefined>;
}

/** A route that runs a `test` on chains modulo n, each of whose steps takes so many `squares` by transform. */
function routeOnChains(
  method: string,
  n: bigint,
  squares: number,
  test: (chains: Chains) => Steps<boolean | undefined>,
): Route {
  const { ns, lanes } = strongTestCostOf(n);
  return {
    method,
    ns: ns * lanes * (squares === SQUARES_FOR.lucas ? LUCAS_OVER_STRONG / lanes : 1),
    test: (bookmarks) => LONG_MACHINES.lend((machine) => withChains(machine, n, { squares, bookmarks }, test)),
  };
}

export function routeByNeighbour(n: bigint, neighbour: Neighbour): Route {
  const [name, squares] = neighbour.sign > 0n ? ["N-1", SQUARES_FOR.onePower] : ["N+1", squaresForLucas(n)];
  return routeOnChains(`the ${name} test`, n, squares, (chains) => testByNeighbour(chains, neighbour));
}

/** The quickest route that needs no curves, if there is one. */
export function* quickRouteFor(n: bigint): Steps<Route | undefined> {
  if (n < PROVEN_BELOW || hasSmallFactor(n)) return { method: "a primality test", ns: 0, test: () => testAnyPrime(n) };
  if (isMersenne(n)) return routeOnChains("the Lucas-Lehmer test", n, squaresForLucas(n), testMersenne);
  const neighbour = yield* smoothNeighbour(n);
  return neighbour && routeByNeighbour(n, neighbour);
}

export function isBeyondCurves(n: bigint): boolean {
  return n >> BigInt(MAX_ECPP_BITS) > 0n;
}

/**
 * The refusal of a number that is too long for elliptic curves, with the `advice` that fits. A # there stands for the
 * way to ask for a quick proof.
 */
export function beyondCurves(n: bigint, advice: string): InputError {
  const limit = `elliptic curves prove primes below 2^${MAX_ECPP_BITS}`;
  const message = `${abridged(n)} is too long: ${limit}, and ${advice}`;
  return new InputError(message.replace("#", "isProvenPrime"), { forCommand: message.replace("#", "isprime --prove") });
}

/** Whether n is a probable prime, for the curves to prove. Throws if it may be one, and is too long for them. */
export function* admitToCurves(n: bigint, advice: string): Steps<boolean> {
  if (n > MAX_U128 && hasSmallFactor(n)) return false;
  if (bitLength(n) <= PROMPTLY_TESTED_BITS && !(yield* asShare(0, testAnyPrime(n)))) return false;
  if (isBeyondCurves(n)) throw beyondCurves(n, advice);
  return true;
}

export const NO_QUICK_PROOF = "too little of N-1 and of N+1 is smooth";

/** Whether n is prime, or undefined for a probable prime that needs curves. Throws if it is too long for them. */
export function* settleQuickly(n: bigint): Steps<boolean | undefined> {
  const route = yield* quickRouteFor(n);
  const verdict = route && (yield* route.test());
  return verdict ?? ((yield* admitToCurves(n, NO_QUICK_PROOF)) ? undefined : false);
}
