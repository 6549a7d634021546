/** The job that lists primes or tuples, in ascending order. */

import { max, min } from "../../foundation/arithmetic/integers.ts";
import { PROVEN_BELOW } from "../../foundation/arithmetic/primality.ts";
import type { Pieces } from "../../foundation/run/work.ts";
import type { Block } from "../../foundation/sieve/block.ts";
import { collect } from "../../foundation/sieve/collect.ts";
import { gather } from "../../foundation/sieve/gather.ts";
import { SieveMachine } from "../../foundation/sieve/kernels.ts";
import { solutionDensity } from "../../foundation/sieve/plan/wheels.ts";
import { COLLECTED_MEMBERS, COST, MAX_ORDERED_PLANES, MAX_SCANNED_PLANES } from "../../foundation/sieve/tuning.ts";
import type { Span } from "../../foundation/wasm/machine.ts";
import type { BlockSource, Interval, Job, TupleSpec } from "./job.ts";
import { JOBS_MODULE } from "./kernels.ts";
import { bytesPerNumber, type Format, Printer, tupleLines } from "./printer.ts";
import { isPlain, sievedSelections, splitTuples } from "./tuples.ts";

export interface ListSpec extends TupleSpec {
  format: Format;
}

/** How many tuples are written out as f64 before they are printed. */
const BATCH_LINES = 512;
/** A batch's members stay this close to its first, so that they are exact as f64. */
const BATCH_REACH = 2 ** 50;

/** Steps through a block's solutions in ascending order. `next` is the current one, or Infinity after the last. */
class Cursor {
  next = 0;
  #values: Span = { begin: 0, end: 0 };

  /** The `batches` are arrays of f64, as `gather` yields them. */
  constructor(
    private readonly machine: SieveMachine,
    readonly block: Block,
    private readonly batches: Iterator<Span, void>,
  ) {}

  /** Moves to the next solution. Returns false if it only fetched a batch, and must be called again. */
  advance(): boolean {
    if (this.#values.begin < this.#values.end) {
      this.next = this.machine.f64[this.#values.begin / 8];
      this.#values.begin += 8;
      return true;
    }
    const batch = this.batches.next();
    if (batch.done) this.next = Infinity;
    else this.#values = batch.value;
    return batch.done === true;
  }
}

/** Merges the solutions of several blocks, one for each pattern, and prints every member of each. */
function* printTuples(machine: SieveMachine, printer: Printer, sources: BlockSource[]): Pieces {
  const { origin, selection: { modulus, pattern: { length } } } = sources[0].block;
  const scale = Number(modulus);
  const cursors: Cursor[] = [];
  for (const source of sources) {
    const batches = source.block.plan.table
      ? gather(machine, yield* source.sieve(), 0)
      : [yield* collect(machine, source.block, source.share)].values();
    cursors.push(new Cursor(machine, source.block, batches));
  }
  const begin = machine.allocate(8 * length * BATCH_LINES);
  const earliest = (): Cursor => cursors.reduce((a, b) => b.next < a.next ? b : a);
  for (const cursor of cursors) while (!cursor.advance()) yield 0;

  for (let cursor = earliest(); cursor.next < Infinity;) {
    const first = cursor.next;
    let end = begin;
    for (let lines = 0; lines < BATCH_LINES && (cursor.next - first) * scale < BATCH_REACH; lines++) {
      for (const d of cursor.block.selection.pattern) {
        machine.f64[end / 8] = (cursor.next - first) * scale + d;
        end += 8;
      }
      while (!cursor.advance()) yield 0;
      cursor = earliest();
    }
    yield* printer.print(origin + modulus * BigInt(first), { begin, end });
  }
}

/** The most planes that a table may have for tuples of this length, or undefined if they need no table. */
function planesFor(members: number): number | undefined {
  if (members >= COLLECTED_MEMBERS) return undefined;
  return members === 1 ? MAX_SCANNED_PLANES : MAX_ORDERED_PLANES;
}

export const LIST: Job<ListSpec> = {
  name: "list",
  long: {
    tuples: (spec) => spec,
    write: ({ format }, tuples) => tupleLines(tuples, format, "probable primes"),
  },
  modules: [JOBS_MODULE],
  requests: (spec) =>
    sievedSelections(spec).map((selection) => ({
      selection,
      maxPlanes: planesFor(selection.pattern.length),
    })),
  readsQuickly: isPlain,
  output(spec, top) {
    const perLine = spec.patterns[0].length;
    const lines = sievedSelections(spec).reduce((sum, selection) => sum + solutionDensity(selection, top), 0);
    const numbers = perLine * lines / Number(spec.modulus);
    return {
      bytes: numbers * bytesPerNumber(spec.format, perLine, top),
      ns: numbers * (isPlain(spec) ? COST.listedPrime : COST.listedNumber),
    };
  },
  *read(machine, sources, spec) {
    const printer = new Printer(machine, spec.format, spec.patterns[0].length);
    yield* isPlain(spec) ? printer.printTable(yield* sources[0].sieve()) : printTuples(machine, printer, sources);
    yield* printer.flush();
  },
};

function printUnsieved(format: Format, tuples: bigint[][]): Uint8Array[] {
  const machine = new SieveMachine();
  const { length } = tuples[0];
  const pieces: Uint8Array[] = [];
  const printer = new Printer(machine, format, length);
  const begin = machine.allocate(8 * length);
  for (const tuple of tuples) {
    machine.f64.set(tuple.map((member) => Number(member - tuple[0])), begin / 8);
    for (const piece of printer.print(tuple[0], { begin, end: begin + 8 * length })) pieces.push(piece.slice());
  }
  return [...pieces, ...printer.flush()];
}

/**
 * Starts a listing from `start` on. `head` prints its first lines, which need no sieve, and the `tasks` are the rest.
 * JSON has a second task from where its lines are flagged as probable.
 */
export function openList(
  spec: ListSpec,
  start: bigint,
): { head(): Uint8Array[]; tasks: { spec: ListSpec; interval: Interval }[] } {
  const { unsieved, rest } = splitTuples(spec, { start, stop: spec.stop });
  const head = (): Uint8Array[] => unsieved.length > 0 ? printUnsieved(spec.format, unsieved) : [];
  if (spec.format !== "json") return { head, tasks: [{ spec, interval: rest }] };
  const probable = PROVEN_BELOW - BigInt(spec.patterns[0].at(-1)!);
  return {
    head,
    tasks: [
      { spec, interval: { start: rest.start, stop: min(rest.stop, probable - 1n) } },
      { spec: { ...spec, format: "probable-json" }, interval: { start: max(rest.start, probable), stop: rest.stop } },
    ],
  };
}
