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

/** Euler's φ of a small `n`. */
export function totient(n: number): number {
  return primeFactors(n).reduce((count, p) => count / p * (p - 1), n);
}

let bootstrap: number[] | undefined;

/** The primes up to `limit`, which is at most BOOTSTRAP_LIMIT. */
export function smallPrimes(limit: number): number[] {
  if (!bootstrap) {
    bootstrap = [];
    const composite = new Uint8Array(BOOTSTRAP_LIMIT + 1);
    for (let n = 2; n <= BOOTSTRAP_LIMIT; n++) {
      if (composite[n]) continue;
      bootstrap.push(n);
      for (let multiple = n * n; multiple <= BOOTSTRAP_LIMIT; multiple += n) composite[multiple] = 1;
    }
  }
  const end = bootstrap.findIndex((p) => p > limit);
  return bootstrap.slice(0, end < 0 ? undefined : end);
}

/** At least π(x), and within a few percent of it for large x. The bounds are Dusart's, and Rosser and Schoenfeld's. */
export function primeCountBound(x: number): number {
  return Math.ceil(x >= 60184 ? x / (Math.log(x) - 1.1) : 1.26 * x / Math.log(x));
}
