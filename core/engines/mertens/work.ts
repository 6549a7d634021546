/** Mertens's function as work for threads: by its sublinear sum, or for a fine table by the Möbius sieve alone. */

import { integerRoot } from "../../foundation/arithmetic/integers.ts";
import { pieceOf, type Pieces, type UnitRunner, type Work } from "../../foundation/run/work.ts";
import { type Address, Machine, type Span, type Steps } from "../../foundation/wasm/machine.ts";
import { KernelModule } from "../../foundation/wasm/module.ts";
import { LEAST_MOEBIUS_DEPTH } from "../factoring/functions/cells.ts";
import { VALUES } from "../factoring/functions/value_sieve.ts";
import type { Interval } from "../jobs/job.ts";
import type { TallySpec } from "../jobs/tally/measure.ts";
import { cellsOf, writeCells } from "../jobs/tally/tally.ts";
import { Segments } from "./segments.ts";
import * as generated from "./wasm.generated.ts";

/** The exports of wat/engines/mertens/module.wat, where their contracts stand. */
// deno-fmt-ignore
const MERTENS_MODULE = new KernelModule<{
  sumOdd(at: Address, end: Address, out: Address, sum: number): number;
  sumSegment(at: Address, end: Address, low: bigint, high: bigint, sums: Address, total: bigint, ones: Address,
    middle: Address, listEnd: Address): [Address, bigint];
}>(generated);

const SIEVED_BYTES = 2 ** 18;

/** Opens the Möbius sieve for numbers up to `top`. It calls `take` with each run of values, and the first's offset. */
function openMoebius(top: bigint): (part: Interval, take: (values: Int8Array, offset: number) => void) => Steps {
  const depth = Math.max(LEAST_MOEBIUS_DEPTH, Number(integerRoot(top, 2)));
  const sieve = VALUES.open({ of: { name: "moebius" }, format: "array", depth, segmentBytes: SIEVED_BYTES });
  return function* (part, take) {
    let offset = 0;
    for (const piece of part.start > part.stop ? [] : sieve(part)) {
      if (typeof piece === "number") {
        yield 0;
      } else {
        take(new Int8Array(piece.buffer, piece.byteOffset, piece.length), offset);
        offset += piece.length;
      }
    }
  };
}

/** A thread takes at most `length` numbers of a segment at once, which is even. */
export interface MertensSetup {
  x: bigint;
  u: bigint;
  length: number;
}

function openSum({ x, u, length }: MertensSetup): UnitRunner<Interval> {
  const segments = new Segments(u);
  const lastK = x / (u + 1n);
  const moebius = openMoebius(u > lastK ? u : lastK);
  const machine = new Machine(64);
  const kernels = machine.load(MERTENS_MODULE);
  // Only a segment below √x can be quicker to sum directly.
  const listedUpTo = 2 * Number(integerRoot(x, 2));
  const values = machine.allocate(SIEVED_BYTES + 16);
  const sums = machine.allocate(2 * length + 64);
  const list = machine.allocate(4 * Math.min(length, listedUpTo + 64) + 16);
  const quotients = machine.allocate(8 * Number(lastK));
  /** The y = x / k for the k with μ = 1, and for those with −1. */
  let signed: Span[] | undefined;

  function* listQuotients(): Steps<Span[]> {
    const words = new BigInt64Array(machine.u8.buffer, quotients, Number(lastK));
    let [ones, others] = [0, words.length];
    yield* moebius({ start: 1n, stop: lastK }, (mus, offset) =>
      mus.forEach((mu, i) => {
        if (mu > 0) words[ones++] = x / BigInt(offset + i + 1);
        if (mu < 0) words[--others] = x / BigInt(offset + i + 1);
      }));
    return [[0, ones], [others, words.length]].map(([from, to]) => ({
      begin: quotients + 8 * from,
      end: quotients + 8 * to,
    }));
  }

  /** Lists the odd m with μ = 1 and then those with −1, from the running sums. Returns the ends of both lists. */
  function listSigns(low: number, count: number): Address[] {
    const { u32, f64 } = machine;
    let end = list / 8;
    return [1, -1].map((mu) => {
      for (let i = 0, before = 0; i < count; i++) {
        const sum = u32[sums / 4 + i];
        if ((sum - before | 0) === mu) f64[end++] = low + 2 * i;
        before = sum;
      }
      return 8 * end;
    });
  }

  /** Σ μ(k)·T(x / k), for the m in [low, high). */
  function* sumBetween(low: number, high: number): Steps<bigint> {
    let total = 0;
    yield* moebius({ start: BigInt(low), stop: BigInt(high - 1) }, (mus, offset) => {
      machine.u8.set(new Uint8Array(mus.buffer, mus.byteOffset, mus.length), values);
      total = kernels.sumOdd(values, values + mus.length, sums + 2 * offset, total);
    });
    const [ones, middle, listEnd] = high <= listedUpTo + 64
      ? [list, ...listSigns(low, Math.ceil((high - low) / 2))]
      : [0, 0, 0];
    let sum = 0n;
    for (const [sign, { begin, end }] of signed!.entries()) {
      for (let at = begin, part; at < end; yield 0) {
        [at, part] = kernels.sumSegment(at, end, BigInt(low), BigInt(high), sums, BigInt(total), ones, middle, listEnd);
        sum += sign === 0 ? part : -part;
      }
    }
    return sum;
  }

  return function* ({ start, stop }): Pieces {
    signed ??= yield* listQuotients();
    const [ones, others] = signed;
    let sum = start === 0n ? BigInt((ones.end - ones.begin - (others.end - others.begin)) / 8) : 0n;
    for (let turn = start; turn <= stop; turn++) {
      const [low, high] = segments.at(turn);
      for (let from = low; from < high; from += length) sum -= yield* sumBetween(from, Math.min(high, from + length));
      yield 1 / Number(stop - start + 1n);
    }
    yield pieceOf([sum >> 32n, sum].map((half) => Number(BigInt.asUintN(32, half))));
  };
}

/** A unit is some turns of the segments. Its piece is their share of M(x) modulo 2^64, in two halves. */
export const MERTENS_SUM: Work<MertensSetup, Interval> = {
  name: "mertens",
  modules: [...VALUES.modules, MERTENS_MODULE],
  open: openSum,
};

/** A unit is a part of a table's interval, and its pieces are those of a tally. */
export const MOEBIUS_TALLY: Work<TallySpec, Interval> = {
  name: "moebiusTally",
  modules: VALUES.modules,
  open(spec) {
    const moebius = openMoebius(spec.stop);
    return function* (part): Pieces {
      const { firstRow, count } = cellsOf(spec, part);
      const [firstEnd, step] = [Number(firstRow - part.start) + 1, Number(spec.step ?? 0n)];
      const totals = new Float64Array(count);
      let cell = 0;
      yield* moebius(part, (mus, offset) => {
        for (let i = 0; i < mus.length;) {
          const end = firstEnd + step * cell - offset;
          let sum = 0;
          for (const stop = Math.min(mus.length, end); i < stop; i++) sum += mus[i];
          totals[cell] += sum;
          if (i === end) cell++;
        }
      });
      yield* writeCells(spec, part, totals);
    };
  },
};
