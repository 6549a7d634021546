/** Primality past 2^128: the Baillie–PSW test of wat/arithmetic/probable.wat, on bigint. */

import { bitLength, integerRoot, MAX_NUMBER, powerModulo } from "./integers.ts";
import { testPrime } from "./primality.ts";

/** For an odd n. */
function jacobi(a: bigint, n: bigint): number {
  let sign = 1;
  for (a %= n; a > 0n; [a, n] = [n % a, a]) {
    for (; a % 2n === 0n; a /= 2n) if (n % 8n === 3n || n % 8n === 5n) sign = -sign;
    if (a % 4n === 3n && n % 4n === 3n) sign = -sign;
  }
  return n === 1n ? sign : 0;
}

/** n as d·2^s, with d odd. */
function withoutTwos(n: bigint): [d: bigint, s: number] {
  const s = bitLength(n & -n) - 1;
  return [n >> BigInt(s), s];
}

export function passesStrongTest(n: bigint): boolean {
  const [d, s] = withoutTwos(n - 1n);
  let power = powerModulo(2n, d, n);
  if (power === 1n) return true;
  for (let r = 0; r < s; r++, power = power * power % n) if (power === n - 1n) return true;
  return false;
}

export function passesLucasTest(n: bigint): boolean {
  if (integerRoot(n, 2) ** 2n === n) return false;
  let p = 3n;
  for (let symbol; (symbol = jacobi(p * p - 4n, n)) >= 0; p++) if (symbol === 0) return false;
  const [d, s] = withoutTwos(n + 1n);
  let [v, next] = [2n, p];
  for (const bit of d.toString(2)) {
    const between = (v * next + n - p) % n;
    [v, next] = bit === "1" ? [between, (next * next + n - 2n) % n] : [(v * v + n - 2n) % n, between];
  }
  if (v === 2n || v === n - 2n) return (p * v - 2n * next) % n === 0n;
  for (let r = 0; r < s - 1; r++, v = (v * v + n - 2n) % n) if (v === 0n) return true;
  return false;
}

/** For any n that is not negative. */
export function testAnyPrime(n: bigint): boolean {
  return n <= MAX_NUMBER ? testPrime(n) : n % 2n === 1n && passesStrongTest(n) && passesLucasTest(n);
}
