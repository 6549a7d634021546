/** Arithmetic that the language lacks, and the few primes that bootstrap the sieve. */

export const MAX_U64: bigint = 2n ** 64n - 1n;
/** The largest number that the sieve takes. */
export const MAX_NUMBER: bigint = 2n ** 128n - 1n;
/** The largest that is factored, or tested by `isprime`. */
export const MAX_FACTORED: bigint = 2n ** 1024n - 1n;
export const BOOTSTRAP_LIMIT = 4096;

export function min(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}

export function max(a: bigint, b: bigint): bigint {
  return a > b ? a : b;
}

/** The remainder in [0, m), for a negative `a` too. */
export function mod(a: bigint, m: bigint): bigint {
  return (a % m + m) % m;
}

export function gcd(a: bigint, b: bigint): bigint {
  return b === 0n ? a : gcd(b, a % b);
}

/** 1 / a modulo m, if they are coprime. Otherwise what comes out, times a, is their greatest common divisor. */
export function inverseModulo(a: bigint, m: bigint): bigint {
  let factor = 0n;
  let next = 1n;
  for (let rest = m, value = mod(a, m); value > 0n;) {
    const quotient = rest / value;
    [rest, value, factor, next] = [value, rest - quotient * value, next, factor - quotient * next];
  }
  return mod(factor, m);
}

export function powerModulo(base: bigint, exponent: bigint, m: bigint): bigint {
  let power = 1n;
  for (const bit of exponent.toString(2)) power = (bit === "1" ? power * power % m * base : power * power) % m;
  return power;
}

export function bitLength(n: bigint): number {
  const hex = n.toString(16);
  return 4 * hex.length + 28 - Math.clz32(parseInt(hex[0], 16));
}

/** ⌊n^(1/k)⌋, by Newton's steps down from above. */
export function integerRoot(n: bigint, k: number): bigint {
  if (n < 2n) return n;
  const dropped = Math.max(0, Math.ceil((bitLength(n) - 900) / k));
  const power = BigInt(k);
  let root = BigInt(Math.ceil(Number(n >> BigInt(dropped * k)) ** (1 / k) * (1 + 2 ** -40)) + 1) << BigInt(dropped);
  for (let next; (next = ((power - 1n) * root + n / root ** (power - 1n)) / power) < root;) root = next;
  return root;
}

export function product(factors: readonly number[]): number {
  return factors.reduce((a, b) => a * b, 1);
}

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
