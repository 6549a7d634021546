/** Runs what is left of a combinatorial count, on one thread or several. */

import type { RunContext } from "../../foundation/run/context.ts";
import { Cutter } from "../../foundation/run/cutter.ts";
import { Ledger } from "../../foundation/run/ledger.ts";
import { runWork } from "../../foundation/run/run_work.ts";
import type { Assignment } from "../../foundation/run/work.ts";
import { classCount } from "./bounds.ts";
import { costBetween } from "./cost.ts";
import { scheduleCount } from "./count_plan.ts";
import { coverOfTerm, extendSum, GRAINS, type PartialCount, type Term, TERMS } from "./partial_sums.ts";
import { allocateSharedTables, coverOfStep, TableBuilder, type TableStep } from "./shared_tables.ts";
import { MAX_UNIT_NS, MIN_LONE_UNIT_NS, MIN_UNIT_NS, UNITS_PER_THREAD } from "./tuning.ts";
import { COUNTING, type CountingSetup, readSums, SHARED_COUNTING, type TermRange } from "./work.ts";

/** The sums that a thread may have waiting, behind a unit that takes far longer than was estimated. */
const WAITING_SUMS = 128;

/** Finishes a partial count, and yields each state on the way. */
export async function* extendCount(start: PartialCount, context: RunContext): AsyncGenerator<PartialCount, void, void> {
  const { threads, block, ns, sharesTables } = scheduleCount(start, context);
  const { x, y, weight } = start;
  // Joining a unit takes time for each pair of classes.
  const scale = Math.ceil(classCount(weight) / 8);
  const shortestNs = scale * (threads > 1 ? MIN_UNIT_NS : MIN_LONE_UNIT_NS);
  const ledger = new Ledger(...TERMS.map((term) => coverOfTerm(term, start[term].to, start[term].end)));
  const builder = new TableBuilder(y, ledger);
  // The first units are short, so that a run that is soon stopped has something to save.
  const cutter = new Cutter(threads, shortestNs);
  let leftNs = ns;
  function* rangesOf(term: Term): Generator<TermRange, void, void> {
    const { end } = start[term];
    for (let from = start[term].to; from < end;) {
      const after = (grains: bigint): number => from + GRAINS[term] * Number(grains);
      const nsOf = (grains: bigint): number => costBetween(start, term, from, after(grains));
      const longestNs = Math.min(scale * MAX_UNIT_NS, leftNs / threads / UNITS_PER_THREAD);
      const grains = cutter.cut(BigInt((end - from) / GRAINS[term]), {
        nsOf,
        setUpNs: 0,
        leftNs,
        shortestNs,
        longestNs,
      });
      const to = after(grains);
      leftNs -= nsOf(grains);
      yield { term, from, to };
      from = to;
    }
  }
  function* units(): Generator<TermRange | TableStep | undefined, void, void> {
    const ofB = rangesOf("b");
    // B needs no tables, so it fills the time in which a thread would wait for them.
    for (const step of sharesTables ? builder.steps() : []) yield step ?? (ofB.next().value || undefined);
    for (const term of TERMS) yield* term === "b" ? ofB : rangesOf(term);
  }
  let state = start;
  let text = "";
  const assignment: Assignment<CountingSetup, TermRange | TableStep> = {
    work: sharesTables ? SHARED_COUNTING : COUNTING,
    setup: { x, y, weight, block, tables: sharesTables ? allocateSharedTables(start) : undefined },
    units: units(),
    ledger,
    coverOf: (unit) => "build" in unit ? coverOfStep(unit) : coverOfTerm(unit.term, unit.from, unit.to),
    threads,
    ahead: true,
    waiting: WAITING_SUMS,
    unordered: (unit) => "build" in unit,
    shareOf: (unit) => "build" in unit ? 0 : costBetween(start, unit.term, unit.from, unit.to) / ns,
  };
  for await (const { unit, piece } of runWork(assignment, context)) {
    if ("build" in unit) {
      builder.read(piece);
      continue;
    }
    text += new TextDecoder().decode(piece);
    if (piece) continue;
    const { term, to } = unit;
    // The first unit has had to build the tables.
    if (state === start) context.onResumed?.();
    state = { ...state, [term]: extendSum(state[term], readSums(text, weight), to, weight) };
    text = "";
    yield state;
  }
}
