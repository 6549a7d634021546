/** The job that tallies primes or tuples: by class, by a sum, and in the rows of a table. It prints no prime. */

import { discard } from "../../../foundation/arithmetic/ascending.ts";
import { valuesOf } from "../../../foundation/run/work.ts";
import { type Block, numberAt, residueOf } from "../../../foundation/sieve/block.ts";
import { SieveMachine } from "../../../foundation/sieve/kernels.ts";
import { COST } from "../../../foundation/sieve/tuning.ts";
import { type Address, finishSteps, type Steps } from "../../../foundation/wasm/machine.ts";
import { Spare } from "../../../foundation/wasm/spare.ts";
import { visitPlanes } from "../count.ts";
import type { BlockSource, FoldingJob, Interval } from "../job.ts";
import { sievedSelections, splitTuples } from "../tuples.ts";
import { TALLY_MODULE } from "./kernels.ts";
import {
  type Cells,
  cellsBy,
  emptyTotals,
  EntryWriter,
  readEntries,
  ROWS_ARE_WHOLE,
  type Tally,
  type TallySpec,
  type Totals,
} from "./measure.ts";
import { type Reducer, reducerOf } from "./reducers.ts";

/** The most totals that a part has, for all its cells and classes. */
const PART_TOTALS = 2 ** 17;

/** A tuple belongs to the first row that its last member does not pass. */
function widthOf({ patterns: [pattern] }: TallySpec): bigint {
  return BigInt(pattern.at(-1)!);
}

/** The cells of a part. A tuple belongs to the row in which its last member lies. */
export function cellsOf(spec: TallySpec, { start, stop }: Interval): Cells {
  return cellsBy(spec.step, { start: start + widthOf(spec), stop: stop + widthOf(spec) });
}

/** The pieces for the `totals` of a part's cells. */
export function* writeCells(
  spec: TallySpec,
  part: Interval,
  totals: ArrayLike<number | bigint>,
): Generator<Uint8Array, void, void> {
  const { step, classes } = spec;
  const { firstRow } = cellsOf(spec, part);
  const writer = new EntryWriter();
  for (let at = 0, marked = -1; at < totals.length; at++) {
    if (!totals[at]) continue;
    const cell = Math.floor(at / classes);
    if (step && cell > marked) writer.add(Number(ROWS_ARE_WHOLE), firstRow + step * BigInt(cell) - 1n);
    marked = cell;
    writer.add(at % classes + 1, totals[at]);
    if (writer.isFull) yield writer.take();
  }
  if (step) writer.add(Number(ROWS_ARE_WHOLE), part.stop + widthOf(spec));
  yield writer.take();
}

const MACHINES = new Spare(() => new SieveMachine());

/** The piece for some ascending tuples that no plane holds. */
function writeTallied(spec: TallySpec, tuples: bigint[][]): Uint8Array {
  const writer = new EntryWriter();
  finishSteps(MACHINES.lend(function* (machine): Steps {
    const reducer = tuples.length > 0 && reducerOf(machine, { ...spec, classes: 1 }, tuples.length);
    for (const [index, tuple] of tuples.entries()) {
      (reducer as Reducer).addOne(index, tuple);
      if (spec.step) writer.add(Number(ROWS_ARE_WHOLE), tuple.at(-1)! - 1n);
      writer.add(Number(tuple[0] % BigInt(spec.classes)) + 1, (reducer as Reducer).totals[index]);
      yield 0;
    }
  }));
  return writer.take();
}

/** A new region with two f64 for each cell: the first of the block's candidates after it, and 0. */
function storeCells(machine: SieveMachine, spec: TallySpec, part: Interval, { origin, selection }: Block): Address {
  const { firstRow, count } = cellsOf(spec, part);
  const { modulus } = selection;
  const cells = machine.allocateFilled(16 * count, 0);
  for (
    let cell = 0, reach = firstRow - widthOf(spec) - origin + modulus;
    cell < count;
    cell++, reach += spec.step ?? 0n
  ) {
    machine.f64[cells / 8 + 2 * cell] = cell < count - 1 ? Number(reach / modulus) : Infinity;
  }
  return cells;
}

function* tallySource(
  machine: SieveMachine,
  source: BlockSource,
  spec: TallySpec,
  part: Interval,
  reducer: Reducer,
): Steps {
  const { block } = source;
  const { wheel, selection } = block;
  const { count } = cellsOf(spec, part);
  const cells = storeCells(machine, spec, part, block);
  const endOf = (cell: number): number => machine.f64[cells / 8 + 2 * cell];
  const isCount = spec.of === "count" && spec.classes === 1;
  const [stride, members] = [selection.modulus * BigInt(wheel), selection.pattern.map(BigInt)];
  yield* visitPlanes(machine, source, function* (at, index, column, bits) {
    const first = wheel * column + residueOf(block, index);
    let cell = 0;
    for (let leap = 2 ** 20; leap >= 1; leap /= 2) {
      if (cell + leap < count && endOf(cell + leap - 1) <= first) cell += leap;
    }
    if (isCount) return machine.load(TALLY_MODULE).countCells(at, bits, first, wheel, cells + 16 * cell);
    const plane = { at, first: numberAt(block, index, column), stride, members };
    for (let from = 0, to; from < bits; from = to, cell++) {
      to = Math.min(bits, Math.ceil((endOf(cell) - first) / wheel));
      if (from < to) reducer.add(cell, plane, from, to);
      if (cell % 1024 === 0) yield 0;
    }
  });
  for (let cell = 0; isCount && cell < count; cell++) {
    (reducer.totals as number[])[cell] += machine.f64[cells / 8 + 2 * cell + 1];
  }
}

/** Adds entries to some totals. */
export function addEntries(totals: Totals, entries: bigint[], from: number = 0, to: number = entries.length): void {
  for (let at = from; at < to; at += 2) {
    const key = Number(entries[at]);
    totals[key - 1] = (totals[key - 1] ?? 0n) + entries[at + 1];
  }
}

export const TALLY: FoldingJob<TallySpec, Tally> = {
  name: "tally",
  modules: [TALLY_MODULE],
  requests: (spec) => sievedSelections(spec).map((selection) => ({ selection })),
  longest: ({ step, classes, modulus }) =>
    step ? Math.max(Number(modulus), Number(step) * Math.ceil(PART_TOTALS / classes)) : Infinity,
  output: ({ step, classes }) => ({ bytes: step ? 24 * (classes + 1) / Number(step) : 0, ns: 0 }),
  perPartNs: ({ classes }) => COST.talliedClass * classes,
  long: { tuples: (spec) => spec, write: writeTallied },
  *read(machine, sources, spec, part) {
    const reducer = reducerOf(machine, spec, cellsOf(spec, part).count);
    for (const source of sources) yield* tallySource(machine, source, spec, part, reducer);
    yield* writeCells(spec, part, reducer.totals);
    if (reducer.totals instanceof Float64Array) discard(reducer.totals);
  },
  open(spec, slice) {
    const { unsieved, rest } = splitTuples(spec, slice);
    return { result: { totals: [], entries: readEntries(valuesOf(writeTallied(spec, unsieved))) }, rest };
  },
  decode: (piece) => ({ totals: [], entries: readEntries(piece) }),
  /** Only for a tally without rows. */
  join(spec, earlier, later) {
    const isPacked = spec.classes === 1 || !Array.isArray(earlier.totals);
    const totals = isPacked ? earlier.totals : emptyTotals(spec);
    for (const more of isPacked ? [later.totals] : [earlier.totals, later.totals]) {
      for (let i = 0; i < more.length; i++) totals[i] = (totals[i] ?? 0n) + more[i];
    }
    addEntries(totals, earlier.entries);
    addEntries(totals, later.entries);
    return { totals, entries: [] };
  },
};
