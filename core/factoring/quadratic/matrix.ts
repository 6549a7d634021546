/**
 * The core B of the matrix over GF(2). Its entries are never formed, because they are dense: a product goes through the
 * sparse columns, and each pivot takes the value that clears its row. A block has a word of 64 bits for each column.
 */

import type { Address } from "../../wasm/machine.ts";
import type { QuadraticMachine } from "./kernels.ts";

/** Sets of the core's columns whose sum is zero, made as they are asked for. */
export type Dependencies = Iterable<number[]>;

/** It lasts until the machine's next release. */
export class Matrix {
  readonly columns: number;
  /** A word for each of the core's rows, then for each pivot's, and one for the padding. */
  readonly image: Address;

  /** The core's columns are packed first, and then the pivots. `places` has where each stood before the filter. */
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

  /** image = B · block. The block may be for only `count` columns, from the `first` on. */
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

  /** A dependency of the core with the pivots that it needs, by their places before the filter. */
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
