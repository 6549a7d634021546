/**
 * Decides by primality tests what sieving alone leaves open: the survivors of a partial base, and the numbers that lie
 * among the base primes themselves.
 */

import { ARITHMETIC_MODULE } from "../arithmetic/primality.ts";
import type { Address, Span, Steps } from "../wasm/machine.ts";
import { type Block, numberAt } from "./block.ts";
import type { SieveMachine } from "./kernels.ts";
import { TESTED_AT_ONCE } from "./tuning.ts";

export class Survivors {
  /** Whether the block has any number of either kind. */
  readonly needed: boolean;
  readonly #members: Span;
  readonly #stride: bigint;

  /** Allocates a region, which stays until the caller releases it. */
  constructor(private readonly machine: SieveMachine, private readonly block: Block) {
    this.needed = block.plan.tested || block.origin <= block.plan.depth;
    this.#members = machine.store(block.selection.pattern);
    this.#stride = block.selection.modulus * BigInt(block.wheel);
  }

  /**
   * Corrects the `bits` at the address `at`, which are those of a `plane` from `column` on. The yielded fractions add
   * up to `share`.
   */
  *decide(at: Address, plane: number, column: number, bits: number, share: number): Steps {
    const { machine, block: { plan } } = this;
    const n = numberAt(this.block, plane, column);
    const stride = this.#stride;
    // The paper assumes that the interval lies above its base. Where it does not, the base primes have sieved out
    // themselves and nothing has sieved out 1, so the few numbers up to the depth are decided again.
    const low = n > plan.depth ? 0 : Math.min(bits, Number((BigInt(plan.depth) - n) / stride) + 1);
    if (low > 0) {
      machine.u8.fill(0, at, at + (low >>> 3));
      machine.u8[at + (low >>> 3)] &= 0xff << low % 8;
    }
    const { testSurvivors } = machine.load(ARITHMETIC_MODULE);
    const { begin, end } = this.#members;
    for (let bit = 0, last = plan.tested ? bits : low; bit < last;) {
      const from = bit;
      bit = testSurvivors(at, from, last, n, n >> 64n, stride, stride >> 64n, begin, end, TESTED_AT_ONCE);
      yield share * (bit - from) / last;
    }
  }
}
