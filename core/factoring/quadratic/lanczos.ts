/**
 * Montgomery, "A block Lanczos algorithm for finding dependencies over GF(2)", in that paper's letters. It solves
 * AX = AY for A = BᵀB and a random Y. A block is a word of 64 bits for each column of B, and a square is 64 words.
 */

import { type Address, roundUp, type Span, type Steps } from "../../wasm/machine.ts";
import { seeded } from "../seeded.ts";
import { nullVectors } from "./elimination.ts";
import type { QuadraticMachine } from "./kernels.ts";
import type { Dependencies, Matrix } from "./matrix.ts";

const WIDTH = 64;

/** Two words for each row. */
type Square = Uint32Array;

function diagonalOf(places: number[]): Square {
  const square = new Uint32Array(2 * WIDTH);
  for (const place of places) square[2 * place + (place >> 5)] = 1 << place;
  return square;
}

function plus(a: Square, b: Square): Square {
  return a.map((word, i) => word ^ b[i]);
}

function hasOddWeight(word: number): boolean {
  for (let shift = 16; shift > 0; shift >>= 1) word ^= word >>> shift;
  return (word & 1) === 1;
}

const ALL = Array.from({ length: WIDTH }, (_, place) => place);

/** The most places S on which T can be inverted, with those first that were left out `before`; and that inverse. */
function invertPart(t: Square, before: number[]): { places: number[]; inverse: Square } {
  const order = [...ALL.filter((place) => !before.includes(place)), ...before], places = [];
  const left = t.slice(), right = diagonalOf(ALL);
  const has = (half: Square, row: number, place: number): number => half[2 * row + (place >> 5)] >>> place & 1;
  function pivotIn(half: Square, j: number): number | undefined {
    for (let k = j; k < WIDTH; k++) if (has(half, order[k], order[j])) return order[k];
  }
  function addRow(to: number, from: number, mask: number): void {
    for (let word = 0; word < 2; word++) {
      left[2 * to + word] ^= left[2 * from + word] & mask;
      right[2 * to + word] ^= right[2 * from + word] & mask;
    }
  }
  for (let j = 0; j < WIDTH; j++) {
    const place = order[j], half = pivotIn(left, j) === undefined ? right : left, pivot = pivotIn(half, j) ?? place;
    if (pivot !== place) addRow(place, pivot, -1);
    for (let row = 0; row < WIDTH; row++) addRow(row, place, row === place ? 0 : -has(half, row, place));
    if (half === left) places.push(place);
    else addRow(place, place, -1);
  }
  return { places, inverse: right };
}

/** The products that the iteration needs. Its regions last until the machine's next release. */
class Algebra {
  readonly #count: number;
  readonly #entries: Address;
  readonly #columns: Span;
  readonly #squares: Address[];
  /** Takes B times a block. */
  readonly image: Address;

  constructor(private readonly machine: QuadraticMachine, private readonly matrix: Matrix) {
    this.#count = matrix.columns.length;
    // Columns are padded with one more row, whose word is cleared before it is read.
    const sizes = matrix.columns.map(({ begin, end }) => Math.max(8, roundUp(end - begin, 8)));
    const bytes = sizes.reduce((a, b) => a + b);
    let at = this.#entries = machine.allocate(bytes);
    new Uint16Array(machine.u8.buffer).fill(matrix.rows, at / 2, at / 2 + bytes / 2);
    this.#columns = machine.store(matrix.columns.map(({ begin, end }, place) => {
      machine.u8.copyWithin(at, begin, end);
      return at += sizes[place];
    }));
    this.#squares = [0, 1, 2].map(() => machine.allocate(8 * WIDTH));
    this.image = machine.allocate(8 * (matrix.rows + 1));
  }

  block(): Address {
    return this.machine.allocateFilled(8 * this.#count, 0);
  }

  clear(block: Address, words: number): void {
    this.machine.u8.fill(0, block, block + 8 * words);
  }

  /** out = block · diagonal. */
  keepPlaces(out: Address, block: Address, diagonal: Square): void {
    const [low, high] = [0, 1].map((half) =>
      diagonal.reduce((bits, word, i) => i % 2 === half ? bits | word : bits, 0)
    );
    this.machine.quadratic.maskWords(out, block, this.#count, BigInt(high) << 32n | BigInt(low >>> 0));
  }

  applyB(block: Address): void {
    this.clear(this.image, this.matrix.rows);
    this.machine.quadratic.scatter(this.image, this.#entries, this.#columns.begin, this.#columns.end, block);
    this.clear(this.image + 8 * this.matrix.rows, 1);
  }

  applyA(out: Address, block: Address): void {
    this.applyB(block);
    this.machine.quadratic.gather(out, this.#entries, this.#columns.begin, this.#columns.end, this.image);
  }

  /** vᵀw. */
  inner(v: Address, w: Address): Square {
    const [out] = this.#squares;
    this.machine.quadratic.innerProduct(out, v, w, this.#count);
    return this.machine.u32.slice(out / 4, out / 4 + 2 * WIDTH);
  }

  addProduct(out: Address, block: Address, square: Square, words: number = this.#count): void {
    this.machine.u32.set(square, this.#squares[0] / 4);
    this.machine.quadratic.addProduct(out, block, words, this.#squares[0]);
  }

  times(...squares: Square[]): Square {
    const [, left, out] = this.#squares, { u32 } = this.machine;
    return squares.reduce((a, b) => {
      u32.set(a, left / 4);
      this.clear(out, WIDTH);
      this.addProduct(out, left, b, WIDTH);
      return u32.slice(out / 4, out / 4 + 2 * WIDTH);
    });
  }
}

/** Turns the block Y at `x` into X − Y, and returns the last V. */
function* iterate(algebra: Algebra, x: Address, rows: number): Steps<Address> {
  const identity = diagonalOf(ALL), zero = diagonalOf([]), first = algebra.block(), av = algebra.block();
  // V_i, V_(i−1), V_(i−2), and room for the next.
  const vs = [0, 1, 2, 3].map(() => algebra.block());
  algebra.applyA(first, x);
  algebra.applyA(vs[0], x);
  let last = { places: ALL, inverse: zero, t: zero, mixed: zero }, olderInverse = zero;
  // Each step takes 63.2 dimensions on average, so a run that outlasts this has broken down.
  for (let step = 0; step < rows / 60 + 8; step++) {
    const [v, previous, older, next] = vs;
    algebra.applyA(av, v);
    const t = algebra.inner(v, av), { places, inverse } = invertPart(t, last.places), s = diagonalOf(places);
    if (places.length === 0) break;
    algebra.addProduct(x, v, algebra.times(inverse, algebra.inner(v, first)));
    const mixed = plus(algebra.times(algebra.inner(av, av), s), t);
    const d = plus(identity, algebra.times(inverse, mixed)), e = algebra.times(last.inverse, t, s);
    const f = algebra.times(olderInverse, plus(identity, algebra.times(last.t, last.inverse)), last.mixed, s);
    algebra.keepPlaces(next, av, s);
    for (const [block, square] of [[v, d], [previous, e], [older, f]] as const) {
      if (square.some((word) => word > 0)) algebra.addProduct(next, block, square);
    }
    vs.unshift(vs.pop()!);
    [olderInverse, last] = [last.inverse, { places, inverse, t, mixed }];
    yield WIDTH / rows;
  }
  return vs[0];
}

/** Whatever the iteration did, each is checked against B. There may be none, and another `seed` may then find some. */
export function* solveByLanczos(machine: QuadraticMachine, matrix: Matrix, seed: number): Steps<Dependencies> {
  const { rows, columns } = matrix, algebra = new Algebra(machine, matrix), x = algebra.block(), key = BigInt(seed);
  for (let i = 0; i < 2 * columns.length; i++) machine.u32[x / 4 + i] = seeded(key, i);
  const blocks = [x, yield* iterate(algebra, x, rows)], images = machine.allocate(16 * rows);
  // The dependencies are those sums of the two blocks' 128 vectors that B takes to zero.
  blocks.forEach((block, half) => {
    algebra.applyB(block);
    const { u32 } = machine;
    for (let i = 0; i < 2 * rows; i++) u32[images / 4 + 4 * (i >> 1) + 2 * half + i % 2] = u32[algebra.image / 4 + i];
  });
  function* dependencies(): Dependencies {
    for (const ones of nullVectors(machine, images, { rows, columns: 2 * WIDTH, pitch: 16 })) {
      const { u32 } = machine, [a, b] = blocks.map((block) => block / 4), mask = new Int32Array(4);
      for (const one of ones) mask[one >> 5] |= 1 << one;
      const sum = columns.filter((_, i) =>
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
