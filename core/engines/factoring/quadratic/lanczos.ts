/**
 * Finds dependencies among the columns of a large matrix B over GF(2), in the letters of Montgomery's "A block Lanczos
 * algorithm for finding dependencies over GF(2)". It solves AX = AY for A = BᵀB and a random Y. A block is 64 vectors,
 * held as a 64-bit word for each column of B.
 */

import type { Address, Steps } from "../../../foundation/wasm/machine.ts";
import { seeded } from "../seeded.ts";
import { nullVectors } from "./elimination.ts";
import type { QuadraticMachine } from "./kernels.ts";
import type { Dependencies, Matrix } from "./matrix.ts";

const WIDTH = 64;

/** A 64 × 64 matrix, with two u32 for each row. */
type Square = Uint32Array;

/** The mask of all 64 places of a word. */
const ALL = -1n;
const ZERO: Square = new Uint32Array(2 * WIDTH);
const IDENTITY: Square = ZERO.map((_, i) => i % 2 === i >> 6 ? 1 << (i >> 1) : 0);

function plus(a: Square, b: Square): Square {
  return a.map((word, i) => word ^ b[i]);
}

function hasOddWeight(word: number): boolean {
  for (let shift = 16; shift > 0; shift >>= 1) word ^= word >>> shift;
  return (word & 1) === 1;
}

/** The products of blocks and squares that the iteration needs. Its regions last until the machine's next release. */
class Algebra {
  readonly #count: number;
  readonly #squares: Address[];

  constructor(private readonly machine: QuadraticMachine, private readonly matrix: Matrix) {
    this.#count = matrix.columns;
    this.#squares = [0, 1, 2].map(() => machine.allocate(8 * WIDTH));
  }

  block(): Address {
    return this.machine.allocateFilled(8 * this.#count, 0);
  }

  /** out = block · S, where S is diagonal and has ones at the `places`. */
  keepPlaces(out: Address, block: Address, places: bigint): void {
    this.machine.quadratic.maskWords(out, block, this.#count, places);
  }

  applyA(out: Address, block: Address): void {
    this.matrix.apply(block);
    this.matrix.applyTransposed(out);
  }

  /**
   * Chooses as many places as T can be inverted on, preferring those that were left out `before`. Returns them, that
   * inverse, and the diagonal matrix S that selects them.
   */
  invertPart(t: Square, before: bigint): { places: bigint; inverse: Square; s: Square } {
    const { quadratic, u32 } = this.machine;
    const [inverse, s] = this.#squares;
    u32.set(t, inverse / 4);
    u32.set(IDENTITY, s / 4);
    const places = quadratic.invertPart(inverse, before);
    quadratic.maskWords(s, s, WIDTH, places);
    return { places, inverse: this.#squareAt(inverse), s: this.#squareAt(s) };
  }

  /** vᵀw. */
  inner(v: Address, w: Address): Square {
    const [out] = this.#squares;
    this.machine.quadratic.innerProduct(out, v, w, this.#count);
    return this.#squareAt(out);
  }

  addProduct(out: Address, block: Address, square: Square, words: number = this.#count): void {
    this.machine.u32.set(square, this.#squares[0] / 4);
    this.machine.quadratic.addProduct(out, block, words, this.#squares[0]);
  }

  times(...squares: Square[]): Square {
    const [, left, out] = this.#squares;
    const { u32 } = this.machine;
    return squares.reduce((a, b) => {
      u32.set(a, left / 4);
      u32.set(ZERO, out / 4);
      this.addProduct(out, left, b, WIDTH);
      return this.#squareAt(out);
    });
  }

  #squareAt(address: Address): Square {
    return this.machine.u32.slice(address / 4, address / 4 + 2 * WIDTH);
  }
}

/** Runs the Lanczos iteration. It turns the block Y at `x` into X − Y, and returns the last V. */
function* iterate(algebra: Algebra, x: Address, rows: number): Steps<Address> {
  const first = algebra.block();
  const av = algebra.block();
  // V_i, V_(i−1), V_(i−2), and room for the next.
  const vs = [0, 1, 2, 3].map(() => algebra.block());
  algebra.applyA(first, x);
  algebra.applyA(vs[0], x);
  let last = { places: ALL, inverse: ZERO, t: ZERO, mixed: ZERO };
  let olderInverse = ZERO;
  // Each step takes 63.2 dimensions on average, so a run that outlasts this has broken down.
  for (let step = 0; step < rows / 60 + 8; step++) {
    const [v, previous, older, next] = vs;
    algebra.applyA(av, v);
    const t = algebra.inner(v, av);
    const { places, inverse, s } = algebra.invertPart(t, last.places);
    if (places === 0n) break;
    algebra.addProduct(x, v, algebra.times(inverse, algebra.inner(v, first)));
    const mixed = plus(algebra.times(algebra.inner(av, av), s), t);
    const d = plus(IDENTITY, algebra.times(inverse, mixed));
    const e = algebra.times(last.inverse, t, s);
    const f = algebra.times(olderInverse, plus(IDENTITY, algebra.times(last.t, last.inverse)), last.mixed, s);
    algebra.keepPlaces(next, av, places);
    algebra.addProduct(next, v, d);
    algebra.addProduct(next, previous, e);
    algebra.addProduct(next, older, f);
    vs.unshift(vs.pop()!);
    olderInverse = last.inverse;
    last = { places, inverse, t, mixed };
    yield WIDTH / rows;
  }
  return vs[0];
}

/**
 * Dependencies of the matrix. Each is checked against B, whatever the iteration did. If there are none, another `seed`
 * may find some.
 */
export function* solveByLanczos(machine: QuadraticMachine, matrix: Matrix, seed: number): Steps<Dependencies> {
  const { rows, columns } = matrix;
  const algebra = new Algebra(machine, matrix);
  const x = algebra.block();
  const key = BigInt(seed);
  for (let i = 0; i < 2 * columns; i++) machine.u32[x / 4 + i] = seeded(key, i);
  const blocks = [x, yield* iterate(algebra, x, rows)];
  const images = machine.allocate(16 * rows);
  // The dependencies are those sums of the two blocks' 128 vectors that B takes to zero.
  blocks.forEach((block, half) => {
    matrix.apply(block);
    machine.quadratic.spreadWords(images + 8 * half, 16, matrix.image, rows);
  });
  function* dependencies(): Dependencies {
    for (const ones of nullVectors(machine, images, { rows, columns: 2 * WIDTH, pitch: 16 })) {
      const { u32 } = machine;
      const [a, b] = blocks.map((block) => block / 4);
      const mask = new Int32Array(4);
      for (const one of ones) mask[one >> 5] |= 1 << one;
      const sum = [...Array(columns).keys()].filter((i) =>
        hasOddWeight(
          u32[a + 2 * i] & mask[0] ^ u32[a + 2 * i + 1] & mask[1] ^ u32[b + 2 * i] & mask[2] ^
            u32[b + 2 * i + 1] & mask[3],
        )
      );
      if (sum.length > 0) yield sum;
    }
  }
  return dependencies();
}
