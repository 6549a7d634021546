/**
 * `small_calls.ts CALL LIMIT CALLS`: makes a small call again and again. Prints the number of primes, and the seconds.
 */

import { countPrimes, nthPrime, primeArray, primes } from "../../core/mod.ts";

function plainSieve(limit: number): number[] {
  const composite = new Uint8Array(limit + 1);
  const found: number[] = [];
  for (let n = 2; n <= limit; n++) {
    if (composite[n]) continue;
    found.push(n);
    for (let multiple = n * n; multiple <= limit; multiple += n) composite[multiple] = 1;
  }
  return found;
}

const [limit, calls] = Deno.args.slice(1).map(Number);
const expected = Deno.args[0] === "nthPrime" ? plainSieve(limit) : [];
const call = {
  plain: () => plainSieve(limit).length,
  countPrimes: async () => Number(await countPrimes(0, limit)),
  nthPrime: async () => Number(await nthPrime(expected.length)) === expected.at(-1) ? expected.length : 0,
  primes: () => [...primes(0, limit)].length,
  primeArray: () => primeArray(0, limit).length,
}[Deno.args[0]]!;

const begun = performance.now();
let count = 0;
for (let i = 0; i < calls; i++) count = await call();
console.log(`${count}\n${(performance.now() - begun) / 1000}`);
