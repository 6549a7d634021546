/**
 * Lays out the paper's three arrays for large primes: pairs, buckets and circles. The circle of order k holds the
 * primes between k·2^l and (k + 1)·2^l, in a bucket for each of the next k + 1 segments.
 * wat/foundation/sieve/circles.wat sieves with them.
 */

import { type Address, firstAbove, type Span } from "../wasm/machine.ts";
import type { Action, SieveMachine } from "./kernels.ts";
import {
  CIRCLE_BEGIN,
  CIRCLE_BROKEN,
  CIRCLE_BUCKETS,
  CIRCLE_CURRENT,
  CIRCLE_END,
  CIRCLE_ORDER,
  CIRCLE_SIZE,
  PAIR_SIZE,
  PAIR_WEIGHT_SHIFT,
} from "./layout.ts";
import type { Pairs } from "./pairs.ts";

/** A kernel that sieves one segment with the circles in [circle, end). Each effect of a hit has its own kernel. */
export type TurnKernel = (circle: Address, end: Address, length: number, left: number) => void;

export class Circles {
  /** The array of circles. An order that has no pairs has no circle. */
  readonly records: Span;
  /** How many segments are still to be sieved. */
  #segments: number;

  /**
   * Makes room for `count` circles, which will sieve `length` elements. They last until the machine's next release.
   */
  constructor(
    private readonly machine: SieveMachine,
    private readonly kernel: TurnKernel,
    private readonly l: number,
    count: number,
    length: number,
  ) {
    this.#segments = Math.ceil(length / 2 ** l);
    const begin = machine.allocate(CIRCLE_SIZE * count);
    this.records = { begin, end: begin };
  }

  /**
   * Adds a circle in state 0, with copies of the `pairs`, which are overwritten. Their offsets count from the first
   * segment. They lie below their strides, and in the segments that will be sieved.
   */
  add(order: number, pairs: Span): void {
    if (pairs.begin === pairs.end) return;
    const { machine } = this;
    const record = this.records.end;
    const bytes = pairs.end - pairs.begin;
    const begin = machine.allocate(bytes + 4 * (order + 1));
    const end = begin + bytes;
    machine.u32[(record + CIRCLE_ORDER) / 4] = order;
    machine.u32[(record + CIRCLE_BEGIN) / 4] = begin;
    machine.u32[(record + CIRCLE_END) / 4] = end;
    machine.u32[(record + CIRCLE_BUCKETS) / 4] = end;
    machine.u32[(record + CIRCLE_CURRENT) / 4] = 0;
    machine.u32[(record + CIRCLE_BROKEN) / 4] = order;
    machine.u32.fill(end, end / 4, end / 4 + order + 1);
    machine.kernels.fillBuckets(end, Math.min(order + 1, this.#segments), begin, pairs.begin, begin, bytes, this.l);
    this.records.end += CIRCLE_SIZE;
  }

  /** Sieves a whole segment of 2^l elements, and moves every circle to its next state. */
  turn(): void {
    const { begin, end } = this.records;
    this.#segments--;
    if (begin < end) this.kernel(begin, end, 2 ** this.l, Math.min(this.#segments, 2 ** 31));
  }
}

/** Builds the circles for ascending pairs whose strides are at least 2^l, to sieve `length` elements. */
export function circlesOf(machine: SieveMachine, action: Action, pairs: Pairs, l: number, length: number): Circles {
  const runs: (Span & { order: number })[] = [];
  const apart = pairs.apart / 4;
  for (let begin = pairs.begin; begin < pairs.end; begin = runs.at(-1)!.end) {
    const order = machine.u32[begin / 4] >>> l;
    runs.push({ order, begin, end: firstAbove(machine, { begin, end: pairs.end }, (order + 1) * 2 ** l - 1) });
  }
  const staged = machine.allocate(
    PAIR_SIZE / 4 * runs.reduce((most, { begin, end }) => Math.max(most, end - begin), 0),
  );
  const circles = new Circles(machine, machine.kernels[`turnCircles${action}`], l, runs.length, length);
  for (const { order, begin, end } of runs) {
    const { u32 } = machine;
    let out = staged / 4;
    for (let at = begin / 4; at < end / 4; at++) {
      if (u32[at + apart] >= length) continue;
      u32[out++] = u32[at + apart];
      u32[out++] = u32[at] & (1 << l) - 1 | action * u32[at + 2 * apart] << PAIR_WEIGHT_SHIFT;
    }
    circles.add(order, { begin: staged, end: 4 * out });
  }
  return circles;
}
