/** The large primes of a resident base, kept at two bytes each. Every plane fills its circles from them. */

import { primeCountBound } from "../arithmetic/small_primes.ts";
import { type Address, firstAbove, type Span, type Steps } from "../wasm/machine.ts";
import { baseBlockModulo } from "./base.ts";
import { numberAt } from "./block.ts";
import { Circles } from "./circles.ts";
import type { SieveMachine } from "./kernels.ts";
import { PAIR_SIZE, RUN_SIZE, SEGMENT, WINDOW_SIZE } from "./layout.ts";
import { isClassed, largestCircle, PACKED_COLUMNS, packingOf } from "./plan/sizes.ts";
import { type Selection, widthOf } from "./selection.ts";
import type { SegmentSieve } from "./table.ts";

/** Some primes of one order and one residue class. The span holds a u16 c for each prime `first` + period·c. */
interface Run extends Span {
  first: number;
}

/** The runs of one order, and their records for the kernels. */
interface Order {
  runs: Run[];
  records: Span;
}

/** Appends the pairs of an order's primes at `out`, and returns their end. None of the primes is below `least`. */
type PairMaker = (order: Order, least: number, out: Address) => Address;

/**
 * The planes n + modulus·wheel·j that pairs are made for, which lie among the `candidates` from `origin` on. Each
 * member of the pattern adds to n.
 */
export interface Planes {
  selection: Selection;
  origin: bigint;
  candidates: number;
  wheel: number;
  logSegment: number;
}

export class LargePrimes {
  readonly #orders = new Map<number, Order>();
  readonly #period: number;
  /** How many keys the runs are sorted by. */
  readonly #keys: number;
  /** All the runs, each after its index. */
  readonly #packed: Address;
  readonly #records: Address;
  /** Room for the windows of one order. */
  readonly #windows: Address;
  /** Room for the pairs of one order, before they are sorted into a circle. */
  readonly #staged: Address;
  /** An i32 inverse for each prime, or 0 if offsets come from residue classes and need none. */
  readonly #inverses: Address;

  /** Makes room for the primes among `length` numbers. The regions stay until the caller releases them. */
  constructor(private readonly machine: SieveMachine, private readonly planes: Planes, length: number) {
    const { selection, origin, candidates, wheel, logSegment } = planes;
    const classed = isClassed({ selection, wheel, logSegment, top: Number(origin) + candidates + widthOf(selection) });
    const { period, keys, runs, bytes } = packingOf(classed, wheel, logSegment, length);
    this.#period = period;
    this.#keys = keys;
    this.#packed = machine.allocate(bytes);
    this.#records = machine.allocate(RUN_SIZE * runs);
    this.#windows = machine.allocate(2 * WINDOW_SIZE * runs);
    this.#inverses = classed ? 0 : machine.allocate(2 * bytes);
    this.#staged = machine.allocate(
      PAIR_SIZE * (Math.min(primeCountBound(length), largestCircle(logSegment)) * selection.pattern.length + 4),
    );
  }

  /** Finds and keeps the primes in (above, limit], in place of any that were held before. */
  *hold(above: number, limit: number, sieve: SegmentSieve): Steps {
    this.#orders.clear();
    yield* this.#find(above, limit, sieve);
    if (this.#inverses) yield* this.#invert();
    else this.#record();
  }

  /**
   * Makes the pairs for the plane whose first number is `start`, and shows them to `take` one order at a time. A prime
   * that misses all the plane's `columns` gets no pair. Strides are ANDed with the mask `within`. Each order's pairs
   * are valid until the next.
   */
  *makePairs(start: bigint, columns: number, within: number, take: (order: number, pairs: Span) => void): Steps {
    const makers = this.planes.selection.pattern.map((d) => this.#pairMakerFor(start + BigInt(d), columns, within));
    for (const [order, primes] of this.#orders) {
      let end = this.#staged;
      for (const makePairs of makers) end = makePairs(primes, order * 2 ** this.planes.logSegment, end);
      take(order, { begin: this.#staged, end });
      yield 0;
    }
  }

  /** The circles of that plane, in the paper's state 0. They last until the machine's next release. */
  *fill(start: bigint, columns: number): Steps<Circles> {
    const { machine, planes: { logSegment: l } } = this;
    const circles = new Circles(machine, machine.kernels.turnCircles0, l, this.#orders.size, columns);
    yield* this.makePairs(start, columns, 2 ** l - 1, (order, pairs) => circles.add(order, pairs));
    return circles;
  }

  /**
   * The paper's Lemma 1, for the plane whose first number is `n`. The letters are those of
   * wat/foundation/sieve/large_primes.wat.
   */
  #pairMakerFor(n: bigint, columns: number, within: number): PairMaker {
    const { kernels } = this.machine;
    const { wheel, origin } = this.planes;
    const period = this.#period;
    if (this.#inverses) {
      return ({ runs }, _least, out) => {
        for (const { begin, end, first } of runs) {
          const inverse = this.#inverseAt(begin);
          out = kernels.pairsByInverse(begin, end, first, period, inverse, n, n >> 64n, columns, within, out);
        }
        return out;
      };
    }
    const quotient = Number(n) / wheel;
    const residue = Number(n % BigInt(wheel));
    const column = Number(BigInt.asIntN(32, n / BigInt(wheel)));
    const reach = Number(n - origin) + wheel * columns;
    return ({ records }, least, out) => {
      // The error of quotient / p, after up to seven roundings.
      const margin = (quotient / least + 1) * 2 ** -50;
      // A cofactor in this plane is up to reach / p above origin / p, which a key rounds.
      const lag = Math.min(wheel - 1, Math.floor(reach / least + 0.5 + wheel * margin));
      const windows = this.#windows;
      const end = kernels.findWindows(records.begin, records.end, wheel, residue, lag, windows);
      return kernels.pairsByClass(
        windows,
        end,
        wheel,
        period,
        quotient / period,
        margin,
        column,
        columns,
        within,
        out,
      );
    };
  }

  *#find(above: number, limit: number, sieve: SegmentSieve): Steps {
    const { machine } = this;
    const period = this.#period;
    const keys = this.#keys;
    const size = 2 ** this.planes.logSegment;
    const mark = machine.mark();
    const taken = machine.allocate(4 * (PACKED_COLUMNS + 8));
    const keyed = machine.allocate(4 * (PACKED_COLUMNS + 8));
    const quotient = Number(this.planes.origin) / (keys * period);
    const base = baseBlockModulo(above, limit, period);
    let end = this.#packed;
    yield* sieve(machine, base, 0, (plane, from, bits) => {
      for (let bit = 0; bit < bits; bit += PACKED_COLUMNS) {
        const first = Number(numberAt(base, plane, from + bit));
        const takenEnd = machine.kernels.takePrimes(SEGMENT + bit / 8, Math.min(PACKED_COLUMNS, bits - bit), taken);
        for (let at = taken, next; at < takenEnd; at = next) {
          const order = Math.floor((first + period * machine.u32[at / 4]) / size);
          next = firstAbove(machine, { begin: at, end: takenEnd }, ((order + 1) * size - 1 - first) / period);
          machine.kernels.packRun(at, next, first, period, quotient, keys, keyed, end);
          const begin = end + 2 * (keys + 1);
          end = begin + (next - at) / 2;
          if (!this.#orders.has(order)) this.#orders.set(order, { runs: [], records: { begin: 0, end: 0 } });
          this.#orders.get(order)!.runs.push({ begin, end, first });
        }
      }
    });
    machine.release(mark);
  }

  /** Writes the runs' records, with their fields in the order of layout.ts. */
  #record(): void {
    const { u32, kernels } = this.machine;
    const { wheel } = this.planes;
    let at = this.#records / 4;
    for (const { runs, records } of this.#orders.values()) {
      records.begin = 4 * at;
      for (const { begin, first } of runs) {
        u32[at++] = begin - 2 * (wheel + 1);
        u32[at++] = first;
        u32[at++] = kernels.inverse(first % wheel, wheel);
      }
      records.end = 4 * at;
    }
  }

  *#invert(): Steps {
    const { machine } = this;
    const { selection: { modulus }, wheel } = this.planes;
    for (const { begin, end, first } of [...this.#orders.values()].flatMap(({ runs }) => runs)) {
      machine.kernels.invertPrimes(begin, end, first, this.#period, modulus, BigInt(wheel), this.#inverseAt(begin));
      yield 0;
    }
  }

  #inverseAt(column: Address): Address {
    return this.#inverses + 2 * (column - this.#packed);
  }
}
