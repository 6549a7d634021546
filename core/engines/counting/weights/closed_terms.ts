/** The terms of a count with weights that need no sieve, Φ0 and Σ, and the sum of all five. F(t) sums f(p) up to t. */

import { integerRoot } from "../../../foundation/arithmetic/integers.ts";
import { testPrime } from "../../../foundation/arithmetic/primality.ts";
import type { Steps } from "../../../foundation/wasm/machine.ts";
import {
  COPRIMES,
  K,
  LEVEL_EASY_END,
  LEVEL_HARD_END,
  LEVEL_ONCE,
  LEVEL_SIZE,
  LEVEL_TRIVIAL,
  LEVEL_TWICE,
  PRIMORIAL,
} from "../layout.ts";
import type { PartialCount, Sums } from "../partial_sums.ts";
import { inSteps, type Tables } from "../tables.ts";
import { primesOf } from "./sieved_terms.ts";
import { type Classes, classesOf, weighingOf } from "./weight.ts";

/** Adds up the ordinary leaves μ(n)·f(n)·φ(t, k), where t is `turns` times the primorial, and `rank` numbers more. */
interface OrdinarySum {
  add(n: number, mu: number, turns: bigint, rank: number): void;
  total(): bigint;
}

function bySize(coprimes: Uint16Array): OrdinarySum {
  const prefixes = [0];
  coprimes.forEach((residue, i) => prefixes.push(prefixes[i] + residue));
  const half = BigInt(PRIMORIAL * COPRIMES / 2);
  let sum = 0n;
  return {
    // The residues of a turn add up to `half`, so the first `turns` turns add up to half·turns².
    add: (n, mu, turns, rank) => {
      sum += BigInt(mu * n) * (turns * (half * turns + BigInt(PRIMORIAL * rank)) + BigInt(prefixes[rank]));
    },
    total: () => sum,
  };
}

function byClass(coprimes: Uint16Array, classes: Classes): OrdinarySum {
  const { modulus, residues, places, products } = classes;
  const size = residues.length;
  // For each rank, how many of a turn's first numbers have each residue.
  const ranked = new Uint16Array(modulus * (COPRIMES + 1));
  coprimes.forEach((residue, i) => {
    ranked.copyWithin(modulus * (i + 1), modulus * i, modulus * (i + 1));
    ranked[modulus * (i + 1) + residue % modulus]++;
  });
  const shifted = (turn: number, rank: number, j: number): number =>
    ranked[modulus * rank + (residues[j] + modulus - PRIMORIAL * turn % modulus) % modulus];
  // For each number of turns up to the modulus, how many numbers they have in each class. That many have all alike.
  const turned = [residues.map(() => 0)];
  for (let turn = 0; turn < modulus; turn++) {
    turned.push(turned[turn].map((count, j) => count + shifted(turn, COPRIMES, j)));
  }
  const counts = new Float64Array(size);
  const bigModulus = BigInt(modulus);
  let periods = 0n;
  return {
    add(n, mu, turns, rank) {
      const [place, turn] = [places[n % modulus], Number(turns % bigModulus)];
      if (place < 0) return;
      periods = mu > 0 ? periods + turns / bigModulus : periods - turns / bigModulus;
      for (let j = 0; j < size; j++) {
        counts[products[place * size + j]] += mu * (turned[turn][j] + shifted(turn, rank, j));
      }
    },
    total: () => classes.pack(counts) + periods * classes.pack(turned[modulus]),
  };
}

/** The sum of Φ0 for the n in (from, to]. */
export function* weighOrdinary({ x, weight, kernels, map, buffer }: Tables, from: number, to: number): Steps<Sums> {
  const coprimes = new Uint16Array(buffer(), map.coprimes, COPRIMES);
  const ranks = new Uint16Array(buffer(), map.ranks, PRIMORIAL);
  const factors = new Int16Array(buffer(), map.factors, kernels.rank(to));
  const sum = weight === "size" ? bySize(coprimes) : byClass(coprimes, classesOf(weight!));
  const primorial = BigInt(PRIMORIAL);
  yield* inSteps(kernels.rank(from), factors.length, (first, end) => {
    for (let i = first; i < end; i++) {
      // The table of factors has no entry for n = 1.
      if (factors[i] === 0 && i > 0) continue;
      const n = PRIMORIAL * Math.floor(i / COPRIMES) + coprimes[i % COPRIMES];
      const t = x / BigInt(n);
      sum.add(n, factors[i] < 0 ? -1 : 1, t / primorial, ranks[Number(t % primorial)]);
    }
  }, 2 ** 13);
  return { sum: sum.total(), weights: [], counts: [] };
}

/** Σ, without the part that needs the primes above y. Its single count is F(y). */
export function* weighSigma(tables: Tables): Steps<Sums> {
  const { a, levels, map } = tables;
  const weighing = weighingOf(tables.weight!);
  const primes = primesOf(tables);
  const records = new Uint32Array(tables.buffer(), map.records, LEVEL_SIZE / 4 * levels);
  const stride = Math.max(32, Math.ceil(a / 2 ** 16));
  const prefixes = [0n];
  yield* inSteps(
    0,
    a,
    (from, to) => prefixes.push(prefixes.at(-1)! + weighing.sumOver(primes.subarray(from, to), 1)),
    stride,
  );
  const known = new Map<number, bigint>();
  /** The sum of f over the first `count` primes. */
  function first(count: number): bigint {
    if (known.size > 64) known.clear();
    const rest = (): bigint => weighing.sumOver(primes.subarray(count - count % stride, count), 1);
    return known.get(count) ?? known.set(count, prefixes[Math.floor(count / stride)] + rest()).get(count)!;
  }
  const upToY = first(a);
  let sum = 0n;
  for (let level = K, before = first(K); level < levels; before += weighing.of(primes[level++]), yield 0) {
    const [easy, once, twice, top, trivial] = [LEVEL_HARD_END, LEVEL_ONCE, LEVEL_TWICE, LEVEL_EASY_END, LEVEL_TRIVIAL]
      .map((field) => records[(LEVEL_SIZE * level + field) / 4]);
    // These are F at q0, q1 and s, and at the ends of the primes that Gourdon's inversion counts by.
    const [q0, q1, s, inverted, end] = [easy, trivial, Math.max(easy, top), once + twice - Math.min(easy, top), top]
      .map(first);
    const own = upToY - q0 - weighing.times(before, q1 - q0) + weighing.times(inverted, q1) - weighing.times(s, end);
    sum += weighing.times(weighing.of(primes[level]), own);
  }
  // Above x^(1/3) every pair of primes is a trivial leaf.
  const above = upToY - first(Math.max(K, levels));
  let pairs = weighing.times(above, above);
  yield* inSteps(
    Math.max(K, levels),
    a,
    (from, to) => {
      pairs -= weighing.sumOver(primes.subarray(from, to), 2);
    },
    2 ** 12,
  );
  return { sum: sum + pairs / 2n, weights: [], counts: [upToY] };
}

/** F(x) from a finished count. */
export function weightUpTo({ x, weight, sigma, phi0, ac, d, b }: PartialCount): bigint {
  const weighing = weighingOf(weight!);
  const root = integerRoot(x, 2);
  const [upToY, beyond] = [BigInt(sigma.counts[0]), BigInt(b.weights[0] ?? 0) / 2n];
  // B's sum counts primes from √x on.
  const beforeRoot = upToY + beyond - (testPrime(root) ? weighing.of(Number(root)) : 0n);
  const pairs = (b.sum + weighing.times(beyond, 2n * (beforeRoot - upToY) - beyond)) / 2n;
  return phi0.sum + sigma.sum + ac.sum + d.sum + upToY - 1n - pairs;
}
