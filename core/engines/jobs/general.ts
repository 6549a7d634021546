/** The general sieve that opens the paper: given any pairs (p, q), act on every index q + m·p of an array. */

import { circlesOf } from "../../foundation/sieve/circles.ts";
import { GkProcedures } from "../../foundation/sieve/gk_procedures.ts";
import { type Action, SieveMachine } from "../../foundation/sieve/kernels.ts";
import { SEGMENT } from "../../foundation/sieve/layout.ts";
import { allocatePairs, type Pairs } from "../../foundation/sieve/pairs.ts";
import { LOG_GENERAL_BYTES, MAX_CIRCLE_ORDER, MIN_CIRCLE_ORDER } from "../../foundation/sieve/tuning.ts";
import { cutAbove } from "../../foundation/wasm/machine.ts";

/** The pairs, as three arrays of one length. */
export interface PairList {
  strides: Uint32Array;
  offsets: Uint32Array;
  weights: Uint8Array;
}

/** The kernels compare offsets as signed i32. */
export const MAX_STRIDE: number = 2 ** 31 - 1;
/** A circle's pair keeps a weight beside 24 bits of its stride. */
export const MAX_GENERAL_LOG_SEGMENT = 24;

/** For each action, the logarithm of the number of elements in a byte. */
const LOG_PER_BYTE = [3, 0];

/** Stores the pairs by ascending stride, and cuts them above each of the `limits`. */
function storePairs(machine: SieveMachine, { strides, offsets, weights }: PairList, limits: number[]): Pairs[] {
  const pairs = allocatePairs(machine, strides.length);
  const apart = pairs.apart / 4;
  // A native sort of (stride, index) words is many times quicker than one with a comparison function.
  const words = new BigUint64Array(strides.length);
  const halves = new Uint32Array(words.buffer);
  strides.forEach((stride, index) => {
    halves[2 * index] = index;
    halves[2 * index + 1] = stride;
  });
  words.sort();
  for (let i = 0, at = pairs.begin / 4; i < strides.length; i++, at++) {
    const index = halves[2 * i];
    machine.u32[at] = strides[index];
    machine.u32[at + apart] = offsets[index];
    machine.u32[at + 2 * apart] = weights[index];
  }
  return cutAbove(machine, pairs, [0, ...limits]);
}

/** Yields each segment's first index and a copy of its bytes. Bits past `length` in the last byte are clear. */
export function* sieveArray(
  action: Action,
  list: PairList,
  length: number,
  l: number = LOG_GENERAL_BYTES + LOG_PER_BYTE[action],
): Generator<{ start: number; data: Uint8Array }, void, void> {
  const size = 2 ** l;
  const perByte = 2 ** LOG_PER_BYTE[action];
  const machine = new SieveMachine(l + 3 - LOG_PER_BYTE[action]);
  const mark = machine.mark();
  const [medium, large, huge] = storePairs(machine, list, [MIN_CIRCLE_ORDER * size, MAX_CIRCLE_ORDER * size]);
  const strides = [medium, huge].map((pairs) => new GkProcedures(machine, action, pairs));
  const circles = circlesOf(machine, action, large, l, length);
  for (let start = 0; start < length; start += size) {
    const elements = Math.min(size, length - start);
    const bytes = Math.ceil(elements / perByte);
    machine.u8.fill(0, SEGMENT, SEGMENT + bytes);
    for (const group of strides) group.sieve(elements);
    circles.turn();
    const data = machine.u8.slice(SEGMENT, SEGMENT + bytes);
    if (elements % perByte > 0) data[bytes - 1] &= (1 << elements % perByte) - 1;
    yield { start, data };
  }
  machine.release(mark);
}
