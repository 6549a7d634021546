import { inverseModulo } from "../../arithmetic/euclid.ts";
import { abridged, mod } from "../../arithmetic/integers.ts";
import { PairedChains, raise } from "../../arithmetic/long/chains.ts";
import { CHAIN } from "../../arithmetic/long/layout.ts";
import type { PairedRing } from "../../arithmetic/long/paired_ring.ts";
import { longJacobi } from "../../arithmetic/modular.ts";
import { MismatchError } from "../../errors.ts";
import type { Steps } from "../../wasm/machine.ts";

/** Square roots modulo a probable prime above 2^64, two at a time. */

/** A computation that must work for every prime has failed for n, which passed the Baillie–PSW test. */
export function notPrimeAfterAll(n: bigint): MismatchError {
  return new MismatchError(`${abridged(n)} passes the Baillie-PSW test, but its proof fails: please report it`);
}

/** For n ≡ 1 modulo 8, by Müller's method: if at² − 4 is no square, then V_((n−1)/4) of P = at² − 2 is t·√a. */
function* rootByLucas(ring: PairedRing, a: bigint): Steps<bigint> {
  const { n } = ring;
  if (a % n === 0n) return 0n;
  let t = 1n;
  while (longJacobi(a * t * t - 4n, n) > 0) t++;
  const [v] = yield* new PairedChains(ring).lucasPair(mod(a * t * t - 2n, n), n >> 2n);
  return v * inverseModulo(t, n) % n;
}

function* rootsOfPair(ring: PairedRing, pair: bigint[]): Steps<bigint[]> {
  const { n } = ring;
  if (n % 8n === 1n) {
    const roots = [];
    for (const a of pair) roots.push(yield* rootByLucas(ring, a));
    return roots;
  }
  const isDirect = n % 4n === 3n;
  const scale = isDirect ? 1n : 2n;
  ring.set(CHAIN, scale * pair[0], scale * pair.at(-1)!);
  yield* raise(ring, CHAIN, isDirect ? n + 1n >> 2n : n >> 3n);
  const powers = ring.get(CHAIN);
  // Atkin's method for n ≡ 5 modulo 8: with v = (2a)^((n−5)/8), 2av² is a square root of −1.
  return pair.map((a, lane) => isDirect ? powers[lane] : mod(a * powers[lane] * (2n * a * powers[lane] ** 2n - 1n), n));
}

/** A square root of each of the `squares`. Both lanes of the ring have one modulus. */
export function* squareRoots(ring: PairedRing, squares: bigint[]): Steps<bigint[]> {
  const roots: bigint[] = [];
  for (let at = 0; at < squares.length; at += 2) roots.push(...yield* rootsOfPair(ring, squares.slice(at, at + 2)));
  if (roots.some((root, at) => (root * root - squares[at]) % ring.n !== 0n)) throw notPrimeAfterAll(ring.n);
  return roots;
}
