/** What the readers of Primo's and Math::Prime::Util's certificates share: blocks of named numbers. */

import { MAX_DIGITS, MAX_NUMBER } from "../../../foundation/arithmetic/integers.ts";

/** Why a text cannot be read as a certificate. */
export class Unreadable extends Error {}

/** The values of one step, as text, by their names. */
export class Block extends Map<string, string> {
  /** `parse` reads a value that has no sign, and returns undefined if it is no number. */
  constructor(readonly title: string, private readonly parse: (digits: string) => bigint | undefined) {
    super();
  }

  add(name: string, value: string): void {
    if (this.has(name)) throw new Unreadable(`${this.title} has ${name} twice`);
    this.set(name, value);
  }

  number(name: string): bigint {
    const text = this.get(name);
    if (text === undefined) throw new Unreadable(`${this.title} has no ${name}`);
    const size = text.length <= MAX_DIGITS + 1 ? this.parse(text.replace(/^-/, "")) : undefined;
    if (size === undefined || size > MAX_NUMBER) {
      throw new Unreadable(`${name} of ${this.title} is no number below 2^65536`);
    }
    return text.startsWith("-") ? -size : size;
  }
}

/** a / b, rounded, or 0 for a b of 0. The checker multiplies back, so it refuses a quotient that is not exact. */
export function quotient(a: bigint, b: bigint): bigint {
  return b === 0n ? 0n : a / b;
}
