/**
 * `general_sieve.ts bits|weights library|plain LENGTH`: sieves with the primes up to 2^25 as strides, and prints a
 * checksum.
 */

import { primeChunks, sieveBits, sieveWeights } from "../../core/mod.ts";

const [action, method] = Deno.args;
const length = Number(Deno.args[2]);
const weighted = action === "weights";

// As in a quadratic sieve, the smallest primes are left out, and a weight is a logarithm.
const pairs = [...primeChunks(256, 2 ** 25)].flatMap((chunk) => Array.from(chunk, Number)).map((p) =>
  weighted ? [p, (p >> 1) % p, 32 - Math.clz32(p)] : [p, (p >> 1) % p]
);

function plain(): Uint8Array {
  const array = new Uint8Array(weighted ? length : length / 8);
  for (const [p, q, weight] of pairs) {
    if (weighted) { for (let i = q; i < length; i += p) array[i] = Math.min(255, array[i] + weight); }
    else for (let i = q; i < length; i += p) array[i >>> 3] |= 1 << (i & 7);
  }
  return array;
}

function fold(sum: number, bytes: Uint8Array): number {
  const words = new Int32Array(bytes.buffer);
  for (let i = 0; i < words.length; i++) sum = Math.imul(sum, 31) + words[i] | 0;
  return sum;
}

const segments = method === "plain" ? [{ data: plain() }] : (weighted ? sieveWeights : sieveBits)(pairs, length);
let checksum = 0;
for (const { data } of segments) checksum = fold(checksum, data);
console.log(String(checksum));
