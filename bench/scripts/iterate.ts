/** `iterate.ts primes|await|chunks COUNT [MODULE]`: takes COUNT primes from the library, and prints the last. */

import type * as library from "../../core/mod.ts";

const { primeChunks, primes }: typeof library = await import(Deno.args[2] ?? "../../core/mod.ts");

const WAYS: Record<string, (left: number) => bigint | undefined | Promise<bigint | undefined>> = {
  chunks(left) {
    for (const chunk of primeChunks(0, 1e12)) {
      if (left <= chunk.length) return chunk[left - 1];
      left -= chunk.length;
    }
  },
  primes(left) {
    for (const p of primes()) {
      left--;
      if (left === 0) return p;
    }
  },
  async await(left) {
    for await (const p of primes(0, undefined, { threads: 1 })) {
      left--;
      if (left === 0) return p;
    }
  },
};

console.log(String(await WAYS[Deno.args[0]](Number(Deno.args[1]))));
