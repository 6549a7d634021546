/** Where the randomness of a draw comes from: the system's secure source, or a seed that makes it repeatable. */

import { bitLength } from "../../foundation/arithmetic/integers.ts";

/** Fills an array with random words. */
type Fill = (words: Uint32Array<ArrayBuffer>) => void;

/** Scatters the bits of a word. It is the last step of the hash MurmurHash3, and one to one. */
export function scatter(word: number): number {
  word = Math.imul(word ^ word >>> 16, 0x85ebca6b);
  word = Math.imul(word ^ word >>> 13, 0xc2b2ae35);
  return (word ^ word >>> 16) >>> 0;
}

/** Doty-Humphrey's generator SFC32, from a hash of the text. Seeds rely on it, so it must never change. */
function seededFill(seed: string): Fill {
  const state = Uint32Array.of(1, 2, 3, 4);
  function next(): number {
    const [a, b, c, counter] = state;
    const word = a + b + counter >>> 0;
    state.set([b ^ b >>> 9, c + (c << 3), (c << 21 | c >>> 11) + word, counter + 1]);
    return word;
  }
  for (const byte of [...new TextEncoder().encode(seed), ...Array(16).fill(256)]) {
    state[0] ^= scatter(byte + next());
  }
  return (words) => words.forEach((_, i) => words[i] = next());
}

export class RandomSource {
  readonly #fill: Fill;
  readonly #words = new Uint32Array(256);
  #used = this.#words.length;

  constructor(seed?: string) {
    this.#fill = seed === undefined ? (words) => crypto.getRandomValues(words) : seededFill(seed);
  }

  /** 32 random bits. */
  word(): number {
    if (this.#used === this.#words.length) {
      this.#fill(this.#words);
      this.#used = 0;
    }
    return this.#words[this.#used++];
  }

  /** Returns a function that gives each number below a positive `bound` with the same chance. */
  below(bound: bigint): () => bigint {
    if (bound <= 1n) return () => 0n;
    const bits = bitLength(bound - 1n);
    return () => {
      while (true) {
        let drawn = BigInt(this.word() >>> -bits);
        for (let left = bits - 32; left > 0; left -= 32) drawn = drawn << 32n | BigInt(this.word());
        if (drawn < bound) return drawn;
      }
    };
  }
}
