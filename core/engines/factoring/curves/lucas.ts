/**
 * The groups of Pollard's p − 1 and Williams's p + 1 method. An element α is held as V = α + 1 / α, and its multiples
 * are the Lucas sequence of V. Modulo a prime p its order divides p − 1 if V² − 4 is a square there, and p + 1 if not.
 */

import { inverseModulo } from "../../../foundation/arithmetic/euclid.ts";
import { SCRATCH } from "../../../foundation/arithmetic/long/layout.ts";
import { throughBits } from "../../../foundation/arithmetic/long/paired_chains.ts";
import type { PairedRing } from "../../../foundation/arithmetic/long/paired_ring.ts";
import { type Address, asShare, type Steps } from "../../../foundation/wasm/machine.ts";
import { cloneRegisters, type Group, type Walk } from "./group.ts";
import { curveKernels } from "./kernels.ts";
import { Multiplier } from "./multiplier.ts";

export class LucasGroups implements Group {
  readonly #two: Address;
  readonly #witness: Address;

  constructor(readonly ring: PairedRing) {
    [this.#two, this.#witness] = ring.allocate(2);
    ring.setSmall(this.#two, 2);
  }

  /**
   * A new element for which V² − 4 is a square times each lane's discriminant D. It is V = 2(x² + D) / (x² − D). D = 1
   * gives p − 1 for every p, and any other gives p + 1 for half of them.
   */
  start(discriminants: number[], x: bigint): Address {
    const [element] = this.ring.allocate(1);
    const [own, other] = discriminants.map(BigInt).map((d) => 2n * (x * x + d) * inverseModulo(x * x - d, this.ring.n));
    this.ring.set(element, own, other);
    return element;
  }

  clone(element: Address): Address {
    return cloneRegisters(this.ring, element, 1);
  }

  witness(element: Address): Address {
    this.ring.kernels.subtract(this.#witness, element, this.#two);
    return this.#witness;
  }

  *multiply(element: Address, { value, bits }: Multiplier): Steps {
    const { ring, ring: { machine } } = this;
    const { climbLadder } = curveKernels(ring);
    const mark = machine.mark();
    const [v, next] = [this.#two, element].map((register) => this.clone(register));
    const words = Math.ceil(bits / 64);
    const binary = machine.allocate(8 * words);
    machine.writeBits(binary, value, words);
    const climb = (bit: number, last: number): void => climbLadder(v, next, element, this.#two, binary, bit, last);
    yield* asShare(0, throughBits(ring, climb, bits, 0));
    machine.products.scale(element, v, 1, 1);
    machine.release(mark);
  }

  /** Every multiple on the way is visited, by V_(k + step) = V_k·V_step − V_(k − step). */
  *walk(element: Address, first: number, step: number): Steps<Walk> {
    const { ring, ring: { kernels, machine, productsPerStep } } = this;
    const values: Address[] = [];
    for (const multiple of [Math.abs(first - step), first, step]) {
      values.push(this.clone(multiple > 0 ? element : this.#two));
      if (multiple > 1) yield* this.multiply(values.at(-1)!, new Multiplier(BigInt(multiple)));
    }
    let [before, current, stride] = values;
    let reached = first;
    return function* (multiples, to) {
      for (const [i, multiple] of multiples.entries()) {
        for (; reached < multiple; reached += step) {
          kernels.multiply(SCRATCH, current, stride);
          kernels.subtract(SCRATCH, SCRATCH, before);
          machine.products.scale(before, SCRATCH, 1, 1);
          [before, current] = [current, before];
        }
        ring.copy(to[i], current);
        if (i % productsPerStep === 0) yield 0;
      }
      return 1n;
    };
  }
}
