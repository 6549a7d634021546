/** For each measure: how the solutions of a plane add to the totals of a cell, which is the stretch up to a row. */

import { logFixed } from "../../../foundation/arithmetic/fixed_point.ts";
import { bitLength, gcd } from "../../../foundation/arithmetic/integers.ts";
import type { SieveMachine } from "../../../foundation/sieve/kernels.ts";
import { type Address, roundUp } from "../../../foundation/wasm/machine.ts";
import { TALLY_MODULE } from "./kernels.ts";
import { fractionBits, type TallySpec } from "./measure.ts";

/** Bit j at the address `at` is clear where first + stride·j + d is prime for each d of the `members`. */
export interface Plane {
  at: Address;
  first: bigint;
  stride: bigint;
  members: bigint[];
}

/** The kernels list this many bits at a time. */
const LISTED_BITS = 4096;
const VECTOR_BITS = 128;
const MOST_ROWS = 255;

export abstract class Reducer {
  protected readonly kernels;
  readonly #list: Address;

  /** Its regions stay until the caller releases them. */
  constructor(protected readonly machine: SieveMachine, protected readonly spec: TallySpec) {
    this.kernels = machine.load(TALLY_MODULE);
    this.#list = machine.allocate(4 * (LISTED_BITS + 8));
  }

  /** The cells' totals, in a row of classes for each cell. */
  abstract readonly totals: ArrayLike<number | bigint>;

  /** Adds the solutions whose places are the i32 in [begin, end), which is not empty. */
  protected abstract addList(cell: number, plane: Plane, begin: Address, end: Address): void;

  /** Adds the solutions in some whole vectors, and returns false if there is no quicker way than their list. */
  protected addVectors(_cell: number, _plane: Plane, _bits: number): boolean {
    return false;
  }

  /** Adds the solutions among the bits in [from, to) of a plane. */
  add(cell: number, plane: Plane, from: number, to: number): void {
    const [first, last] = [roundUp(from, VECTOR_BITS), to - to % VECTOR_BITS];
    const isTaken = last - first >= LISTED_BITS && this.addVectors(cell, planeFrom(plane, first), last - first);
    this.#addByLists(cell, plane, from, isTaken ? first : to);
    if (isTaken) this.#addByLists(cell, plane, last, to);
  }

  /** Adds one tuple. */
  addOne(cell: number, [first, ...others]: bigint[]): void {
    this.machine.u32[this.#list / 4] = 0;
    const plane = { at: 0, first, stride: 0n, members: [0n, ...others.map((n) => n - first)] };
    this.addList(cell, plane, this.#list, this.#list + 4);
  }

  #addByLists(cell: number, plane: Plane, from: number, to: number): void {
    const { u32, kernels } = this.machine;
    for (let bit = from - from % 8; bit < to && from < to; bit += LISTED_BITS) {
      const end = kernels.takePrimes(plane.at + bit / 8, Math.min(LISTED_BITS, to - bit), this.#list);
      let begin = this.#list;
      while (begin < end && bit + u32[begin / 4] < from) begin += 4;
      if (begin < end) this.addList(cell, planeFrom(plane, bit), begin, end);
    }
  }
}

function planeFrom({ at, first, stride, members }: Plane, bit: number): Plane {
  return { at: at + bit / 8, first: first + stride * BigInt(bit), stride, members };
}

class ClassReducer extends Reducer {
  readonly totals: Float64Array;
  readonly #counts: Address;

  constructor(machine: SieveMachine, spec: TallySpec, cells: number) {
    super(machine, spec);
    // `addList` finds a place's class in 32 bits.
    if (spec.classes * LISTED_BITS > 2 ** 32) throw new Error(`Internal fault: ${spec.classes} classes are too many`);
    this.totals = new Float64Array(cells * spec.classes);
    this.#counts = machine.allocate(VECTOR_BITS);
  }

  #residuesOf({ first, stride }: Plane): [first: number, advance: number] {
    return [Number(first % BigInt(this.spec.classes)), Number(stride % BigInt(this.spec.classes))];
  }

  protected addList(cell: number, plane: Plane, begin: Address, end: Address): void {
    const { totals, spec: { classes }, machine: { u32 } } = this;
    const [first, advance] = this.#residuesOf(plane);
    for (let at = begin / 4; at < end / 4; at++) totals[cell * classes + (first + advance * u32[at] >>> 0) % classes]++;
  }

  /** The classes repeat along a plane, so the bits of many periods are added up side by side. */
  protected override addVectors(cell: number, plane: Plane, bits: number): boolean {
    const { totals, spec: { classes }, machine: { u8 } } = this;
    const [first, advance] = this.#residuesOf(plane);
    const period = classes / Number(gcd(BigInt(classes), BigInt(advance * VECTOR_BITS))) * VECTOR_BITS / 8;
    if (8 * period > bits / 8) return false;
    for (let row = 0; row < bits / 8; row += MOST_ROWS * period) {
      const end = Math.min(bits / 8, row + MOST_ROWS * period);
      for (let byte = row, residue = first; byte < Math.min(end, row + period); byte += 16) {
        this.kernels.countPlaces(plane.at + byte, plane.at + end, period, this.#counts);
        for (let bit = 0; bit < VECTOR_BITS; bit++) {
          totals[cell * classes + residue] += u8[this.#counts + 16 * (bit & 7) + (bit >> 3)];
          residue += advance;
          if (residue >= classes) residue -= classes;
        }
      }
    }
    return true;
  }
}

abstract class SumReducer extends Reducer {
  readonly totals: bigint[];

  constructor(machine: SieveMachine, spec: TallySpec, cells: number) {
    super(machine, spec);
    this.totals = Array(cells).fill(0n);
  }
}

class PowerReducer extends SumReducer {
  /** The binomial theorem gives the sum of (first + stride·j)^k from the `moments`, the sums of each power of j. */
  #addMoments(cell: number, { first, stride, members }: Plane, moments: bigint[]): void {
    const power = BigInt(this.spec.power!);
    for (const d of members) {
      let sum = 0n;
      for (let i = 0n, factor = 1n; i <= power; i++) {
        sum = sum * (first + d) + factor * moments[Number(i)];
        factor = factor * stride * (power - i) / (i + 1n);
      }
      this.totals[cell] += sum;
    }
  }

  protected addList(cell: number, plane: Plane, begin: Address, end: Address): void {
    this.#addMoments(cell, plane, [BigInt((end - begin) / 4), ...this.kernels.sumPowers(begin, end)]);
  }

  protected override addVectors(cell: number, plane: Plane, bits: number): boolean {
    if (this.spec.power! > 1) return false;
    this.#addMoments(cell, plane, this.kernels.sumPlaces(plane.at, plane.at + bits / 8));
    return true;
  }
}

/** A number counts by this many of its leading bits. */
const WORD_BITS = 63;
/** The distances within a list stay exact in f64 up to this many bits. */
const SPAN_BITS = 52;
/** The bits of such a number that the f64 of its high part has no room for. */
const LOW_MASK = 2n ** 11n - 1n;
const TABLED_LOGS = 1024;
const LOG_BITS = 51n;
let logTable: bigint[] | undefined;

class RealReducer extends SumReducer {
  readonly #bits = BigInt(fractionBits(this.spec));
  readonly #table: Address = this.machine.allocateFilled(16 * TABLED_LOGS + 8, 0);
  /** A list of the one place 0. */
  readonly #zero: Address = this.#table + 16 * TABLED_LOGS;
  readonly #logTwo: bigint = 0n;

  constructor(machine: SieveMachine, spec: TallySpec, cells: number) {
    super(machine, spec, cells);
    if (spec.of !== "log") return;
    const words = new BigInt64Array(machine.u8.buffer, this.#table);
    logTable ??= Array.from({ length: TABLED_LOGS }, (_, i) => logFixed(BigInt(TABLED_LOGS + i), 10, LOG_BITS));
    logTable.forEach((log, i) => {
      machine.f64[this.#table / 8 + 2 * i] = TABLED_LOGS / (TABLED_LOGS + i);
      words[2 * i + 1] = log;
    });
    this.#logTwo = logFixed(2n, 0, this.#bits);
  }

  /** The sum over a list of the numbers (first + stride·j)·2^shift. */
  #sum(begin: Address, end: Address, first: bigint, stride: number, shift: bigint): bigint {
    const [high, low] = [Number(first & ~LOW_MASK), Number(first & LOW_MASK)];
    if (this.spec.of === "log") {
      const [exponents, logs] = this.kernels.sumLogs(begin, end, high, low, stride, this.#table);
      return (exponents + shift) * this.#logTwo + (logs << this.#bits - LOG_BITS);
    }
    const scale = Math.floor(Math.log2(high + low + 1)) + 49;
    const [wholes, parts] = this.kernels.sumReciprocals(begin, end, high, low, stride, 2 ** scale);
    return (wholes << 50n) + parts << this.#bits - BigInt(scale + 50) - shift;
  }

  protected addList(cell: number, { first, stride, members }: Plane, begin: Address, end: Address): void {
    const span = Number(stride) * LISTED_BITS;
    for (const d of members) {
      const least = Number(first + d);
      // The quotients of one list must be alike in size.
      if (least + span < 2 ** WORD_BITS && span < Math.min(2 ** SPAN_BITS, 2 ** 39 * least)) {
        this.totals[cell] += this.#sum(begin, end, first + d, Number(stride), 0n);
        continue;
      }
      for (let at = begin; at < end; at += 4) {
        const n = first + d + stride * BigInt(this.machine.u32[at / 4]);
        const shift = BigInt(Math.max(0, bitLength(n) - WORD_BITS));
        this.totals[cell] += this.#sum(this.#zero, this.#zero + 4, n >> shift, 0, shift);
      }
    }
  }
}

export function reducerOf(machine: SieveMachine, spec: TallySpec, cells: number): Reducer {
  return new (spec.of === "count" ? ClassReducer : spec.of === "power" ? PowerReducer : RealReducer)(
    machine,
    spec,
    cells,
  );
}
