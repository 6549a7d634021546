/**
 * A weight f is completely multiplicative, and a count with it is the sum of f(p) over the primes. By size, f(n) is n.
 * By class, f(n) is the class of n, or 0 if n is not coprime to the modulus. A sum of classes is packed in one bigint,
 * with a signed field for each, so that sums are added and stored alike for every weight. Only their products differ.
 */

import { coprimesOf } from "../../../foundation/arithmetic/small_primes.ts";

/** By size, or by the classes of a modulus from 3 to SLOTS. A count without a weight has f(n) = 1. */
export type Weight = "size" | number;

export interface Weighing {
  /** f(n). */
  of(n: number): bigint;
  times(a: bigint, b: bigint): bigint;
  /** The sum of f(p), or of f(p²), over at most some thousands of numbers below 2^38. */
  sumOver(numbers: ArrayLike<number>, power: 1 | 2): bigint;
}

const BY_SIZE: Weighing = {
  of: BigInt,
  times: (a, b) => a * b,
  sumOver(numbers, power) {
    const sums = [0, 0, 0];
    for (let i = 0; i < numbers.length; i++) {
      const high = Math.floor(numbers[i] / 2 ** 19);
      const low = numbers[i] - high * 2 ** 19;
      sums[0] += power === 1 ? low : low * low;
      sums[1] += power === 1 ? high : 2 * high * low;
      sums[2] += power === 1 ? 0 : high * high;
    }
    return sums.reduceRight((sum, part) => (sum << 19n) + BigInt(part), 0n);
  },
};

/** The bits of a class's field. Every sum on the way to 10^22 is below 2^79 in size. */
const FIELD = 80n;

export class Classes implements Weighing {
  readonly residues: number[];
  /** For each residue: its place among the coprime ones, or −1. */
  readonly places: Int16Array;
  /** For the classes i and j, at i·size + j: the place of their product. */
  readonly products: Uint8Array;

  constructor(readonly modulus: number) {
    const residues = coprimesOf(modulus);
    this.residues = residues;
    this.places = Int16Array.from({ length: modulus }, (_, r) => residues.indexOf(r));
    this.products = Uint8Array.from(residues.flatMap((a) => residues.map((b) => this.places[a * b % modulus])));
  }

  pack(counts: ArrayLike<number | bigint>): bigint {
    let packed = 0n;
    for (let i = counts.length - 1; i >= 0; i--) packed = (packed << FIELD) + BigInt(counts[i]);
    return packed;
  }

  unpack(packed: bigint): bigint[] {
    return this.residues.map(() => {
      const field = BigInt.asIntN(Number(FIELD), packed);
      packed = packed - field >> FIELD;
      return field;
    });
  }

  of(n: number): bigint {
    const place = this.places[n % this.modulus];
    return place < 0 ? 0n : 1n << FIELD * BigInt(place);
  }

  times(a: bigint, b: bigint): bigint {
    if (a === 0n || b === 0n) return 0n;
    const fields = [this.unpack(a), this.unpack(b)];
    const reals = fields.map((counts) => counts.map(Number));
    const [sizeA, sizeB] = reals.map((counts) => counts.reduce((sum, count) => sum + Math.abs(count), 0));
    // Floats are far quicker where they are exact, and take the same operators.
    const isShort = sizeA * sizeB < 2 ** 53;
    const [first, second] = isShort ? reals : fields as unknown as number[][];
    const product = first.map(() => (isShort ? 0 : 0n) as number);
    first.forEach((count, i) => {
      for (let j = 0; count && j < second.length; j++) {
        product[this.products[i * first.length + j]] += count * second[j];
      }
    });
    return this.pack(product);
  }

  sumOver(numbers: ArrayLike<number>, power: 1 | 2): bigint {
    const { modulus } = this;
    const counts = new Float64Array(this.residues.length);
    for (let i = 0; i < numbers.length; i++) {
      const residue = numbers[i] - modulus * Math.floor(numbers[i] / modulus) | 0;
      const place = this.places[power === 1 ? residue : residue * residue % modulus];
      if (place >= 0) counts[place]++;
    }
    return this.pack(counts);
  }
}

const byModulus = new Map<number, Classes>();

export function classesOf(modulus: number): Classes {
  if (!byModulus.has(modulus)) byModulus.set(modulus, new Classes(modulus));
  return byModulus.get(modulus)!;
}

export function weighingOf(weight: Weight): Weighing {
  return weight === "size" ? BY_SIZE : classesOf(weight);
}
