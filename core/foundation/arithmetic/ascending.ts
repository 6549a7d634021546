/** Operations on ascending lists of safe integers. */

/** The place of the first of some ascending numbers that is at least `least`. */
export function placeOf(numbers: Float64Array, least: number): number {
  let at = 0;
  for (let step = 2 ** 31; step >= 1; step /= 2) {
    if (at + step <= numbers.length && numbers[at + step - 1] < least) at += step;
  }
  return at;
}

/** Those of the ascending numbers `all` that are not among the ascending `others`. `left` may be `all` itself. */
export function without(
  all: Float64Array,
  others: Float64Array,
  left: Float64Array = new Float64Array(all.length),
): Float64Array {
  let count = 0;
  for (let i = 0, at = placeOf(others, all[0]); i < all.length; i++) {
    while (at < others.length && others[at] < all[i]) at++;
    if (at === others.length || others[at] !== all[i]) left[count++] = all[i];
  }
  return left.subarray(0, count);
}

/** Some lists as one, each after the other. A single list is not copied. */
export function joined(lists: Float64Array[]): Float64Array {
  if (lists.length === 1) return lists[0];
  const all = new Float64Array(lists.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const list of lists) {
    all.set(list, at);
    at += list.length;
  }
  return all;
}

/** Adds to each of the numbers, in place. */
export function shift(indexes: Float64Array, by: number): Float64Array {
  for (let i = 0; i < indexes.length; i++) indexes[i] += by;
  return indexes;
}

/**
 * Frees a list that is no longer read, where the runtime can do that at once. V8 would let 64 MiB of such lists gather
 * before it collects them.
 */
export function discard(list: Float64Array | undefined): void {
  (list?.buffer as ArrayBuffer | undefined)?.transfer?.(0);
}
