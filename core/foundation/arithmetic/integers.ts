/** Functions on integers that JavaScript lacks, and the limits on the numbers that the library takes. */

export const MAX_U64: bigint = 2n ** 64n - 1n;
/** The largest number that the sieve's own tests and printers take. Numbers beyond it are called long. */
export const MAX_U128: bigint = 2n ** 128n - 1n;
/** The largest number that most things take. */
export const MAX_NUMBER: bigint = (1n << 65536n) - 1n;
/** The decimal digits of MAX_NUMBER. */
export const MAX_DIGITS = 19729;

/** A test of primality takes numbers of up to this many bits. */
export const TESTED_BITS = 1_000_000;
export const MAX_TESTED: bigint = /* @__PURE__ */ BigInt.asUintN(TESTED_BITS, -1n);
/** Every engine takes bigints of this many bits, with room for the carries that it allows for. */
export const PORTABLE_BITS: number = 2 ** 20 - 4096;

let bigIntBits: number | undefined;

/** The most bits that a bigint may have on this engine: 2^20 in Firefox and Bun, and far more in V8. */
export function mostBigIntBits(): number {
  try {
    // An engine with the lower limit throws for a number that is one bit longer.
    bigIntBits ??= BigInt.asUintN(2 ** 20 + 1, -1n) > 0n ? 2 ** 30 : 2 ** 20;
  } catch {
    bigIntBits = 2 ** 20;
  }
  return bigIntBits;
}

export function min(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}

export function max(a: bigint, b: bigint): bigint {
  return a > b ? a : b;
}

/** The remainder in [0, m), for a negative `a` too. */
export function mod(a: bigint, m: bigint): bigint {
  const rest = a % m;
  return rest < 0n ? rest + m : rest;
}

/** For short numbers. euclid.ts is quicker for long ones. */
export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}

/** The number of binary digits of an `n` that is not negative. */
export function bitLength(n: bigint): number {
  const hex = n.toString(16);
  return 4 * hex.length + 28 - Math.clz32(parseInt(hex[0], 16));
}

/** Whether a number that is not negative is 2^k − 1 for some k. */
export function isMersenne(n: bigint): boolean {
  return (n & n + 1n) === 0n;
}

/** Writes a number above 0 as d·2^s, with d odd. */
export function splitTwos(n: bigint): { d: bigint; s: number } {
  const s = bitLength(n & -n) - 1;
  return { d: n >> BigInt(s), s };
}

/** The natural logarithm of an `n` that may be too large for a float. */
export function logOf(n: bigint): number {
  if (Number(n) < Infinity) return Math.log(Number(n));
  const dropped = bitLength(n) - 64;
  return Math.log(Number(n >> BigInt(dropped))) + dropped * Math.LN2;
}

/** ⌊n^(1/k)⌋, by Newton's method. */
export function integerRoot(n: bigint, k: number): bigint {
  if (n < 2n) return n;
  const rootBits = logOf(n) / Math.LN2 / k;
  if (rootBits < 1 / 2) return 1n;
  const degree = BigInt(k);
  // Newton's steps descend to the root from any start above it. Floats give a short start, and the root of the leading
  // bits gives a long one.
  const dropped = BigInt(Math.floor(rootBits / 2));
  let root = rootBits > 64
    ? integerRoot(n >> dropped * degree, k) + 1n << dropped
    : BigInt(Math.ceil(2 ** rootBits * (1 + rootBits * 2 ** -48)) + 1);
  while (true) {
    const next = ((degree - 1n) * root + n / root ** (degree - 1n)) / degree;
    if (next >= root) return root;
    root = next;
  }
}

/** Bit r is set if r is a square modulo 64. */
const SQUARES_MODULO_64 = 0x0202021202030213n;

/** The square root of an `n` that is not negative, if it is whole. */
export function exactSquareRoot(n: bigint): bigint | undefined {
  if ((SQUARES_MODULO_64 >> (n & 63n) & 1n) === 0n) return undefined;
  const root = integerRoot(n, 2);
  return root * root === n ? root : undefined;
}

/** The product of safe integers, as a balanced tree, so that few of the products are long. */
export function longProduct(factors: ArrayLike<number>, from: number = 0, to: number = factors.length): bigint {
  if (to - from < 2) return BigInt(to > from ? factors[from] : 1);
  const middle = from + to >> 1;
  return longProduct(factors, from, middle) * longProduct(factors, middle, to);
}

export function product(factors: readonly number[]): number {
  return factors.reduce((a, b) => a * b, 1);
}

/** A number for a message: its digits, or if they are very many, its ends and their count. */
export function abridged(n: bigint | number): string {
  const digits = String(n);
  return digits.length > 320 ? `${digits.slice(0, 20)}...${digits.slice(-20)} (${digits.length} digits)` : digits;
}
