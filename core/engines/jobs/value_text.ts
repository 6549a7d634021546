/**
 * Batches of values of a variable, and their lines. No bigint or string is made for each: that would swell the heap.
 */

/** Ascending values: as they are, or as first + step·j for each of the indexes j. */
export type Values = bigint[] | { first: bigint; step: bigint; indexes: Float64Array };

export function sizeOf(values: Values): number {
  return (Array.isArray(values) ? values : values.indexes).length;
}

export function asBigInts(values: Values): bigint[] {
  return Array.isArray(values) ? values : Array.from(values.indexes, (j) => values.first + values.step * BigInt(j));
}

/** The first and the last of some values. */
export function endsOf(values: Values): { start: bigint; stop: bigint } {
  const ends = Array.isArray(values)
    ? values
    : asBigInts({ ...values, indexes: Float64Array.of(values.indexes[0], values.indexes.at(-1)!) });
  return { start: ends[0], stop: ends.at(-1)! };
}

const SAFE_DIGITS = 16;
const ZERO = 48;
let buffer = new Uint8Array(0);

/** The ASCII text of each value between `before` and `after`. It is valid until the next call. */
export function writeValues(values: Values, before: string, after: string): Uint8Array {
  if (Array.isArray(values) || !(Number(values.first) + Number(values.step) * values.indexes.at(-1)! < 2 ** 52)) {
    return new TextEncoder().encode(asBigInts(values).map((x) => before + x + after).join(""));
  }
  const { indexes } = values;
  const [first, step] = [Number(values.first), Number(values.step)];
  const room = indexes.length * (before.length + SAFE_DIGITS + after.length);
  if (buffer.length < room) buffer = new Uint8Array(room);
  // The text is written from its end, as digits are found.
  const bytes = buffer;
  let at = room;
  for (let i = indexes.length - 1; i >= 0; i--) {
    for (let k = after.length - 1; k >= 0; k--) bytes[--at] = after.charCodeAt(k);
    const x = first + step * indexes[i];
    const high = Math.floor(x / 1e8) | 0;
    let low = x - 1e8 * high | 0;
    const end = at;
    do {
      bytes[--at] = ZERO + low % 10;
      low = low / 10 | 0;
    } while (low > 0 || (high > 0 && end - at < 8));
    for (let rest = high; rest > 0; rest = rest / 10 | 0) bytes[--at] = ZERO + rest % 10;
    for (let k = before.length - 1; k >= 0; k--) bytes[--at] = before.charCodeAt(k);
  }
  return bytes.subarray(at, room);
}
