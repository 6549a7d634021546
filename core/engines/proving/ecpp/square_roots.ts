/** Square roots modulo a probable prime above 2^64, two at a time. */

import { MismatchError } from "../../../errors.ts";
import { inverseModulo } from "../../../foundation/arithmetic/euclid.ts";
import { abridged, bitLength, mod } from "../../../foundation/arithmetic/integers.ts";
import { CHAIN } from "../../../foundation/arithmetic/long/layout.ts";
import { PairedChains, raise } from "../../../foundation/arithmetic/long/paired_chains.ts";
import type { PairedRing } from "../../../foundation/arithmetic/long/paired_ring.ts";
import { jacobi, longJacobi, powerModulo } from "../../../foundation/arithmetic/modular.ts";
import type { Steps } from "../../../foundation/wasm/machine.ts";

/** A computation that must work for every prime has failed for n, which passed the Baillie–PSW test. */
export function notPrimeAfterAll(n: bigint): MismatchError {
  return new MismatchError(`${abridged(n)} passes the Baillie-PSW test, but its proof fails: please report it`);
}

/** For any n ≡ 1 modulo 4, by Müller's method: if at² − 4 is no square, then V_((n−1)/4) of P = at² − 2 is t·√a. */
function* rootByLucas(ring: PairedRing, a: bigint): Steps<bigint> {
  const { n } = ring;
  if (a % n === 0n) return 0n;
  let t = 1n;
  while (longJacobi(a * t * t - 4n, n) > 0) t++;
  const [v] = yield* new PairedChains(ring).lucasPair(mod(a * t * t - 2n, n), n >> 2n);
  return v * inverseModulo(t, n) % n;
}

/** Each of the `bases` to one power. */
function* powersOf(ring: PairedRing, bases: bigint[], exponent: bigint): Steps<bigint[]> {
  const powers = [];
  for (let at = 0; at < bases.length; at += 2) {
    ring.set(CHAIN, bases[at], bases[at + 1] ?? 1n);
    yield* raise(ring, CHAIN, exponent);
    powers.push(...ring.get(CHAIN));
  }
  return powers.slice(0, bases.length);
}

/** For n ≡ 5 modulo 8, by Atkin's method: with v = (2a)^((n−5)/8), 2av² is a square root of −1. */
function* rootsByAtkin(ring: PairedRing, squares: bigint[]): Steps<bigint[]> {
  const powers = yield* powersOf(ring, squares.map((a) => 2n * a), ring.n >> 3n);
  return squares.map((a, at) => mod(a * powers[at] * (2n * a * powers[at] ** 2n - 1n), ring.n));
}

/** For n − 1 = odd·2^twos, by Tonelli and Shanks: a^((odd+1)/2) is a root of a, but for a 2^twos-th root of 1. */
function* rootsByTonelli(ring: PairedRing, squares: bigint[], twos: number): Steps<bigint[]> {
  const { n } = ring;
  let noSquare = 3;
  while (jacobi(noSquare, n) > 0) noSquare++;
  const [first, ...powers] = yield* powersOf(ring, [BigInt(noSquare), ...squares], n >> BigInt(twos + 1));
  // Entry k has the order 2^(twos − k).
  const units = [first * first * BigInt(noSquare) % n];
  while (units.length < twos) units.push(units.at(-1)! ** 2n % n);
  return squares.map((a, at) => {
    let root = mod(a * powers[at], n);
    let error = root * powers[at] % n;
    for (let k = 1; k < twos; k++) {
      if (powerModulo(error, 1n << BigInt(twos - k - 1), n) === 1n) continue;
      root = root * units[k - 1] % n;
      error = error * units[k] % n;
    }
    return root;
  });
}

function* rootsOf(ring: PairedRing, squares: bigint[]): Steps<bigint[]> {
  const { n } = ring;
  const twos = bitLength(n - 1n & 1n - n) - 1;
  if (twos === 1) return yield* powersOf(ring, squares, n + 1n >> 2n);
  if (twos === 2) return yield* rootsByAtkin(ring, squares);
  // The corrections take twos² / 2 slow products for each root.
  if (2 * twos ** 2 < ring.bits) return yield* rootsByTonelli(ring, squares, twos);
  const roots = [];
  for (const a of squares) roots.push(yield* rootByLucas(ring, a));
  return roots;
}

/** A square root of each of the `squares`. Both lanes of the ring have one modulus. */
export function* squareRoots(ring: PairedRing, squares: bigint[]): Steps<bigint[]> {
  const roots = yield* rootsOf(ring, squares);
  if (roots.some((root, at) => (root * root - squares[at]) % ring.n !== 0n)) throw notPrimeAfterAll(ring.n);
  return roots;
}
