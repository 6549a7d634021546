/**
 * Lays out a field of wat/engines/search/strikes.wat: the candidates of a region, with a mark on each that has been
 * struck.
 */

import type { SieveMachine } from "../../foundation/sieve/kernels.ts";
import { type Address, roundUp } from "../../foundation/wasm/machine.ts";
import { clearBitsOf } from "./deep_sieve.ts";
import type { FormKernels } from "./kernels.ts";
import { QUEUE_BYTES, SCREEN } from "./layout.ts";
import { CACHED_BITS, FILTER_BITS } from "./tuning.ts";

export class Field {
  readonly #marks: Address;
  readonly #markCount: number;
  readonly #layout: Parameters<FormKernels["useField"]>;
  /** The indexes of a sparse field. */
  readonly #listed?: Float64Array;
  /** Where the kernels note the candidates that fall, or 0. */
  readonly #falls: Address = 0;

  /**
   * A field of the indexes below `width`, or only of those that are `known` to have survived so far. Only the latter
   * `notesFalls`. Its regions stay until the caller releases them.
   */
  constructor(
    private readonly machine: SieveMachine,
    kernels: FormKernels,
    width: number,
    known?: Float64Array,
    notesFalls: boolean = false,
  ) {
    const isSparse = known !== undefined &&
      (notesFalls || width > Math.max(CACHED_BITS, 4 * FILTER_BITS * known.length));
    this.#markCount = isSparse ? known.length : width;
    const bytes = roundUp(this.#markCount + 1, 64) / 8;
    const marks = machine.allocateFilled(bytes, known && !isSparse ? 255 : 0);
    this.#marks = marks;
    if (!isSparse) {
      const { u8 } = machine;
      for (const j of known ?? []) u8[marks + (j >>> 3)] &= ~(1 << (j & 7));
      this.#layout = [BigInt(width), marks, bytes, 0, 0, 0, 0, 0n, 0, 0];
      return;
    }
    const filterBits = 2 ** Math.min(30, Math.ceil(Math.log2(FILTER_BITS * (known.length + 1))));
    const shift = Math.ceil(Math.log2(width / (known.length + 1))) + 1;
    const list = machine.allocate(8 * (known.length + 1));
    const filter = machine.allocateFilled(filterBits / 8 + 8, 0);
    const directory = machine.allocateFilled(4 * Math.ceil(width / 2 ** shift), 0);
    if (notesFalls) this.#falls = machine.allocate(4 * (known.length + 1));
    this.#listed = known;
    machine.f64.set(known, list / 8);
    machine.f64[list / 8 + known.length] = Infinity;
    this.#layout = [
      BigInt(width),
      marks,
      bytes,
      list,
      filter,
      filterBits - 1,
      directory,
      BigInt(shift),
      machine.allocateFilled(QUEUE_BYTES + SCREEN, 0),
      this.#falls,
    ];
    this.aim(kernels);
    kernels.indexList(list + 8 * known.length);
  }

  /** Makes this the field that the kernels strike. */
  aim(kernels: FormKernels): void {
    kernels.useField(...this.#layout);
  }

  /** The places among the known indexes of those that have fallen since the field was last aimed at. */
  newFalls(kernels: FormKernels): Uint32Array {
    kernels.emptyQueue();
    return this.machine.u32.subarray(this.#falls / 4, kernels.fallsEnd() / 4);
  }

  count(): number {
    return this.machine.kernels.countClear(this.#marks, this.#markCount);
  }

  /** The indexes that have not been struck, ascending. */
  survivors(): Float64Array {
    const clear = clearBitsOf(this.machine, this.#marks, this.#markCount);
    const listed = this.#listed;
    for (let i = 0; listed && i < clear.length; i++) clear[i] = listed[clear[i]];
    return clear;
  }
}
