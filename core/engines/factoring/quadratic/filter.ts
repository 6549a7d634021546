/**
 * Builds the matrix from the cycles, and shrinks it by structured Gaussian elimination. A row is open until it is dealt
 * with. Once the heaviest rows are set aside, most others become the only open row of some column, which is then their
 * pivot. The rows and columns that get no pivot are the core, about a fifth of the whole.
 */

import type { Address, Span, Steps } from "../../../foundation/wasm/machine.ts";
import type { Cycles } from "./cycles.ts";
import type { QuadraticMachine } from "./kernels.ts";
import { COLUMN_DEGREE, COLUMN_END, COLUMN_SIZE, MAX_PRIMES, ROW_LIST, ROW_SIZE } from "./layout.ts";
import { Matrix } from "./matrix.ts";
import type { Relations } from "./relations.ts";
import { HEAVY_SHARE, LANCZOS_SURPLUS } from "./tuning.ts";

const COLUMNS_AT_ONCE = 2 ** 12;

/** The bits of a row's number. */
const ROW_BITS = Math.ceil(Math.log2(MAX_PRIMES + 2));

/** A column record for each cycle, with the rows of all its relations. They last until the machine's next release. */
export function* buildColumns(
  machine: QuadraticMachine,
  relations: Relations,
  { members, bounds }: Cycles,
): Steps<Span> {
  const count = bounds.length - 1;
  const begin = machine.allocateFilled(COLUMN_SIZE * count, 0);
  function addBatch(first: number, end: number): void {
    let entries = 0;
    for (let at = bounds[first]; at < bounds[end]; at++) entries += relations.rowCountOf(members[at] >> 1);
    let out = machine.allocate(4 * entries);
    const { u32 } = machine;
    for (let cycle = first, column = begin + COLUMN_SIZE * first; cycle < end; cycle++, column += COLUMN_SIZE) {
      u32[column / 4] = out;
      for (let at = bounds[cycle]; at < bounds[cycle + 1]; at++) {
        out = 4 * relations.writeRows(members[at] >> 1, u32, out / 4);
      }
      u32[(column + COLUMN_END) / 4] = out;
    }
  }
  for (let first = 0; first < count; first += COLUMNS_AT_ONCE) {
    addBatch(first, Math.min(count, first + COLUMNS_AT_ONCE));
    yield 0;
  }
  return { begin, end: begin + COLUMN_SIZE * count };
}

/** The records of the rows that have any entries, heaviest first, and the number of entries in all. */
function rowsByWeight(
  { u32 }: QuadraticMachine,
  rows: Address,
  count: number,
): { order: Uint32Array; entries: number } {
  // A key is a row's number under its weight's complement. The heaviest rows tie, and all go to the core anyway.
  const keys = new Uint32Array(count);
  let used = 0;
  let entries = 0;
  for (let row = 0; row < count; row++) {
    const weight = u32[(rows + ROW_SIZE * row) / 4];
    if (weight > 0) keys[used++] = ~Math.min(2 ** (32 - ROW_BITS) - 1, weight) << ROW_BITS | row;
    entries += weight;
  }
  return { order: keys.subarray(0, used).sort().map((key) => rows + ROW_SIZE * (key & 2 ** ROW_BITS - 1)), entries };
}

/** Opens the rows, by making room for the lists of their columns. */
function openRows(machine: QuadraticMachine, rows: Uint32Array): void {
  let list = machine.allocate(4 * rows.reduce((sum, row) => sum + machine.u32[row / 4], 0));
  const { u32 } = machine;
  for (let i = 0; i < rows.length; list += 4 * u32[rows[i++] / 4]) u32[(rows[i] + ROW_LIST) / 4] = list;
}

/** Shrinks one or more `columns` to their core. A row cancels if a column has it an even number of times. */
export function* filterMatrix(machine: QuadraticMachine, rowCount: number, columns: Span): Steps<Matrix> {
  const { quadratic } = machine;
  const count = (columns.end - columns.begin) / COLUMN_SIZE;
  const rows = machine.allocateFilled(ROW_SIZE * rowCount, 0);
  const marks = machine.allocateFilled(rowCount, 0);
  for (let at = columns.begin; at < columns.end; at += COLUMN_SIZE * COLUMNS_AT_ONCE) {
    quadratic.enterColumns(at, Math.min(columns.end, at + COLUMN_SIZE * COLUMNS_AT_ONCE), rows, marks);
    yield 0;
  }
  quadratic.dropSingletons(rows, rows + ROW_SIZE * rowCount);

  // The pivots are listed by their rows' numbers, and the core's columns come just before them.
  const { order, entries } = rowsByWeight(machine, rows, rowCount);
  const used = order.length;
  const least = machine.allocate(4 * (LANCZOS_SURPLUS + used));
  const pivots = least + 4 * LANCZOS_SURPLUS;
  const mark = machine.mark();
  const ordered = machine.store(order);
  const stack = machine.allocate(4 * (count + 1));
  openRows(machine, order.subarray(Math.floor(HEAVY_SHARE * used)));
  const core = quadratic.peel(columns.begin, columns.end, rows, ordered.begin, used, stack, pivots);
  machine.release(mark);
  yield 0;
  // Of the spare columns the last are kept, so that more relations always bring new dependencies.
  let first = pivots + 4 * core;
  for (let column = columns.end - COLUMN_SIZE; column >= columns.begin && first > least; column -= COLUMN_SIZE) {
    if (machine.u32[(column + COLUMN_DEGREE) / 4] !== 0) continue;
    first -= 4;
    machine.u32[first / 4] = column;
  }

  const end = pivots + 4 * used;
  const bounds = machine.allocate(end - first + 4);
  const packed = machine.allocate(4 * entries + 4 * (end - first) + 16);
  machine.u32[bounds / 4] = packed;
  quadratic.packColumns(first, end, rows, used, bounds);
  const places = machine.u32.slice(first / 4, end / 4).map((column) => (column - columns.begin) / COLUMN_SIZE);
  return new Matrix(machine, bounds, places, core, used - core);
}
