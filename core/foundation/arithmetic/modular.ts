/** Single operations modulo a number, on bigints. Long chains of products belong in long/. */

import type { Steps } from "../wasm/machine.ts";
import { bitLength, max, min, mod, PORTABLE_BITS } from "./integers.ts";

/**
 * a·b modulo n, for a and b from 0 to below n. The shorter goes in by parts, so that no bigint is too long for a host.
 */
export function* productInSteps(a: bigint, b: bigint, n: bigint): Steps<bigint> {
  const [long, short] = [max(a, b), min(a, b)];
  const width = PORTABLE_BITS - bitLength(n);
  let product = 0n;
  for (let at = width * Math.floor(bitLength(short) / width); at >= 0; at -= width) {
    const part = BigInt.asUintN(width, short >> BigInt(at));
    product = ((product << BigInt(width)) + long * part) % n;
    yield 0;
  }
  return product;
}

/** base^exponent modulo n, with no pause. */
export function powerModulo(base: bigint, exponent: bigint, n: bigint): bigint {
  let power = 1n;
  for (const bit of exponent.toString(2)) {
    power = power * power % n;
    if (bit === "1") power = power * base % n;
  }
  return power;
}

/** The Jacobi symbol (a / n), for a small `a` of either sign and a positive odd `n` of any size. */
export function jacobi(a: number, n: bigint): number {
  if (a === 0) return Number(n === 1n);
  // The symbol depends on n only modulo 4a.
  const period = 4 * Math.abs(a);
  let bottom = Number(n % BigInt(period));
  let sign = a < 0 && bottom % 4 === 3 ? -1 : 1;
  for (let top = Math.abs(a) % bottom; top > 0; [top, bottom] = [bottom % top, top]) {
    for (; top % 2 === 0; top /= 2) {
      if (bottom % 8 === 3 || bottom % 8 === 5) sign = -sign;
    }
    if (top % 4 === 3 && bottom % 4 === 3) sign = -sign;
  }
  return bottom === 1 ? sign : 0;
}

/** The same symbol, for an `a` of any size. */
export function longJacobi(a: bigint, n: bigint): number {
  let sign = 1;
  for (a = mod(a, n); a > 0n; [a, n] = [n % a, a]) {
    const low = Number(n & 7n);
    for (; (a & 1n) === 0n; a >>= 1n) if (low === 3 || low === 5) sign = -sign;
    if (low % 4 === 3 && (a & 3n) === 3n) sign = -sign;
  }
  return n === 1n ? sign : 0;
}
