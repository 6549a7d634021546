/** Combinatorial counting as work for threads. Once a thread has the tables, it sums any range of any term. */

import { pieceOf, type Pieces, type UnitRunner, valuesOf, type Work } from "../run/work.ts";
import { SIEVE_MODULE, SieveMachine } from "../sieve/kernels.ts";
import { basePrimes } from "../sieve/segments.ts";
import type { Steps } from "../wasm/machine.ts";
import { sumEasy } from "./ac.ts";
import { sumQuotients } from "./b.ts";
import type { Bounds } from "./bounds.ts";
import { sumHard } from "./d.ts";
import { COUNTING_MODULE, SHARED_COUNTING_MODULE } from "./kernels.ts";
import type { Sums, Term } from "./partial_sums.ts";
import { sumOrdinary } from "./phi0.ts";
import { finishedTables, openSharedTables, runTableStep, type TableStep } from "./shared_tables.ts";
import { sumSigma } from "./sigma.ts";
import { buildTables, type Tables } from "./tables.ts";

/** A unit of work: the part [from, to) of a term's range. */
export interface TermRange {
  term: Term;
  from: number;
  to: number;
}

/** `block` is the most numbers that a thread sieves at once, a multiple of EASY_WINDOW. Threads may share `tables`. */
export type CountingSetup = Bounds & { block: number; tables?: WebAssembly.Memory };

/** A sum is sent between threads as two f64: this many low bits, and the rest. */
const LOW_BITS = 48;

export function readSums(piece: Uint8Array): Sums {
  const [high, low, levels, ...rest] = valuesOf(piece);
  return {
    sum: (BigInt(high) << BigInt(LOW_BITS)) + BigInt(low),
    weights: rest.slice(0, levels),
    counts: rest.slice(levels),
  };
}

export function* sumTermRange(tables: Tables, { term, from, to }: TermRange, block: number): Steps<Sums> {
  if (term === "ac") return yield* sumEasy(tables, from, to, block);
  if (term === "b") return yield* sumQuotients(tables, from, to, block);
  if (term === "d") return yield* sumHard(tables, from, to);
  return term === "phi0" ? yield* sumOrdinary(tables, from, to) : sumSigma(tables);
}

function openCounting(setup: CountingSetup): UnitRunner<TermRange | TableStep> {
  const machine = new SieveMachine();
  const space = setup.tables && openSharedTables(machine, setup, setup.tables);
  let tables: Tables | undefined;
  return function* (range): Pieces {
    if ("build" in range) return yield* runTableStep(space!, range);
    if (!space) tables ??= yield* buildTables(machine, setup, yield* basePrimes(machine, setup.y));
    const mark = machine.mark();
    const { sum, weights, counts } = range.term === "b"
      ? yield* sumQuotients(space ?? tables!, range.from, range.to, setup.block)
      : yield* sumTermRange(tables ??= finishedTables(space!), range, setup.block);
    machine.release(mark);
    yield pieceOf([
      Number(sum >> BigInt(LOW_BITS)),
      Number(BigInt.asUintN(LOW_BITS, sum)),
      weights.length,
      ...weights,
      ...counts,
    ]);
  };
}

type CountingWork = Work<CountingSetup, TermRange | TableStep>;

export const COUNTING: CountingWork = {
  name: "counting",
  modules: [SIEVE_MODULE, COUNTING_MODULE],
  open: openCounting,
};
export const SHARED_COUNTING: CountingWork = {
  name: "sharedCounting",
  modules: [SIEVE_MODULE, SHARED_COUNTING_MODULE],
  open: openCounting,
};
