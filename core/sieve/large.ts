/** The large primes of a resident base, at two bytes each, and the circles that each plane fills from them. */

import { primeCountBound } from "../arithmetic/integers.ts";
import { type Address, firstAbove, type Span, type Steps } from "../wasm/machine.ts";
import { baseBlockModulo } from "./base.ts";
import { type Block, numberAt } from "./block.ts";
import { Circles } from "./circles.ts";
import type { SieveMachine } from "./kernels.ts";
import { PAIR_SIZE, SEGMENT } from "./layout.ts";
import { isClassed } from "./plan/sizes.ts";
import { sieveSegments } from "./segments.ts";

/** The columns that a u16 tells apart. */
const STRETCH_COLUMNS = 2 ** 16;

/** The span holds a u16 c for each prime `first` + period·c. All are of one order. */
interface Stretch extends Span {
  first: number;
}

/** Appends a stretch's pairs at `out`, and returns their end. None of its primes is below `least`. */
type Aim = (stretch: Stretch, least: number, out: Address) => Address;

export class LargePrimes {
  /** The stretches of each order. */
  readonly #orders = new Map<number, Stretch[]>();
  readonly #period: number;
  readonly #columns: Address;
  #staged: Address = 0;
  /** Unless offsets come from classes: an i32 for each u16. */
  #inverses: Address = 0;

  private constructor(private readonly machine: SieveMachine, private readonly block: Block) {
    this.#period = isClassed(block.selection, block.wheel) ? Math.max(30, block.wheel) : 30;
    this.#columns = machine.allocate(2 * primeCountBound(block.plan.resident) + 16);
  }

  /** The resident primes above `above`. Its regions stay until the caller's release. */
  static *prepare(machine: SieveMachine, block: Block, above: number): Steps<LargePrimes> {
    const large = new LargePrimes(machine, block);
    const end = yield* large.#find(above);
    if (!isClassed(block.selection, block.wheel)) yield* large.#invert(end);
    const counts = [...large.#orders.values()].map((all) =>
      all.reduce((sum, { begin, end }) => sum + (end - begin) / 2, 0)
    );
    large.#staged = machine.allocate(PAIR_SIZE * (Math.max(0, ...counts) * block.selection.pattern.length + 4));
    return large;
  }

  /** The plane's circles in state 0, without the pairs that miss it. They last until the machine's next release. */
  *fill(plane: number, columns: number): Steps<Circles> {
    const { machine, block } = this, l = block.plan.logSegment, start = numberAt(block, plane, 0);
    const circles = new Circles(machine, 0, l, this.#orders.size);
    const aims = block.selection.pattern.map((d) => this.#aimAt(start + BigInt(d), columns));
    for (const [order, stretches] of this.#orders) {
      let end = this.#staged;
      for (const aim of aims) for (const stretch of stretches) end = aim(stretch, order * 2 ** l, end);
      circles.add(order, { begin: this.#staged, end });
      yield 0;
    }
    return circles;
  }

  /** Lemma 1 for the plane whose first number is `n`. wat/sieve/large.wat has the letters. */
  #aimAt(n: bigint, columns: number): Aim {
    const { kernels } = this.machine,
      { wheel, plan } = this.block,
      period = this.#period,
      within = 2 ** plan.logSegment - 1;
    if (this.#inverses) {
      return ({ begin, end, first }, _least, out) =>
        kernels.aimInverted(begin, end, first, period, this.#inverseAt(begin), n, n >> 64n, columns, within, out);
    }
    const quotient = Number(n) / wheel,
      residue = Number(n % BigInt(wheel)),
      column = Number(BigInt.asIntN(32, n / BigInt(wheel)));
    return ({ begin, end, first }, least, out) => {
      const t = residue * kernels.inverse(first % wheel, wheel) % wheel;
      // Rounds b up, but not so far that the error of the quotient could skip a multiple.
      const bias = 0.5 - t / wheel - (quotient / least + 1) * 2 ** -50;
      const slope = t * period / wheel, intercept = Math.floor(first * t / wheel) - column;
      return kernels.aimStretch(begin, end, first, period, quotient, bias, slope, intercept, columns, within, out);
    };
  }

  /** Sieves them, and returns the end of their columns. */
  *#find(above: number): Steps<Address> {
    const { machine } = this, { resident, logSegment } = this.block.plan, period = this.#period, size = 2 ** logSegment;
    const mark = machine.mark(), taken = machine.allocate(4 * (STRETCH_COLUMNS + 8));
    const base = baseBlockModulo(above, resident, period);
    let end = this.#columns;
    yield* sieveSegments(machine, base, 0, (plane, from, bits) => {
      for (let bit = 0; bit < bits; bit += STRETCH_COLUMNS) {
        const first = Number(numberAt(base, plane, from + bit));
        const takenEnd = machine.kernels.takePrimes(SEGMENT + bit / 8, Math.min(STRETCH_COLUMNS, bits - bit), taken);
        for (let at = taken, next; at < takenEnd; at = next) {
          const order = Math.floor((first + period * machine.u32[at / 4]) / size), begin = end;
          next = firstAbove(machine, { begin: at, end: takenEnd }, ((order + 1) * size - 1 - first) / period);
          machine.kernels.packStretch(at, next, begin);
          end += (next - at) / 2;
          if (!this.#orders.has(order)) this.#orders.set(order, []);
          this.#orders.get(order)!.push({ begin, end, first });
        }
      }
    });
    machine.release(mark);
    return end;
  }

  *#invert(columnsEnd: Address): Steps {
    const { machine } = this, { selection: { modulus }, wheel } = this.block;
    this.#inverses = machine.allocate(2 * (columnsEnd - this.#columns));
    for (const { begin, end, first } of [...this.#orders.values()].flat()) {
      machine.kernels.invertStretch(begin, end, first, this.#period, modulus, BigInt(wheel), this.#inverseAt(begin));
      yield 0;
    }
  }

  #inverseAt(column: Address): Address {
    return this.#inverses + 2 * (column - this.#columns);
  }
}
