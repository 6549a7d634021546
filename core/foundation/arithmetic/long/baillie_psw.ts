/**
 * The Baillie–PSW test for odd numbers above 2^64: a strong test to base 2, and then an extra strong Lucas test. Below
 * 2^128 the same test runs wholly in wat/foundation/arithmetic/probable_prime.wat.
 */

import { asShare, type Steps } from "../../wasm/machine.ts";
import { bitLength, integerRoot, isMersenne, max, MAX_U128, min, product, splitTwos } from "../integers.ts";
import { jacobi } from "../modular.ts";
import { testPrime } from "../primality.ts";
import { smallPrimes } from "../small_primes.ts";
import { type Bookmark, type Chains, squareUntil } from "./chains.ts";
import { LONG_MACHINES, type LongMachine, type ProductPath, quickestPath } from "./kernels.ts";
import { CHAIN, HEADROOM_BITS, LIMB_BITS, MIN_LIMBS, ONE } from "./layout.ts";
import { throughBits } from "./paired_chains.ts";
import { limbsFor, PairedRing } from "./paired_ring.ts";
import {
  LEAST_TRANSFORM_BITS,
  pairedPowerNs,
  payingShape,
  SQUARES_FOR,
  squaresForLucas,
  transformedPowerNs,
  withChains,
} from "./quickest_chains.ts";
import { asSparse, type Sparse } from "./transform/shapes.ts";

/** A square has no parameter for the Lucas test. The search looks for that cause once it has come this far. */
const SQUARE_CHECK_AT = 16;

/**
 * A test has this many chains, and checkpoints know them only by their order. A number beside a power of 2 has other
 * chains. Their bookmarks come after these, since an older checkpoint holds the usual ones for such a number too.
 */
const USUAL_CHAINS = 4;

/** The k of a long n = 2^k ± 1. Modulo such an n the powers of 2 repeat after 2k, so base 2 tells next to nothing. */
function exponentBeside(n: bigint): bigint | undefined {
  const bits = BigInt(bitLength(n));
  if (bits < LEAST_TRANSFORM_BITS) return undefined;
  if (isMersenne(n)) return bits;
  return isMersenne(n - 2n) ? bits - 1n : undefined;
}

/** The strong test to base 2, on one number. With n − 1 = d·2^s: either 2^d is 1, or 2^(d·2^r) is −1 for some r < s. */
function* strongTestAlone(chains: Chains): Steps<boolean> {
  const { n } = chains;
  const { d, s } = splitTwos(n - 1n);
  const k = exponentBeside(n);
  // 2^k − 1 has s = 1. For 2^k + 1, d is 1, and the squarings of 2 reach −1 exactly if k is a power of 2.
  if (k) return s === 1 ? d % k === 0n : (k & k - 1n) === 0n;
  const tail = s / bitLength(n);
  const power = yield* asShare(1 - tail, chains.power(2n, d, chains.bookmark()));
  if (power === 1n) return true;
  const target = n - 1n;
  return (yield* asShare(tail, squareUntil(chains, power, { less: 0n, count: s - 1, target }))) === target;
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
  const squares = n === other ? SQUARES_FOR.onePower : SQUARES_FOR.twoPowers;
  const suitsLanes = areAlike && (n !== other || machine.path === "fused");
  if (suitsLanes && !payingShape(machine.path, bits, () => asSparse(n), squares)) {
    return yield* strongTestPaired(new PairedRing(machine, n, other, bits));
  }
  if (n === other) return Array(2).fill(yield* withChains(machine, n, { squares }, strongTestAlone));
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
  const [v, next] = yield* asShare(1 - tail, chains.lucasPair(p, d, chains.bookmark()));
  // U_d is 0 exactly when P·V_d = 2·V_(d+1).
  if (v === 2n || v === n - 2n) return (p * v - 2n * next) % n === 0n;
  return s > 1 && (yield* asShare(tail, squareUntil(chains, v, { less: 2n, count: s - 2, target: 0n }))) === 0n;
}

function* confirmedLucasTest(chains: Chains): Steps<boolean> {
  const { n } = chains;
  // Where base 2 has told nothing, a power of 3 shows a composite in half the time.
  if (exponentBeside(n) && (yield* chains.power(3n, n + 1n, chains.bookmark())) !== 9n) return false;
  return yield* chains.confirmed(() => lucasTestOn(chains));
}

export function passesLucasTest(machine: LongMachine, n: bigint): Steps<boolean> {
  return withChains(machine, n, { squares: squaresForLucas(n) }, confirmedLucasTest);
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
  return yield* LONG_MACHINES.lend(function* (machine) {
    if (bookmarks) {
      return yield* withChains(machine, n, { squares: 0, bookmarks }, function* (chains) {
        const unused = exponentBeside(n) ? USUAL_CHAINS : 0;
        for (let i = 0; i < unused; i++) chains.bookmark();
        return (yield* strongTestAlone(chains)) && (yield* confirmedLucasTest(chains));
      });
    }
    const [passes] = yield* passStrongTests(machine, n, n);
    return passes && (yield* passesLucasTest(machine, n));
  });
}

/** A Lucas test's time over that of a strong test which shares its lanes with another. */
export const LUCAS_OVER_STRONG = 2.6;

/** What a strong test takes for each of some numbers, and how many of them are best tested together. */
export interface TestCost {
  ns: number;
  lanes: 1 | 2;
}

/** The cost for numbers of `bits` bits, which may be like a `sparse` one. */
export function strongTestCost(bits: number, sparse?: Sparse, path: ProductPath = quickestPath()): TestCost {
  const shape = payingShape(path, bits, () => sparse, SQUARES_FOR.twoPowers);
  if (shape) return { ns: transformedPowerNs(bits, shape), lanes: 1 };
  return { ns: 700 + pairedPowerNs(bits, sparse, path) / 2, lanes: 2 };
}

export function strongTestCostOf(n: bigint): TestCost {
  const bits = bitLength(n);
  return strongTestCost(bits, bits < LEAST_TRANSFORM_BITS ? undefined : asSparse(n));
}
