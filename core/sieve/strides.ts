/** The larger medium primes: which pairs go to which of the paper's procedures g_k in wat/sieve/strides.wat. */

import { firstAbove, type Span } from "../wasm/machine.ts";
import type { Action, SieveMachine } from "./kernels.ts";
import type { Pairs } from "./pairs.ts";

interface Run extends Span {
  k: number;
}

/** Sieves with ascending pairs of any stride. Those longer than the segment go to g_0. */
export class Strides {
  readonly #runsByLength = new Map<number, Run[]>();

  constructor(private readonly machine: SieveMachine, private readonly action: Action, private readonly pairs: Pairs) {}

  sieve(length: number): void {
    const kernel = this.machine.kernels[`strides${this.action}`];
    for (const { begin, end, k } of this.#runs(length)) kernel(begin, end, this.pairs.apart, length, k);
  }

  #runs(length: number): Run[] {
    let runs = this.#runsByLength.get(length);
    if (runs) return runs;
    this.#runsByLength.set(length, runs = []);
    const { machine, pairs } = this;
    for (let begin = pairs.begin; begin < pairs.end; begin = runs.at(-1)!.end) {
      const k = Math.floor(length / machine.u32[begin / 4]);
      runs.push({ begin, end: firstAbove(machine, { begin, end: pairs.end }, length / k), k });
    }
    return runs;
  }
}
