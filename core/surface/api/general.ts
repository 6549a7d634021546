/** The library's calls for the paper's general sieve. */

import { MAX_GENERAL_LOG_SEGMENT, MAX_STRIDE, type PairList, sieveArray } from "../../engines/jobs/general.ts";
import type { Action } from "../../foundation/sieve/kernels.ts";
import { checkSmall, MIN_LOG_SEGMENT } from "../queries/validate.ts";
import { checkOptions } from "./known_options.ts";
import type { Integer } from "./options.ts";
import { reopening } from "./reopening.ts";

/**
 * One segment of a sieved array.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { type Segment, sieveWeights } from "@circlesieve/circlesieve";
 *
 * const [{ start, data }]: Segment[] = [...sieveWeights([[2, 1, 5]], 4)];
 * deepEqual([start, [...data]], [0, [0, 5, 0, 5]]);
 * ```
 */
export interface Segment {
  /** The index of its first element. */
  start: number;
  /** Its elements, which the caller may keep. */
  data: Uint8Array;
}

/**
 * How an array is cut into segments.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { type SegmentOptions, sieveBits } from "@circlesieve/circlesieve";
 *
 * const options: SegmentOptions = { logSegment: 4 };
 * deepEqual([...sieveBits([[3, 0]], 40, options)].map(({ start }) => start), [0, 16, 32]);
 * ```
 */
export interface SegmentOptions {
  /** Segments have 2 to this power of elements, from 4 to 24. The default suits the cache, and may change. */
  logSegment?: Integer;
}

function checkPairs(pairs: Iterable<readonly Integer[]>, fields: number): PairList {
  const rows = [...pairs];
  const { length } = rows;
  const list = { strides: new Uint32Array(length), offsets: new Uint32Array(length), weights: new Uint8Array(length) };
  rows.forEach((row, index) => {
    if (row?.length !== fields) throw new TypeError(`pair ${index} must be an array of ${fields} integers`);
    list.strides[index] = checkSmall("a pair's stride", row[0], 1, MAX_STRIDE);
    list.offsets[index] = checkSmall("a pair's offset", row[1], 0, list.strides[index] - 1);
    if (fields > 2) list.weights[index] = checkSmall("a pair's weight", row[2], 0, 255);
  });
  return list;
}

function sieve(
  action: Action,
  pairs: Iterable<readonly Integer[]>,
  length: Integer,
  options: SegmentOptions,
): Generator<Segment, void, undefined> {
  const { logSegment: l } = checkOptions(options, action === 0 ? "sieveBits" : "sieveWeights");
  const list = checkPairs(pairs, 2 + action);
  const elements = checkSmall("length", length, 0, Number.MAX_SAFE_INTEGER);
  const logSegment = l === undefined
    ? undefined
    : checkSmall("logSegment", l, MIN_LOG_SEGMENT, MAX_GENERAL_LOG_SEGMENT);
  return reopening<number, Segment>(0, function* (from) {
    // From `from` on, the array is one whose pairs have other offsets.
    const { strides, offsets } = list;
    const moved = from === 0 ? offsets : offsets.map((q, i) => (q + strides[i] - from % strides[i]) % strides[i]);
    for (const { start, data } of sieveArray(action, { ...list, offsets: moved }, elements - from, logSegment)) {
      yield [{ start: from + start, data }, Math.min(elements, from + start + data.length * (action === 0 ? 8 : 1))];
    }
  });
}

/**
 * Sieves an array of `length` bits, least significant first: each pair `[p, q]` sets the bits q, q + p, q + 2p, ….
 * Strides may be composite, even or repeated, with 0 ≤ q < p < 2^31.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { sieveBits } from "@circlesieve/circlesieve";
 *
 * const [{ data }] = sieveBits([[4, 0], [6, 1]], 8);
 * equal(data[0], 0b10010011);
 * ```
 */
export function sieveBits(
  pairs: Iterable<readonly Integer[]>,
  length: Integer,
  options: SegmentOptions = {},
): Generator<Segment, void, undefined> {
  return sieve(0, pairs, length, options);
}

/**
 * Sieves an array of `length` bytes: each `[p, q, weight]` adds its weight, from 0 to 255, to the bytes q, q + p,
 * q + 2p, …. A sum stops at 255. Strides may be composite, even or repeated, with 0 ≤ q < p < 2^31.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { sieveWeights } from "@circlesieve/circlesieve";
 *
 * const [{ data }] = sieveWeights([[2, 0, 1], [3, 0, 10]], 7);
 * deepEqual([...data], [11, 0, 1, 10, 1, 0, 11]);
 * ```
 */
export function sieveWeights(
  pairs: Iterable<readonly Integer[]>,
  length: Integer,
  options: SegmentOptions = {},
): Generator<Segment, void, undefined> {
  return sieve(1, pairs, length, options);
}
