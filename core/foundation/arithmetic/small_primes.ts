/** The primes below 4096, from which every sieve starts, and number theory on integers of about that size. */

/** The primes up to this come from a plain sieve in TypeScript. All larger ones come from the kernels. */
export const BOOTSTRAP_LIMIT = 4096;

/** The distinct prime factors of a small `n`. */
export function primeFactors(n: number): number[] {
  const factors: number[] = [];
  for (let p = 2; p * p <= n; p++) {
    if (n % p === 0) factors.push(p);
    while (n % p === 0) n /= p;
  }
  return n > 1 ? [...factors, n] : factors;
}

/** The residues that are coprime to a small `n`, ascending. */
export function coprimesOf(n: number): number[] {
  const factors = primeFactors(n);
  return Array.from({ length: n }, (_, r) => r).filter((r) => factors.every((p) => r % p !== 0));
}

/** The divisors of a small `n`, ascending. */
export function divisorsOf(n: number): number[] {
  const low = Array.from({ length: Math.floor(Math.sqrt(n)) }, (_, i) => i + 1).filter((d) => n % d === 0);
  return [...new Set([...low, ...low.map((d) => n / d).reverse()])];
}

/** Euler's φ of a small `n`. */
export function totient(n: number): number {
  return primeFactors(n).reduce((count, p) => count / p * (p - 1), n);
}

/** The primes up to `searched`. The list grows as it is needed, since most short jobs want only its start. */
const found = [2];
let searched = 2;

/** The primes up to `limit`, which is at most BOOTSTRAP_LIMIT. */
export function smallPrimes(limit: number): number[] {
  const top = Math.min(BOOTSTRAP_LIMIT, Math.floor(limit));
  if (top > searched) {
    // Entry i stands for the odd number 2i + 1.
    const composite = new Uint8Array(top + 1 >> 1);
    for (let p = 3; p * p <= top; p += 2) {
      if (composite[p >> 1]) continue;
      for (let i = p * p >> 1; i < composite.length; i += p) composite[i] = 1;
    }
    const first = composite.indexOf(0, searched + 1 >> 1);
    for (let i = first; i >= 0; i = composite.indexOf(0, i + 1)) found.push(2 * i + 1);
    searched = top;
  }
  let low = 0;
  for (let high = found.length; low < high;) {
    const middle = low + high >> 1;
    if (found[middle] > top) high = middle;
    else low = middle + 1;
  }
  return found.slice(0, low);
}

/** At least π(x), and within a few percent of it for large x. The bounds are Dusart's, and Rosser and Schoenfeld's. */
export function primeCountBound(x: number): number {
  return Math.ceil(x >= 60184 ? x / (Math.log(x) - 1.1) : 1.26 * x / Math.log(x));
}
