/** A hash table that numbers 32-bit keys in their order of arrival. Its typed arrays leave no garbage. */

/** The first size of a growing array: a power of 2, and enough for a sieve of 40 digits. */
export const FIRST_ROOM: number = 2 ** 12;

/** The array, or a longer copy if it has no room at `index`. */
export function withRoom(array: Int32Array<ArrayBuffer>, index: number): Int32Array<ArrayBuffer> {
  if (index < array.length) return array;
  const longer = new Int32Array(2 * index);
  longer.set(array);
  return longer;
}

export class KeyIndex {
  size = 0;
  #keys = new Int32Array(FIRST_ROOM);
  /** Each slot is 0, or one more than a key's number. At least half of them are 0. */
  #slots = new Int32Array(2 * FIRST_ROOM);

  clear(): this {
    this.size = 0;
    this.#slots.fill(0);
    return this;
  }

  /** The key's number, or −1 if it has none. */
  find(key: number): number {
    return this.#slots[this.#slotOf(key | 0)] - 1;
  }

  /** The key's number. A new key gets the next. */
  numberOf(key: number): number {
    const slot = this.#slotOf(key | 0);
    if (this.#slots[slot] > 0) return this.#slots[slot] - 1;
    this.#keys = withRoom(this.#keys, this.size);
    this.#keys[this.size] = key;
    this.size++;
    this.#slots[slot] = this.size;
    if (2 * this.size > this.#slots.length) {
      this.#slots = new Int32Array(2 * this.#slots.length);
      for (let i = 0; i < this.size; i++) this.#slots[this.#slotOf(this.#keys[i])] = i + 1;
    }
    return this.size - 1;
  }

  #slotOf(key: number): number {
    const slots = this.#slots;
    const last = slots.length - 1;
    let slot = Math.imul(key, 0x9e3779b1) >>> Math.clz32(last);
    while (slots[slot] > 0 && this.#keys[slots[slot] - 1] !== key) slot = slot + 1 & last;
    return slot;
  }
}
