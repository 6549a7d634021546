/**
 * The Baillie–PSW test for odd numbers above 2^64: a strong test to base 2, and then an extra strong Lucas test. Below
 * 2^128 the same test runs wholly in wat/foundation/arithmetic/probable_prime.wat.
 */

import { asShare, type Steps } from "../../wasm/machine.ts";
import { bitLength, integerRoot, max, MAX_U128, min, product, splitTwos } from "../integers.ts";
import { jacobi } from "../modular.ts";
import { testPrime } from "../primality.ts";
import { smallPrimes } from "../small_primes.ts";
import { BigIntChains, type Bookmark, type Chains, chainsModulo, pairingPays, throughBits } from "./chains.ts";
import { bigIntProductNs, pairedSquareNs } from "./cost.ts";
import { LONG_MACHINES, type LongMachine, type ProductPath, quickestPath } from "./kernels.ts";
import { CHAIN, HEADROOM_BITS, LIMB_BITS, MIN_LIMBS, ONE } from "./layout.ts";
import { limbsFor, PairedRing } from "./paired_ring.ts";

/** A square has no parameter for the Lucas test. The search looks for that cause once it has come this far. */
const SQUARE_CHECK_AT = 16;

/** Whether `target` is among the first `count` terms of the sequence x → x² − `less`, from `start`. */
function* reachesBySquares(chains: Chains, start: bigint, less: bigint, target: bigint, count: number): Steps<boolean> {
  const mark = chains.bookmark([start]);
  while (mark.at < count) {
    const [x] = mark.values;
    if (x === target) return true;
    const next = chains.times(x, x) - less;
    mark.at = mark.at + 1;
    mark.values = [next < 0n ? next + chains.n : next];
    if (count > 16) yield 1 / count;
  }
  return false;
}

/** The strong test to base 2, on one number. With n − 1 = d·2^s: either 2^d is 1, or 2^(d·2^r) is −1 for some r < s. */
function* strongTestAlone(chains: Chains): Steps<boolean> {
  const { n } = chains;
  const { d, s } = splitTwos(n - 1n);
  const tail = s / bitLength(n);
  const power = yield* asShare(1 - tail, chains.power(2n, d));
  return power === 1n || (yield* asShare(tail, reachesBySquares(chains, power, 0n, n - 1n, s)));
}

/** The powers are looked at for this many of the last squarings. An earlier −1 shows as a 1 at the first of those. */
const WATCHED_SQUARINGS = 32;

/** The same test in each lane of a ring. Bit r of n is that of n − 1, so the chain passes through 2^d at bit s. */
function* strongTestPaired(ring: PairedRing, watched: number = WATCHED_SQUARINGS): Steps<boolean[]> {
  const { bits, kernels: { raiseTwo } } = ring;
  const twos = [trailingTwos(ring.n), trailingTwos(ring.otherN)];
  const passes = [false, false];
  let bit = Math.min(watched, Math.max(twos[0], twos[1]));
  ring.copy(CHAIN, ONE);
  if (bits <= ring.productsPerStep) raiseTwo(bits, bit);
  else yield* asShare(1 - bit / bits, throughBits(ring, raiseTwo, bits, bit));
  for (;; bit--) {
    const powers = ring.getSmall(CHAIN);
    for (let lane = 0; lane < 2; lane++) {
      if (bit === watched && bit < twos[lane] && powers[lane] === 1) {
        return yield* asShare(0, strongTestPaired(ring, bits));
      }
      if (bit === twos[lane] && powers[lane] === 1 || bit <= twos[lane] && powers[lane] === -1) passes[lane] = true;
    }
    if (bit === 1) return passes;
    if (bit > WATCHED_SQUARINGS) yield 1 / bits;
    raiseTwo(bit, bit - 1);
  }
}

/** The s of n − 1 = d·2^s. */
function trailingTwos(n: bigint): number {
  const low = Number(BigInt.asIntN(32, n)) - 1;
  return low === 0 ? splitTwos(n - 1n).s : 31 - Math.clz32(low & -low);
}

/** Whether each of two odd numbers above 2^64 passes the strong test to base 2. They may be the same number. */
export function* passStrongTests(machine: LongMachine, n: bigint, other: bigint): Steps<boolean[]> {
  const bits = bitLength(max(n, other));
  const limbs = limbsFor(bits);
  const areAlike = limbs === MIN_LIMBS || min(n, other) >> BigInt(LIMB_BITS * (limbs - 1) - HEADROOM_BITS) > 0n;
  if (areAlike && pairingPays(machine.path, n, bits, n === other ? 1 : 2)) {
    return yield* strongTestPaired(new PairedRing(machine, n, other, bits));
  }
  if (n === other) return Array(2).fill(yield* strongTestAlone(new BigIntChains(n)));
  const [first] = yield* asShare(0.5, passStrongTests(machine, n, n));
  const [second] = yield* asShare(0.5, passStrongTests(machine, other, other));
  return [first, second];
}

/** The least P ≥ 3 for which P² − 4 is not a square modulo n, or undefined if the search shows n to be composite. */
export function lucasParameter(n: bigint): bigint | undefined {
  for (let p = 3;; p++) {
    const symbol = jacobi(p * p - 4, n);
    if (symbol < 0) return BigInt(p);
    if (symbol === 0 || (p === SQUARE_CHECK_AT && integerRoot(n, 2) ** 2n === n)) return undefined;
  }
}

/** With n + 1 = d·2^s: either U_d is 0 and V_d is ±2, or V_(d·2^r) is 0 for some r < s − 1. */
function* lucasTestOn(chains: Chains): Steps<boolean> {
  const { n } = chains;
  const p = lucasParameter(n);
  if (p === undefined) return false;
  const { d, s } = splitTwos(n + 1n);
  const tail = s > 16 ? s / bitLength(n) : 0;
  const [v, next] = yield* asShare(1 - tail, chains.lucasPair(p, d));
  // U_d is 0 exactly when P·V_d = 2·V_(d+1).
  if (v === 2n || v === n - 2n) return (p * v - 2n * next) % n === 0n;
  return yield* asShare(tail, reachesBySquares(chains, v, 2n, 0n, s - 1));
}

export function passesLucasTest(machine: LongMachine, n: bigint): Steps<boolean> {
  return lucasTestOn(chainsModulo(machine, n, 2));
}

/** Whether one of the smallest primes divides an n that is larger than they are. Longer numbers repay more of them. */
export function hasSmallFactor(n: bigint): boolean {
  const primes = smallPrimes(bitLength(n));
  // Four primes below 4096 multiply to a safe integer.
  for (let i = 0; i < primes.length; i += 4) {
    const group = primes.slice(i, i + 4);
    const rest = Number(n % BigInt(product(group)));
    if (group.some((p) => rest % p === 0)) return true;
  }
  return false;
}

/**
 * Whether an `n` of any size, which is not negative, is prime. From PROVEN_BELOW up, true means a probable prime. The
 * steps' fractions add up to 2 for a prime. With `bookmarks`, a test that was stopped goes on from where it was.
 */
export function* testAnyPrime(n: bigint, bookmarks?: Bookmark[]): Steps<boolean> {
  if (n <= MAX_U128) return testPrime(n);
  if (hasSmallFactor(n)) return false;
  if (bookmarks) {
    const chains = new BigIntChains(n, bookmarks);
    return (yield* strongTestAlone(chains)) && (yield* lucasTestOn(chains));
  }
  return yield* LONG_MACHINES.lend(function* (machine) {
    const [passes] = yield* passStrongTests(machine, n, n);
    return passes && (yield* passesLucasTest(machine, n));
  });
}

/** A Lucas test's time over that of a strong test which shares its lanes with another. */
export const LUCAS_OVER_STRONG = 2.6;

/** About the nanoseconds of a strong test for each of two numbers of `bits` bits. */
export function strongTestNs(bits: number, path: ProductPath = quickestPath()): number {
  const limbs = limbsFor(bits);
  return 700 + bits * Math.min(pairedSquareNs(limbs, path) / 2, bigIntProductNs(limbs, false));
}
