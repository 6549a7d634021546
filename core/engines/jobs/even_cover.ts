/**
 * Finds Goldbach partitions for many even numbers at once. For the evens n of one residue class, the numbers n − p form
 * one plane of a sieved table, shifted by a constant. This file lays out those shifts for
 * wat/engines/jobs/goldbach.wat.
 */

import type { SieveMachine } from "../../foundation/sieve/kernels.ts";
import { SHIFT_ADDRESS, SHIFT_PRIME, SHIFT_SIZE } from "../../foundation/sieve/layout.ts";
import { basePrimes } from "../../foundation/sieve/segments.ts";
import type { Table } from "../../foundation/sieve/table.ts";
import { GOLDBACH_COLUMNS } from "../../foundation/sieve/tuning.ts";
import { type Address, roundUp, type Span, type Steps } from "../../foundation/wasm/machine.ts";
import { JOBS_MODULE } from "./kernels.ts";

/**
 * The evens at the distances `residue` + wheel·column from the origin. The span holds their shift records, by ascending
 * p.
 */
interface EvenClass extends Span {
  residue: number;
  /** The end of the shifts whose primes are no larger than the record so far. */
  cut: Address;
}

export class EvenCover {
  /** How many even numbers the kernel has examined. */
  checked = 0;
  readonly #classes: EvenClass[] = [];
  /**
   * A window of each plane is copied at all eight shifts within a byte. A copy holds this many bytes before its window.
   */
  readonly #before: number;
  /** The bytes from one copy to the next. */
  readonly #apart: number;
  readonly #copies: Address;
  readonly #pending: Address;
  #window = -1;

  /** Prepares for the evens from `lead` after the table's origin on, and the primes p up to `reach`. */
  static *prepare(machine: SieveMachine, table: Table, lead: number, reach: number): Steps<EvenCover> {
    const { begin, end } = yield* basePrimes(machine, reach);
    return new EvenCover(machine, table, lead, machine.u32.slice(begin / 4, end / 4));
  }

  private constructor(
    private readonly machine: SieveMachine,
    private readonly table: Table,
    private readonly lead: number,
    primes: Uint32Array,
  ) {
    const { wheel, origin, residues } = table.block;
    this.#before = Math.ceil(primes.at(-1)! / wheel / 8);
    this.#apart = roundUp(this.#before + GOLDBACH_COLUMNS / 8, 64);
    this.#copies = machine.allocate(8 * residues.length * this.#apart);
    this.#pending = machine.allocate(4 * (GOLDBACH_COLUMNS + 1));
    const planeOf = new Int32Array(wheel).fill(-1);
    residues.forEach((residue, plane) => planeOf[residue] = plane);
    for (let residue = Number(origin % 2n); residue < wheel; residue += 2) {
      const begin = machine.allocate(SHIFT_SIZE * primes.length);
      let end = begin;
      for (const p of primes) {
        const shift = Math.floor((residue - p) / wheel);
        const plane = planeOf[residue - p - wheel * shift];
        if (plane < 0) continue;
        const copy = this.#copies + (8 * plane + (shift & 7)) * this.#apart;
        machine.u32[(end + SHIFT_ADDRESS) / 4] = copy + this.#before + (shift >> 3);
        machine.u32[(end + SHIFT_PRIME) / 4] = p;
        end += SHIFT_SIZE;
      }
      this.#classes.push({ residue, begin, end, cut: begin });
    }
  }

  /**
   * Tries the primes up to `record` on the evens in the columns [from, to), which lie in one window of
   * GOLDBACH_COLUMNS. Returns the evens for which they all fail, ascending: each one's distance from the origin, and
   * its least p, or 0 if that is beyond the reach.
   */
  cover(from: number, to: number, record: number): [distance: number, p: number][] {
    const { u32 } = this.machine;
    const kernels = this.machine.load(JOBS_MODULE);
    const { wheel, candidates } = this.table.block;
    const window = from - from % GOLDBACH_COLUMNS;
    const stragglers: [number, number][] = [];
    if (window !== this.#window) this.#copy(window);
    for (const evens of this.#classes) {
      const first = Math.max(from, Math.ceil((this.lead - evens.residue) / wheel)) - window;
      const end = Math.min(to, Math.ceil((candidates - evens.residue) / wheel)) - window;
      if (first >= end) continue;
      while (evens.cut < evens.end && u32[(evens.cut + SHIFT_PRIME) / 4] <= record) evens.cut += SHIFT_SIZE;
      const [pendingEnd, taken] = kernels.coverEvens(evens.begin, evens.cut, first, end, this.#pending);
      this.checked += taken;
      for (let at = this.#pending; at < pendingEnd; at += 4) {
        const column = u32[at / 4];
        stragglers.push([
          wheel * (window + column) + evens.residue,
          kernels.leastPartner(evens.cut, evens.end, column),
        ]);
      }
    }
    return stragglers.sort((a, b) => a[0] - b[0]);
  }

  #copy(window: number): void {
    this.#window = window;
    const { address, pitch, block: { columns, residues } } = this.table;
    const bytes = this.#before + Math.ceil(Math.min(GOLDBACH_COLUMNS, columns - window) / 8);
    const at = address + window / 8 - this.#before;
    this.machine.load(JOBS_MODULE).shiftPlanes(at, bytes, pitch, residues.length, this.#copies, this.#apart);
  }
}
