/**
 * The filtered matrix B over GF(2), as something to multiply by. Its entries would be dense, so they are never formed.
 * A product goes through the original sparse columns, and each pivot column takes the value that clears its row.
 * Vectors come 64 at a time, in a block that has a 64-bit word for each column.
 */

import type { Address } from "../../../foundation/wasm/machine.ts";
import type { QuadraticMachine } from "./kernels.ts";

/** Sets of the core's columns whose sum is zero, made as they are asked for. */
export type Dependencies = Iterable<number[]>;

/** The matrix lasts until its machine's next release. */
export class Matrix {
  readonly columns: number;
  /** The result of `apply`: a word for each row of the core, then for each pivot's row, and one for the padding. */
  readonly image: Address;

  /** The core's columns are packed first, and then the pivots. `places` has each one's index before the filter. */
  constructor(
    private readonly machine: QuadraticMachine,
    private readonly bounds: Address,
    private readonly places: Uint32Array,
    readonly rows: number,
    private readonly pivots: number,
  ) {
    this.columns = places.length - pivots;
    this.image = machine.allocate(8 * (rows + pivots + 1));
  }

  /** image = B · block. The block may hold words for only `count` columns, from the `first` on. */
  apply(block: Address, first: number = 0, count: number = this.columns): void {
    const { machine: { quadratic, u8 }, image, bounds, rows, pivots } = this;
    u8.fill(0, image, image + 8 * (rows + pivots));
    quadratic.scatter(image, bounds + 4 * first, count, block);
    quadratic.scatter(image, bounds + 4 * this.columns, pivots, image + 8 * rows);
  }

  /** block = Bᵀ · image. */
  applyTransposed(block: Address): void {
    const { machine: { quadratic, f64 }, image, bounds, rows, pivots } = this;
    f64[image / 8 + rows + pivots] = 0;
    quadratic.gather(image + 8 * rows, bounds + 4 * this.columns, pivots, image);
    quadratic.gather(block, bounds, this.columns, image);
  }

  /** Adds to a dependency of the core the pivots that it needs. Returns the columns' indexes before the filter. */
  expand(dependency: number[]): number[] {
    const { machine, places, columns } = this;
    const mark = machine.mark();
    const block = machine.allocateFilled(8 * columns, 0);
    const { u32 } = machine;
    const words = this.image / 4 + 2 * this.rows;
    const whole = dependency.map((column) => places[column]);
    for (const column of dependency) u32[block / 4 + 2 * column] = 1;
    this.apply(block);
    for (let pivot = 0; pivot < this.pivots; pivot++) if (u32[words + 2 * pivot]) whole.push(places[columns + pivot]);
    machine.release(mark);
    return whole;
  }
}
