/** The remainders of a long number by the base primes, from which their offsets follow. */

import type { Address, Span } from "../wasm/machine.ts";
import type { SieveMachine } from "./kernels.ts";
import { CHUNK_BITS } from "./layout.ts";

/** One call of the kernel takes about this many steps, each for one chunk and one prime, and at most MOST_PRIMES. */
const STEPS_AT_ONCE = 2 ** 21;
const MOST_PRIMES = 4096;

const CHUNK_DIGITS = CHUNK_BITS / 4;

/** Its regions stay until the caller releases them. */
export class LongOrigin {
  /** The most primes that `residues` takes. */
  readonly primesAtOnce: number;
  readonly #chunks: Span;
  readonly #residues: Address;

  constructor(private readonly machine: SieveMachine, origin: bigint) {
    const hex = origin.toString(16);
    const count = Math.ceil(hex.length / CHUNK_DIGITS);
    const begin = machine.allocate(8 * count);
    for (let i = count - 1, end = hex.length; i >= 0; i--, end -= CHUNK_DIGITS) {
      machine.f64[begin / 8 + i] = parseInt(hex.slice(Math.max(0, end - CHUNK_DIGITS), end), 16);
    }
    this.#chunks = { begin, end: begin + 8 * count };
    this.primesAtOnce = Math.min(MOST_PRIMES, Math.ceil(STEPS_AT_ONCE / count));
    this.#residues = machine.allocate(4 * (this.primesAtOnce + 16));
  }

  /** The address of a u32 remainder for each of some primes. They are valid until the next call. */
  residues({ begin, end }: Span): Address {
    this.machine.kernels.findResidues(begin, end, this.#chunks.begin, this.#chunks.end, this.#residues);
    return this.#residues;
  }
}
