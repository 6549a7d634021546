/** Combinatorial counting as work for threads. Once a thread has the tables, it sums any range of any term. */

import { PIECE_BYTES } from "../../foundation/run/tuning.ts";
import type { Pieces, UnitRunner, Work } from "../../foundation/run/work.ts";
import { SIEVE_MODULE, SieveMachine } from "../../foundation/sieve/kernels.ts";
import { basePrimes } from "../../foundation/sieve/segments.ts";
import type { Steps } from "../../foundation/wasm/machine.ts";
import { sumEasy } from "./ac.ts";
import { sumQuotients } from "./b.ts";
import type { Bounds } from "./bounds.ts";
import { sumHard } from "./d.ts";
import { COUNTING_MODULE, SHARED_COUNTING_MODULE } from "./kernels.ts";
import type { Amount, Sums, Term } from "./partial_sums.ts";
import { sumOrdinary } from "./phi0.ts";
import { finishedTables, openSharedTables, runTableStep, type TableStep } from "./shared_tables.ts";
import { sumSigma } from "./sigma.ts";
import { buildTables, type Tables } from "./tables.ts";
import { WEIGHED_TERMS } from "./weights/terms.ts";
import type { Weight } from "./weights/weight.ts";

/** A unit of work: the part [from, to) of a term's range. */
export interface TermRange {
  term: Term;
  from: number;
  to: number;
}

/** `block` is the most numbers that a thread sieves at once, a multiple of EASY_WINDOW. Threads may share `tables`. */
export type CountingSetup = Bounds & { block: number; tables?: WebAssembly.Memory };

/** Sums go between threads as text, in as many pieces as that takes. */
function* writeSums({ sum, weights, counts }: Sums): Pieces {
  const text = new TextEncoder().encode([sum, ...weights, ...counts, weights.length].join());
  for (let at = 0; at < text.length; at += PIECE_BYTES) yield text.subarray(at, at + PIECE_BYTES);
}

export function readSums(text: string, weight?: Weight): Sums {
  const [sum, ...rest] = text.split(",");
  const levels = Number(rest.pop());
  const amounts = rest.map<Amount>(weight ? BigInt : Number);
  return { sum: BigInt(sum), weights: amounts.slice(0, levels), counts: amounts.slice(levels) };
}

export function* sumTermRange(tables: Tables, { term, from, to }: TermRange, block: number): Steps<Sums> {
  if (tables.weight) return yield* WEIGHED_TERMS[term](tables, from, to);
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
    // B needs no filled tables.
    const isB = space !== undefined && range.term === "b";
    if (!isB) tables ??= finishedTables(space!);
    const given = isB ? space as Tables : tables!;
    const sums = yield* sumTermRange(given, range, setup.block);
    machine.release(mark);
    yield* writeSums(sums);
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
