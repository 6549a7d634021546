/**
 * One set of a count's tables for all its threads, in shared memory. The threads build it between them, in three waves
 * of units: a first stretch, on which the others depend; those others; and the levels' records.
 */

import { BOOTSTRAP_LIMIT, primeCountBound } from "../../foundation/arithmetic/small_primes.ts";
import { type Cover, type Ledger, numbered } from "../../foundation/run/ledger.ts";
import { pieceOf, type Pieces, valuesOf } from "../../foundation/run/work.ts";
import { openBlock } from "../../foundation/sieve/block.ts";
import type { SieveMachine } from "../../foundation/sieve/kernels.ts";
import { SEGMENT } from "../../foundation/sieve/layout.ts";
import { basePrimes, sieveSegments } from "../../foundation/sieve/segments.ts";
import { ALL_PRIMES } from "../../foundation/sieve/selection.ts";
import { roundUp, sharedWasmMemory, type Steps } from "../../foundation/wasm/machine.ts";
import type { Bounds } from "./bounds.ts";
import { SHARED_COUNTING_MODULE } from "./kernels.ts";
import {
  enterLevels,
  enterStretch,
  filledTables,
  mapTables,
  STRETCH_GRAIN,
  type TableMap,
  type Tables,
  type TableSpace,
  useTables,
} from "./tables.ts";
import { TABLE_STRETCHES } from "./tuning.ts";

/**
 * A unit that builds: the stretch that follows `above` and its `first` primes, or without those the levels' records.
 */
export interface TableStep {
  build: { above: number; upTo: number; first: number } | null;
}

const LEVELS = numbered("levels' records", 1);

function entriesUpTo(above: number, upTo: number): Cover {
  return numbered("tables' entries", above + 1, upTo - above);
}

export function coverOfStep({ build }: TableStep): Cover {
  return build ? entriesUpTo(build.above, build.upTo) : LEVELS;
}

/** The memory starts with the levels' sum, in two words. */
const PRIMES = 64;

function mapOf(bounds: Bounds): TableMap {
  return mapTables(bounds, PRIMES, roundUp(PRIMES + 4 * primeCountBound(bounds.y) + 64, 64));
}

/** Where the stretches end. A composite m is at least 17 times the cofactor that it is entered from. */
function endsOfStretches(y: number): number[] {
  const ends = [];
  for (
    let end = roundUp(Math.max(BOOTSTRAP_LIMIT, y / 17), STRETCH_GRAIN);
    end < y;
    end += roundUp(y / TABLE_STRETCHES, STRETCH_GRAIN)
  ) {
    ends.push(end);
  }
  return [...ends, y];
}

export function allocateSharedTables(bounds: Bounds): WebAssembly.Memory {
  return sharedWasmMemory(mapOf(bounds).end);
}

export function openSharedTables(
  machine: SieveMachine,
  { x, y, weight }: Bounds,
  tables: WebAssembly.Memory,
): TableSpace {
  const kernels = machine.link(SHARED_COUNTING_MODULE, { shared: { tables } });
  return useTables({ x, y, weight, machine, kernels, map: mapOf({ x, y }), buffer: () => tables.buffer });
}

/** The tables, once all the steps are done. */
export function finishedTables(space: TableSpace): Tables {
  const [high, low] = new BigInt64Array(space.buffer(), 0, 2);
  return filledTables(space, (high << 32n) + low);
}

function* countBetween(machine: SieveMachine, above: number, upTo: number): Steps<number> {
  const block = openBlock({ selection: ALL_PRIMES, memory: Infinity, whole: true }, BigInt(above + 1), BigInt(upTo));
  let count = 0;
  yield* sieveSegments(
    machine,
    block,
    0,
    (_plane, _at, bits) => {
      count += machine.kernels.countClear(SEGMENT, bits);
    },
  );
  return count;
}

/** The first stretch also yields how many primes there are before each of the others. */
export function* runTableStep(space: TableSpace, { build }: TableStep): Pieces {
  const { machine, map } = space;
  if (!build) {
    const sum = yield* enterLevels(space);
    return new BigInt64Array(space.buffer()).set([sum >> 32n, BigInt.asUintN(32, sum)]);
  }
  const { above, upTo, first } = build;
  const mark = machine.mark();
  const { begin, end } = yield* basePrimes(machine, upTo, above);
  new Uint8Array(space.buffer()).set(machine.u8.subarray(begin, end), map.primes + 4 * first);
  machine.release(mark);
  const counts = [first + (end - begin) / 4];
  yield* enterStretch(space, above, upTo, first, counts[0]);
  if (above > 0) return;
  const ends = endsOfStretches(space.y);
  for (let i = 1; i < ends.length - 1; i++) {
    counts.push(counts[i - 1] + (yield* countBetween(machine, ends[i - 1], ends[i])));
  }
  yield pieceOf(counts);
}

/** Hands out the steps, each once those that it depends on have been read. */
export class TableBuilder {
  #counts: number[] = [];
  #running = 0;

  constructor(private readonly y: number, private readonly ledger: Ledger) {}

  *steps(): Generator<TableStep | undefined, void, void> {
    const ends = endsOfStretches(this.y);
    yield* this.#wave(entriesUpTo(0, ends[0]), [{ above: 0, upTo: ends[0], first: 0 }]);
    const others = ends.slice(1).map((upTo, i) => ({ above: ends[i], upTo, first: this.#counts[i] }));
    yield* this.#wave(entriesUpTo(ends[0], this.y), others);
    yield* this.#wave(LEVELS, [null]);
  }

  /** Takes an event of a step. */
  read(piece: Uint8Array | undefined): void {
    if (piece) this.#counts = [...valuesOf(piece)];
    else this.#running--;
  }

  /** Hands out `builds`, and ends once they have built all that was `asked`. */
  *#wave(asked: Cover, builds: TableStep["build"][]): Generator<TableStep | undefined, void, void> {
    this.ledger.ask(asked);
    this.#running = builds.length;
    for (const build of builds) yield { build };
    while (this.#running > 0) yield undefined;
    this.ledger.close([asked.of]);
  }
}
