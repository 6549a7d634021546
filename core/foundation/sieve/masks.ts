/**
 * Sieves with the smallest primes by masks. A mask is the repeating bit pattern of a few primes' multiples. This file
 * builds the masks and tracks each plane's phase in them, and wat/foundation/sieve/masks.wat ORs them together.
 */

import { product } from "../arithmetic/integers.ts";
import { type Address, roundUp } from "../wasm/machine.ts";
import type { Block } from "./block.ts";
import type { SieveMachine } from "./kernels.ts";
import { MASK_BEGIN, MASK_CHUNK, MASK_END, MASK_PERIOD, MASK_SIZE } from "./layout.ts";
import { allocatePairs, type Pairs } from "./pairs.ts";
import { offsetsModulo } from "./selection.ts";
import { MERGED_MASK_BYTES } from "./tuning.ts";

/**
 * Groups the primes into few masks whose periods stay within `limit`. The largest prime that is left takes the smallest
 * that still fit.
 */
function merge(primes: readonly number[], limit: number): number[][] {
  const left = [...primes];
  const groups: number[][] = [];
  while (left.length > 0) {
    const group = [left.pop()!];
    while (left.length > 0 && product(group) * left[0] <= limit) group.push(left.shift()!);
    groups.push(group);
  }
  return groups;
}

export class Masks {
  readonly #machine: SieveMachine;
  readonly #records: Address;
  readonly #count: number;
  /** A mask's phase moves from plane to plane as a prime's offset does, so it is kept as a pair. */
  readonly #phases: Pairs;

  constructor(machine: SieveMachine, block: Block, primes: readonly number[]) {
    const groups = merge(primes, Math.min(MERGED_MASK_BYTES, block.columns / 8));
    this.#machine = machine;
    this.#count = groups.length;
    this.#records = machine.allocate(MASK_SIZE * groups.length);
    this.#phases = allocatePairs(machine, groups.length);
    groups.forEach((group, index) => this.#build(block, group, index));
  }

  /** Builds one mask. Its bit b is set when a prime of the group divides a member of the pattern at modulus·wheel·b. */
  #build(block: Block, group: number[], index: number): void {
    const machine = this.#machine;
    const { kernels } = machine;
    const { modulus } = block.selection;
    const stride = modulus * BigInt(block.wheel);
    const size = product(group);
    const period = roundUp(MASK_CHUNK, size);
    const table = machine.allocateFilled(period + MASK_CHUNK, 0);
    for (const p of group) {
      const negated = p - kernels.inverse(Number(stride % BigInt(p)), p);
      for (const d of offsetsModulo(block.selection, p)) {
        kernels.setEvery(table, 8 * (period + MASK_CHUNK), d * negated % p, p);
      }
    }
    const record = this.#records + MASK_SIZE * index;
    machine.u32[(record + MASK_BEGIN) / 4] = table;
    machine.u32[(record + MASK_END) / 4] = table + period;
    machine.u32[(record + MASK_PERIOD) / 4] = period;

    // A plane that starts at n reads from the byte t with 8·stride·t ≡ n.
    const reduce = (n: bigint): number => Number(n % BigInt(size));
    const perNumber = kernels.inverse(reduce(8n * stride), size);
    const pair = this.#phases.begin / 4 + index;
    const apart = this.#phases.apart / 4;
    machine.u32[pair] = size;
    machine.u32[pair + 2 * apart] = reduce(block.origin) * perNumber % size;
    machine.u32[pair + 3 * apart] = reduce(modulus) * perNumber % size;
  }

  /** Sets each mask's phase for the plane of this residue. */
  startPlane(residue: number): void {
    const { begin, end, apart } = this.#phases;
    this.#machine.kernels.placePairs(begin, end, apart, residue);
  }

  /** Overwrites the segment, which starts at `column` of the plane, with the OR of all the masks. */
  apply(column: number, bytes: number): void {
    const end = this.#records + MASK_SIZE * this.#count;
    this.#machine.kernels.applyMasks(this.#records, end, this.#phases.begin + this.#phases.apart, column / 8, bytes);
  }
}
