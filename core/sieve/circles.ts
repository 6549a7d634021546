/** Large primes: the layout of the paper's three arrays (pairs, buckets, circles) for wat/sieve/circles.wat. */

import { firstAbove, type Span } from "../wasm/machine.ts";
import type { Action, SieveMachine } from "./kernels.ts";
import { CIRCLE_BEGIN, CIRCLE_BUCKETS, CIRCLE_END, CIRCLE_ORDER, CIRCLE_SIZE, PAIR_SIZE } from "./layout.ts";
import type { Pairs } from "./pairs.ts";

export class Circles {
  /** The array of circles. An order that has no pair has no circle. */
  readonly records: Span;

  /** `pairs` ascend from a stride of at least 2^l. They are only read, by `fill`. */
  constructor(
    private readonly machine: SieveMachine,
    private readonly action: Action,
    private readonly pairs: Pairs,
    private readonly l: number,
  ) {
    const circles: { order: number; count: number }[] = [];
    for (let begin = pairs.begin; begin < pairs.end; begin += 4 * circles.at(-1)!.count) {
      const order = machine.u32[begin / 4] >>> l;
      const end = firstAbove(machine, { begin, end: pairs.end }, (order + 1) * 2 ** l - 1);
      circles.push({ order, count: (end - begin) / 4 });
    }
    // The last step in a bucket loads a slot beside it, which may be beside the whole array.
    let pair = machine.allocate(PAIR_SIZE * ((pairs.end - pairs.begin) / 4 + 2)) + PAIR_SIZE;
    let bucket = machine.allocate(4 * circles.reduce((sum, { order }) => sum + order + 1, 0));
    const begin = machine.allocate(CIRCLE_SIZE * circles.length);
    this.records = { begin, end: begin + CIRCLE_SIZE * circles.length };
    circles.forEach(({ order, count }, index) => {
      const record = begin + CIRCLE_SIZE * index;
      machine.u32[(record + CIRCLE_ORDER) / 4] = order;
      machine.u32[(record + CIRCLE_BUCKETS) / 4] = bucket;
      machine.u32[(record + CIRCLE_BEGIN) / 4] = pair;
      machine.u32[(record + CIRCLE_END) / 4] = pair += PAIR_SIZE * count;
      bucket += 4 * (order + 1);
    });
  }

  /** Sorts the pairs into buckets by their present offsets: state 0. */
  fill(): void {
    const { begin, end } = this.records;
    if (begin === end) return;
    this.machine.kernels[`fillCircles${this.action}`](begin, end, this.pairs.begin, this.pairs.apart, this.l);
  }

  /** Sieves a whole segment of 2^l elements, and moves to the next state. */
  turn(): void {
    const { begin, end } = this.records;
    if (begin < end) this.machine.kernels[`turnCircles${this.action}`](begin, end, 2 ** this.l);
  }
}
