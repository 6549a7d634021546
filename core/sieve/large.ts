/** The large primes of a resident base, at two bytes each, and the circles that each plane fills from them. */

import { primeCountBound } from "../arithmetic/small_primes.ts";
import { type Address, firstAbove, type Span, type Steps } from "../wasm/machine.ts";
import { baseBlockModulo } from "./base.ts";
import { numberAt } from "./block.ts";
import { Circles } from "./circles.ts";
import type { SieveMachine } from "./kernels.ts";
import { PAIR_SIZE, SEGMENT } from "./layout.ts";
import { isClassed, largestCircle } from "./plan/sizes.ts";
import { sieveSegments } from "./segments.ts";
import type { Selection } from "./selection.ts";

/** The columns that a u16 tells apart. */
const STRETCH_COLUMNS = 2 ** 16;

/** The span holds a u16 c for each prime `first` + period·c. All are of one order. */
interface Stretch extends Span {
  first: number;
}

/** Appends a stretch's pairs at `out`, and returns their end. None of its primes is below `least`. */
type Aim = (stretch: Stretch, least: number, out: Address) => Address;

/** The planes n + modulus·wheel·j that pairs are made for, each member of the pattern adding to n. */
export interface Planes {
  selection: Selection;
  wheel: number;
  logSegment: number;
}

export class LargePrimes {
  /** The stretches of each order. */
  readonly #orders = new Map<number, Stretch[]>();
  readonly #period: number;
  readonly #columns: Address;
  readonly #staged: Address;
  /** Unless offsets come from classes: an i32 for each u16. */
  readonly #inverses: Address;

  /** Has room for the primes among `length` numbers. Its regions stay until the caller's release. */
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

  /** Holds the primes in (above, limit], in place of any before. */
  *hold(above: number, limit: number): Steps {
    this.#orders.clear();
    yield* this.#find(above, limit);
    if (this.#inverses) yield* this.#invert();
  }

  /**
   * Shows `take` each order's pairs for the plane that starts at `start`, without those that miss its `columns`. They
   * are valid until the next. Their strides are cut to the bits of `within`.
   */
  *aim(start: bigint, columns: number, within: number, take: (order: number, pairs: Span) => void): Steps {
    const aims = this.planes.selection.pattern.map((d) => this.#aimAt(start + BigInt(d), columns, within));
    for (const [order, stretches] of this.#orders) {
      let end = this.#staged;
      for (const aim of aims) {
        for (const stretch of stretches) end = aim(stretch, order * 2 ** this.planes.logSegment, end);
      }
      take(order, { begin: this.#staged, end });
      yield 0;
    }
  }

  /** That plane's circles of bits, in state 0. They last until the machine's next release. */
  *fill(start: bigint, columns: number): Steps<Circles> {
    const { machine, planes: { logSegment: l } } = this;
    const circles = new Circles(machine, machine.kernels.turnCircles0, l, this.#orders.size);
    yield* this.aim(start, columns, 2 ** l - 1, (order, pairs) => circles.add(order, pairs));
    return circles;
  }

  /** Lemma 1 for the plane whose first number is `n`. wat/sieve/large.wat has the letters. */
  #aimAt(n: bigint, columns: number, within: number): Aim {
    const { kernels } = this.machine;
    const { wheel } = this.planes;
    const period = this.#period;
    if (this.#inverses) {
      return ({ begin, end, first }, _least, out) =>
        kernels.aimInverted(begin, end, first, period, this.#inverseAt(begin), n, n >> 64n, columns, within, out);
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
      return kernels.aimStretch(begin, end, first, period, quotient, bias, slope, intercept, columns, within, out);
    };
  }

  *#find(above: number, limit: number): Steps {
    const { machine } = this;
    const period = this.#period;
    const size = 2 ** this.planes.logSegment;
    const mark = machine.mark();
    const taken = machine.allocate(4 * (STRETCH_COLUMNS + 8));
    const base = baseBlockModulo(above, limit, period);
    let end = this.#columns;
    yield* sieveSegments(machine, base, 0, (plane, from, bits) => {
      for (let bit = 0; bit < bits; bit += STRETCH_COLUMNS) {
        const first = Number(numberAt(base, plane, from + bit));
        const takenEnd = machine.kernels.takePrimes(SEGMENT + bit / 8, Math.min(STRETCH_COLUMNS, bits - bit), taken);
        for (let at = taken, next; at < takenEnd; at = next) {
          const order = Math.floor((first + period * machine.u32[at / 4]) / size);
          const begin = end;
          next = firstAbove(machine, { begin: at, end: takenEnd }, ((order + 1) * size - 1 - first) / period);
          machine.kernels.packStretch(at, next, begin);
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
      machine.kernels.invertStretch(begin, end, first, this.#period, modulus, BigInt(wheel), this.#inverseAt(begin));
      yield 0;
    }
  }

  #inverseAt(column: Address): Address {
    return this.#inverses + 2 * (column - this.#columns);
  }
}
