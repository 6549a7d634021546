/** The large primes of a resident base, kept at two bytes each. Every plane fills its circles from them. */

import { primeCountBound } from "../arithmetic/small_primes.ts";
import { type Address, firstAbove, type Span, type Steps } from "../wasm/machine.ts";
import { baseBlockModulo } from "./base.ts";
import { numberAt } from "./block.ts";
import { Circles } from "./circles.ts";
import type { SieveMachine } from "./kernels.ts";
import { PAIR_SIZE, SEGMENT } from "./layout.ts";
import { isClassed, largestCircle } from "./plan/sizes.ts";
import type { Selection } from "./selection.ts";
import type { SegmentSieve } from "./table.ts";

/** How many columns of the base a u16 can tell apart. */
const PACKED_COLUMNS = 2 ** 16;

/** Primes of one order and one residue class. The span holds a u16 c for each prime `first` + period·c. */
interface PackedPrimes extends Span {
  first: number;
}

/** Appends the pairs of some packed primes at `out`, and returns their end. None of the primes is below `least`. */
type PairMaker = (packed: PackedPrimes, least: number, out: Address) => Address;

/** The shape of the planes n + modulus·wheel·j that pairs are made for. Each member of the pattern adds to n. */
export interface Planes {
  selection: Selection;
  wheel: number;
  logSegment: number;
}

export class LargePrimes {
  /** The packed primes of each order. */
  readonly #orders = new Map<number, PackedPrimes[]>();
  readonly #period: number;
  /** The u16 of all the primes. */
  readonly #columns: Address;
  /** Room for the pairs of one order, before they are sorted into a circle. */
  readonly #staged: Address;
  /** An i32 inverse for each prime, or 0 if offsets come from residue classes and need none. */
  readonly #inverses: Address;

  /** Makes room for the primes among `length` numbers. The regions stay until the caller releases them. */
  constructor(private readonly machine: SieveMachine, private readonly planes: Planes, length: number) {
    const { selection, wheel, logSegment } = planes;
    const classed = isClassed(selection, wheel);
    const count = primeCountBound(length);
    this.#period = classed ? Math.max(30, wheel) : 30;
    this.#columns = machine.allocate(2 * count + 16);
    this.#inverses = classed ? 0 : machine.allocate(4 * count);
    this.#staged = machine.allocate(
      PAIR_SIZE * (Math.min(count, largestCircle(logSegment)) * selection.pattern.length + 4),
    );
  }

  /** Finds and keeps the primes in (above, limit], in place of any that were held before. */
  *hold(above: number, limit: number, sieve: SegmentSieve): Steps {
    this.#orders.clear();
    yield* this.#find(above, limit, sieve);
    if (this.#inverses) yield* this.#invert();
  }

  /**
   * Makes the pairs for the plane whose first number is `start`, and shows them to `take` one order at a time. A prime
   * that misses all the plane's `columns` gets no pair. Strides are ANDed with the mask `within`. Each order's pairs
   * are valid until the next.
   */
  *makePairs(start: bigint, columns: number, within: number, take: (order: number, pairs: Span) => void): Steps {
    const makers = this.planes.selection.pattern.map((d) => this.#pairMakerFor(start + BigInt(d), columns, within));
    for (const [order, runs] of this.#orders) {
      let end = this.#staged;
      for (const makePairs of makers) {
        for (const packed of runs) end = makePairs(packed, order * 2 ** this.planes.logSegment, end);
      }
      take(order, { begin: this.#staged, end });
      yield 0;
    }
  }

  /** The circles of that plane, in the paper's state 0. They last until the machine's next release. */
  *fill(start: bigint, columns: number): Steps<Circles> {
    const { machine, planes: { logSegment: l } } = this;
    const circles = new Circles(machine, machine.kernels.turnCircles0, l, this.#orders.size);
    yield* this.makePairs(start, columns, 2 ** l - 1, (order, pairs) => circles.add(order, pairs));
    return circles;
  }

  /**
   * The paper's Lemma 1, for the plane whose first number is `n`. The letters are those of wat/sieve/large_primes.wat.
   */
  #pairMakerFor(n: bigint, columns: number, within: number): PairMaker {
    const { kernels } = this.machine;
    const { wheel } = this.planes;
    const period = this.#period;
    if (this.#inverses) {
      return ({ begin, end, first }, _least, out) =>
        kernels.pairsByInverse(begin, end, first, period, this.#inverseAt(begin), n, n >> 64n, columns, within, out);
    }
    const quotient = Number(n) / wheel;
    const residue = Number(n % BigInt(wheel));
    const column = Number(BigInt.asIntN(32, n / BigInt(wheel)));
    return ({ begin, end, first }, least, out) => {
      const t = residue * kernels.inverse(first % wheel, wheel) % wheel;
      // Rounds b up, but not so far that the error of the quotient could skip a multiple.
      const bias = 0.5 - t / wheel - (quotient / least + 1) * 2 ** -50;
      const slope = t * period / wheel;
      const intercept = Math.floor(first * t / wheel) - column;
      return kernels.pairsByClass(begin, end, first, period, quotient, bias, slope, intercept, columns, within, out);
    };
  }

  *#find(above: number, limit: number, sieve: SegmentSieve): Steps {
    const { machine } = this;
    const period = this.#period;
    const size = 2 ** this.planes.logSegment;
    const mark = machine.mark();
    const taken = machine.allocate(4 * (PACKED_COLUMNS + 8));
    const base = baseBlockModulo(above, limit, period);
    let end = this.#columns;
    yield* sieve(machine, base, 0, (plane, from, bits) => {
      for (let bit = 0; bit < bits; bit += PACKED_COLUMNS) {
        const first = Number(numberAt(base, plane, from + bit));
        const takenEnd = machine.kernels.takePrimes(SEGMENT + bit / 8, Math.min(PACKED_COLUMNS, bits - bit), taken);
        for (let at = taken, next; at < takenEnd; at = next) {
          const order = Math.floor((first + period * machine.u32[at / 4]) / size);
          const begin = end;
          next = firstAbove(machine, { begin: at, end: takenEnd }, ((order + 1) * size - 1 - first) / period);
          machine.kernels.packPrimes(at, next, begin);
          end += (next - at) / 2;
          if (!this.#orders.has(order)) this.#orders.set(order, []);
          this.#orders.get(order)!.push({ begin, end, first });
        }
      }
    });
    machine.release(mark);
  }

  *#invert(): Steps {
    const { machine } = this;
    const { selection: { modulus }, wheel } = this.planes;
    for (const { begin, end, first } of [...this.#orders.values()].flat()) {
      machine.kernels.invertPrimes(begin, end, first, this.#period, modulus, BigInt(wheel), this.#inverseAt(begin));
      yield 0;
    }
  }

  #inverseAt(column: Address): Address {
    return this.#inverses + 2 * (column - this.#columns);
  }
}
