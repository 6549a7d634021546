import { deepEqual, equal, throws } from "node:assert/strict";
import { sieveBits, sieveWeights } from "../../core/mod.ts";
import { property } from "../support/random.ts";

function joined(segments, bytes, perByte) {
  const array = new Uint8Array(bytes);
  let at = 0;
  for (const { start, data } of segments) {
    equal(start, perByte * at);
    array.set(data, at);
    at += data.length;
  }
  equal(at, bytes);
  return array;
}

property("both actions agree with a plain strided loop, for any strides", 120, (random) => {
  const logSegment = random.pick(undefined, random.int(4, 9), random.int(4, 24)), most = random.pick(6, 14, 30);
  const pairs = [];
  for (let left = random.int(0, 400); left > 0; left--) {
    const p = random.pick(
      pairs.at(-1)?.[0] ?? 2 ** 31 - 1,
      2 ** random.int(4, most),
      1 + Number(random.sized(4, most)),
    );
    pairs.push([p, random.pick(p - 1, random.int(0, Math.min(p - 1, 50000))), random.pick(1, 3, random.int(0, 255))]);
  }
  return { pairs, length: Number(random.sized(0, 16)), logSegment };
}, ({ pairs, length, logSegment }) => {
  const bits = new Uint8Array(Math.ceil(length / 8)), sums = new Uint8ClampedArray(length);
  for (const [p, q, weight] of pairs) {
    for (let i = q; i < length; i += p) {
      bits[i >> 3] |= 1 << i % 8;
      sums[i] += weight;
    }
  }
  deepEqual(joined(sieveBits(pairs.map(([p, q]) => [p, q]), length, { logSegment }), bits.length, 8), bits);
  deepEqual(joined(sieveWeights(pairs, length, { logSegment }), length, 1), new Uint8Array(sums));
});

Deno.test("weights reach circles of the longest segments, and an array may be longer than 2^32", () => {
  const p = 5 * 2 ** 24 - 1, last = sieveWeights([[p, p - 1, 255]], 2 * p, { logSegment: 24 }).drop(9).next().value;
  deepEqual([last.start + last.data.indexOf(255), last.data.lastIndexOf(255)], [2 * p - 1, last.data.length - 1]);
  const hits = sieveBits([[2 ** 31 - 1, 5]], 2 ** 32 + 8, { logSegment: 24 }).drop(256).toArray();
  deepEqual(hits, [{ start: 2 ** 32, data: Uint8Array.of(1 << 3) }]);
});

Deno.test("bad pairs are refused before the first segment", () => {
  for (const pair of [[0, 0], [5, 5], [5, -1], [2 ** 31, 0], [2.5, 1]]) throws(() => sieveBits([pair], 10), RangeError);
  for (const pairs of [[[5]], [[5, 1, 1]], [["5", 1]], [null], 7]) throws(() => sieveBits(pairs, 10), TypeError);
  throws(() => sieveWeights([[5, 1, 256]], 10), RangeError);
  throws(() => sieveWeights([], 10, { logSegment: 25 }), RangeError);
});
