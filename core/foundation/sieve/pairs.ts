/**
 * The paper's pairs of a prime and its offset, for the medium primes. wat/foundation/sieve/offsets.wat works the
 * offsets out.
 */

import { type Address, roundUp, type Span, type Steps } from "../wasm/machine.ts";
import type { Block } from "./block.ts";
import type { SieveMachine } from "./kernels.ts";
import type { Selection } from "./selection.ts";
import { MAX_TABLED_WHEEL, PREPARED_AT_ONCE } from "./tuning.ts";

/**
 * Four parallel arrays of i32, each `apart` bytes after the one before. The span is that of the first, the strides.
 * Then come the offsets, and the two numbers from which each plane's offsets follow.
 */
export interface Pairs extends Span {
  apart: number;
}

export function allocatePairs(machine: SieveMachine, count: number): Pairs {
  // Vector stores may pass the last pair by three.
  const apart = roundUp(4 * (count + 3), 64);
  const begin = machine.allocate(4 * apart);
  return { begin, end: begin + 4 * count, apart };
}

/** Fills one set of arrays with pairs, a run of primes at a time. A prime has a pair for each member of the pattern. */
export class PairWriter {
  /** Everything written so far. */
  readonly pairs: Pairs;
  readonly #machine: SieveMachine;
  readonly #block: Block;
  readonly #members: Span;
  /** A table of inverses modulo the wheel, filled as it is needed; or 0 where no table can serve. */
  readonly #inverses: Address;
  /** For listed offsets: room for some primes, and after them for their offsets. */
  readonly #staged: Address;

  constructor(machine: SieveMachine, block: Block, primeCount: number) {
    const { pattern, modulus, listed } = block.selection;
    this.#machine = machine;
    this.#block = block;
    this.#members = machine.store(listed ? [0] : pattern);
    this.#staged = listed ? machine.allocate(8 * PREPARED_AT_ONCE) : 0;
    this.#inverses = modulus === 1n && block.wheel <= MAX_TABLED_WHEEL ? machine.allocateFilled(4 * block.wheel, 0) : 0;
    this.pairs = allocatePairs(machine, primeCount * pattern.length);
    this.pairs.end = this.pairs.begin;
  }

  /** Appends the pairs of these primes, and returns just those pairs. */
  *write(primes: Span): Steps<Pairs> {
    const { origin, wheel, selection } = this.#block;
    const { pairs } = this;
    const begin = pairs.end;
    const atOnce = selection.listed ? Math.floor(PREPARED_AT_ONCE / selection.pattern.length) : PREPARED_AT_ONCE;
    const bytes = 4 * atOnce;
    for (let at = primes.begin; at < primes.end; at += bytes) {
      const given = { begin: at, end: Math.min(primes.end, at + bytes) };
      const some = selection.listed ? this.#stage(given, selection.listed) : given;
      const residues = selection.listed ? some.begin + 4 * PREPARED_AT_ONCE : 0;
      // deno-fmt-ignore
      pairs.end = this.#machine.kernels.preparePairs(
        some.begin, some.end, this.#members.begin, this.#members.end, pairs.end, pairs.apart,
        origin, origin >> 64n, selection.modulus, BigInt(wheel), this.#inverses, residues,
      );
      yield 0;
    }
    return { ...pairs, begin };
  }

  /** Writes each of some ascending primes once for each of its offsets, which the kernel takes for remainders. */
  #stage({ begin, end }: Span, { primes, offsets }: NonNullable<Selection["listed"]>): Span {
    const { u32 } = this.#machine;
    let out = this.#staged / 4;
    let from = 0;
    for (let step = 2 ** 30; step >= 1; step /= 2) if (primes[from + step - 1] < u32[begin / 4]) from += step;
    for (let at = begin / 4; at < end / 4; at++) {
      while (primes[from] < u32[at]) from++;
      for (; primes[from] === u32[at]; from++, out++) {
        u32[out] = u32[at];
        u32[out + PREPARED_AT_ONCE] = offsets[from];
      }
    }
    return { begin: this.#staged, end: 4 * out };
  }
}
