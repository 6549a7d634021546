/** Lists primes or tuples in ascending order. */

import { max, min } from "../arithmetic/integers.ts";
import { PROVEN_BELOW } from "../arithmetic/primality.ts";
import type { Pieces } from "../run/work.ts";
import { gather } from "../sieve/gather.ts";
import { SieveMachine } from "../sieve/kernels.ts";
import { solutionDensity } from "../sieve/plan/plan.ts";
import type { Table } from "../sieve/table.ts";
import { COST, MAX_ORDERED_PLANES, MAX_SCANNED_PLANES } from "../sieve/tuning.ts";
import type { Span } from "../wasm/machine.ts";
import type { Interval, Job } from "./job.ts";
import { JOBS_MODULE } from "./kernels.ts";
import { bytesPerNumber, type Format, Printer } from "./printer.ts";
import { sievedSelections, splitTuples, type TupleSpec } from "./tuples.ts";

export interface ListSpec extends TupleSpec {
  format: Format;
}

/** Lines that are spelled out before they are printed. */
const BATCH_LINES = 512;
/** A batch's members stay this close to its first, so that they are exact as f64. */
const BATCH_REACH = 2 ** 50;

/** A table's solutions, one at a time. `next` is Infinity after the last. */
class Cursor {
  next = 0;
  readonly #batches: Iterator<Span, void>;
  #values: Span = { begin: 0, end: 0 };

  constructor(private readonly machine: SieveMachine, readonly table: Table) {
    this.#batches = gather(machine, table, 0);
  }

  /** Returns false if it has fetched a batch instead, and must be called again. */
  advance(): boolean {
    if (this.#values.begin < this.#values.end) {
      this.next = this.machine.f64[this.#values.begin / 8];
      this.#values.begin += 8;
      return true;
    }
    const batch = this.#batches.next();
    if (batch.done) this.next = Infinity;
    else this.#values = batch.value;
    return batch.done === true;
  }
}

/** Merges the tables' solutions, and prints every member of each. */
function* printTuples(machine: SieveMachine, printer: Printer, tables: Table[]): Pieces {
  const { origin, selection: { modulus, pattern: { length } } } = tables[0].block, scale = Number(modulus);
  const cursors = tables.map((table) => new Cursor(machine, table));
  const begin = machine.allocate(8 * length * BATCH_LINES);
  const earliest = (): Cursor => cursors.reduce((a, b) => b.next < a.next ? b : a);
  for (const cursor of cursors) while (!cursor.advance()) yield 0;

  for (let cursor = earliest(); cursor.next < Infinity;) {
    const first = cursor.next;
    let end = begin;
    for (let lines = 0; lines < BATCH_LINES && (cursor.next - first) * scale < BATCH_REACH; lines++) {
      for (const d of cursor.table.block.selection.pattern) {
        machine.f64[end / 8] = (cursor.next - first) * scale + d;
        end += 8;
      }
      while (!cursor.advance()) yield 0;
      cursor = earliest();
    }
    yield* printer.print(origin + modulus * BigInt(first), { begin, end });
  }
}

export const LIST: Job<ListSpec> = {
  name: "list",
  modules: [JOBS_MODULE],
  needs: (spec) =>
    sievedSelections(spec).map((selection) => ({
      selection,
      maxPlanes: selection.pattern.length === 1 ? MAX_SCANNED_PLANES : MAX_ORDERED_PLANES,
    })),
  output(spec, top) {
    const perLine = spec.patterns[0].length;
    const lines = sievedSelections(spec).reduce((sum, selection) => sum + solutionDensity(selection, top), 0);
    const numbers = perLine * lines / Number(spec.modulus);
    return { bytes: numbers * bytesPerNumber(spec.format, perLine, top), ns: numbers * COST.listedNumber };
  },
  *read(machine, sources, spec) {
    const tables: Table[] = [];
    for (const source of sources) tables.push(yield* source.sieve());
    const perLine = spec.patterns[0].length;
    const printer = new Printer(machine, spec.format, perLine);
    if (perLine > 1 || spec.modulus > 1n) {
      yield* printTuples(machine, printer, tables);
    } else {
      for (const values of gather(machine, tables[0], 0)) {
        yield* printer.print(tables[0].block.origin, values);
        yield 0;
      }
    }
    yield* printer.flush();
  },
};

/**
 * A listing from `start` on: its first lines, which need no sieve, and the tasks for the rest. JSON takes a second
 * task from where its lines are flagged as probable.
 */
export function openList(
  spec: ListSpec,
  start: bigint,
): { head: Uint8Array[]; tasks: { spec: ListSpec; interval: Interval }[] } {
  const { unsieved, rest } = splitTuples(spec, { start, stop: spec.stop });
  const head: Uint8Array[] = [];
  if (unsieved.length > 0) {
    const machine = new SieveMachine(), { length } = unsieved[0];
    const printer = new Printer(machine, spec.format, length);
    const begin = machine.allocate(8 * length);
    for (const tuple of unsieved) {
      machine.f64.set(tuple.map((member) => Number(member - tuple[0])), begin / 8);
      for (const piece of printer.print(tuple[0], { begin, end: begin + 8 * length })) head.push(piece.slice());
    }
    head.push(...printer.flush());
  }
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
