/**
 * Sieves with the larger medium primes by the paper's procedures g_k, where g_k takes the primes that hit a segment k
 * or k + 1 times. This file sorts the pairs by k, and wat/foundation/sieve/gk_procedures.wat does the sieving.
 */

import { firstAbove, type Span } from "../wasm/machine.ts";
import type { Action, SieveMachine } from "./kernels.ts";
import type { Pairs } from "./pairs.ts";

/** The pairs that share one k. */
interface Run extends Span {
  k: number;
}

/** Sieves with ascending pairs of any stride. Strides longer than the segment go to g_0. */
export class GkProcedures {
  readonly #runsByLength = new Map<number, Run[]>();

  constructor(private readonly machine: SieveMachine, private readonly action: Action, private readonly pairs: Pairs) {}

  sieve(length: number): void {
    const kernel = this.machine.kernels[`strides${this.action}`];
    for (const { begin, end, k } of this.#runs(length)) kernel(begin, end, this.pairs.apart, length, k);
  }

  #runs(length: number): Run[] {
    let runs = this.#runsByLength.get(length);
    if (runs) return runs;
    runs = [];
    this.#runsByLength.set(length, runs);
    const { machine, pairs } = this;
    for (let begin = pairs.begin; begin < pairs.end; begin = runs.at(-1)!.end) {
      const k = Math.floor(length / machine.u32[begin / 4]);
      runs.push({ begin, end: firstAbove(machine, { begin, end: pairs.end }, length / k), k });
    }
    return runs;
  }
}
