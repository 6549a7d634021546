/** Runs what is left of a combinatorial count, on one thread or several. */

import type { RunContext } from "../../foundation/run/context.ts";
import { Ledger } from "../../foundation/run/ledger.ts";
import { runWork } from "../../foundation/run/run_work.ts";
import type { Assignment } from "../../foundation/run/work.ts";
import { classCount } from "./bounds.ts";
import { costBetween, cutAfter } from "./cost.ts";
import { scheduleCount } from "./count_plan.ts";
import { coverOfTerm, extendSum, type PartialCount, type Term, TERMS } from "./partial_sums.ts";
import { allocateSharedTables, coverOfStep, TableBuilder, type TableStep } from "./shared_tables.ts";
import { MAX_UNIT_NS, MIN_UNIT_NS, UNITS_PER_THREAD } from "./tuning.ts";
import { COUNTING, type CountingSetup, readSums, SHARED_COUNTING, type TermRange } from "./work.ts";

/** A unit may be longer than planned by this share, which saves steps of the search. */
const UNIT_SLACK = 0.3;

/** The sums that a thread may have waiting, behind a unit that takes far longer than was estimated. */
const WAITING_SUMS = 128;

/** Finishes a partial count, and yields each state on the way. */
export async function* extendCount(start: PartialCount, context: RunContext): AsyncGenerator<PartialCount, void, void> {
  const { threads, block, ns, sharesTables } = scheduleCount(start, context);
  const { x, y, weight } = start;
  // Joining a unit takes time for each pair of classes.
  const scale = Math.ceil(classCount(weight) / 8);
  const shortest = scale * (threads > 1 ? MIN_UNIT_NS : 4 * MIN_UNIT_NS);
  const ledger = new Ledger(...TERMS.map((term) => coverOfTerm(term, start[term].to, start[term].end)));
  const builder = new TableBuilder(y, ledger);
  let left = ns;
  // The first units are short, so that a run that is soon stopped has something to save.
  let longest = shortest;
  function* rangesOf(term: Term): Generator<TermRange, void, void> {
    const { end } = start[term];
    for (let from = start[term].to; from < end;) {
      const unitNs = Math.min(longest, Math.max(shortest, left / threads / UNITS_PER_THREAD));
      const to = cutAfter(start, term, from, end, unitNs, UNIT_SLACK);
      left -= costBetween(start, term, from, to);
      yield { term, from, to };
      from = to;
    }
  }
  function* units(): Generator<TermRange | TableStep | undefined, void, void> {
    const ofB = rangesOf("b");
    // B needs no tables, so it fills the time in which a thread would wait for them.
    if (sharesTables) { for (const step of builder.steps()) yield step ?? (ofB.next().value || undefined); }
    for (const term of TERMS) {
      for (const range of term === "b" ? ofB : rangesOf(term)) {
        yield range;
        if (term !== "sigma") longest = Math.min(scale * MAX_UNIT_NS, 2 * longest);
      }
    }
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
    if ("build" in unit) builder.read(piece);
    else if (piece) text += new TextDecoder().decode(piece);
    if ("build" in unit || piece) continue;
    const { term, to } = unit;
    // The first unit has had to build the tables.
    if (state === start) context.onResumed?.();
    state = { ...state, [term]: extendSum(state[term], readSums(text, weight), to, weight) };
    text = "";
    yield state;
  }
}
