/** Functions on integers that JavaScript lacks, and the limits on the numbers that the library takes. */

export const MAX_U64: bigint = 2n ** 64n - 1n;
/** The largest number that the sieve takes. */
export const MAX_NUMBER: bigint = 2n ** 128n - 1n;
/** The largest number that is factored, or tested by `isprime`. */
export const MAX_FACTORED: bigint = 2n ** 1024n - 1n;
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

/** The number of binary digits of an `n` that is not negative. */
export function bitLength(n: bigint): number {
  const hex = n.toString(16);
  return 4 * hex.length + 28 - Math.clz32(parseInt(hex[0], 16));
}

/** ⌊n^(1/k)⌋, by Newton's method. */
export function integerRoot(n: bigint, k: number): bigint {
  if (n < 2n) return n;
  // Newton's steps descend to the root from any start above it. A float gives one, from the top 900 bits of n.
  const droppedBits = Math.max(0, Math.ceil((bitLength(n) - 900) / k));
  const estimate = Number(n >> BigInt(droppedBits * k)) ** (1 / k) * (1 + 2 ** -40);
  const degree = BigInt(k);
  let root = BigInt(Math.ceil(estimate) + 1) << BigInt(droppedBits);
  while (true) {
    const next = ((degree - 1n) * root + n / root ** (degree - 1n)) / degree;
    if (next >= root) return root;
    root = next;
  }
}

export function product(factors: readonly number[]): number {
  return factors.reduce((a, b) => a * b, 1);
}
