/** The matrix over GF(2), with a row for each prime and a column for each cycle: building it, and filtering it. */

import type { Address, Machine, Steps } from "../../wasm/machine.ts";
import type { Handle, Relations } from "./relations.ts";
import { LANCZOS_SURPLUS } from "./tuning.ts";

/** Its rows are the u16 from `begin` up to `end`. */
export interface Column {
  begin: Address;
  end: Address;
  cycle: Handle[];
}

export interface Matrix {
  /** Each has some entry. The lightest come first. */
  rows: number;
  columns: Column[];
}

/** Sets of columns whose sum is zero, made as they are asked for. */
export type Dependencies = Iterable<Column[]>;

const COLUMNS_AT_ONCE = 2 ** 12;

/** A column has the rows that its cycle's relations name an odd number of times. It lasts until the next release. */
export function* buildColumns(machine: Machine, relations: Relations, cycles: Handle[][]): Steps<Column[]> {
  const isOdd = new Uint8Array(relations.base.primes.length + 2), columns: Column[] = [];
  for (let first = 0; first < cycles.length; first += COLUMNS_AT_ONCE) {
    const batch = cycles.slice(first, first + COLUMNS_AT_ONCE);
    const lists = batch.map((cycle) => cycle.map((handle) => relations.rowsOf(handle)));
    let bound = 0;
    for (const list of lists) for (const rows of list) bound += rows.length;
    let end = machine.allocate(2 * bound) / 2;
    const u16 = new Uint16Array(machine.u8.buffer);
    lists.forEach((list, index) => {
      const begin = end;
      for (const rows of list) for (let i = 0; i < rows.length; i++) isOdd[rows[i]] ^= 1;
      for (const rows of list) {
        for (let i = 0; i < rows.length; i++) {
          if (isOdd[rows[i]]) u16[end++] = rows[i];
          isOdd[rows[i]] = 0;
        }
      }
      columns.push({ begin: 2 * begin, end: 2 * end, cycle: batch[index] });
    });
    yield 0;
  }
  return columns;
}

/** Drops each column that is alone in some row, and the heaviest of those that are spare. Renumbers the rows in place. */
export function* filterMatrix(machine: Machine, rows: number, columns: Column[]): Steps<Matrix> {
  const u16 = new Uint16Array(machine.u8.buffer), weights = new Int32Array(rows);
  function weigh({ begin, end }: Column, by: number): void {
    for (let at = begin / 2; at < end / 2; at++) weights[u16[at]] += by;
  }
  function isOfUse(column: Column): boolean {
    let at = column.begin / 2;
    while (at < column.end / 2 && weights[u16[at]] > 1) at++;
    if (at < column.end / 2) weigh(column, -1);
    return at === column.end / 2;
  }
  for (const column of columns) weigh(column, 1);
  for (let before = Infinity; columns.length < before;) {
    before = columns.length;
    columns = columns.filter(isOfUse);
    const wanted = weights.reduce((count, weight) => weight > 0 ? count + 1 : count, LANCZOS_SURPLUS);
    if (columns.length > wanted) {
      columns.sort((a, b) => a.end - a.begin - (b.end - b.begin));
      for (const column of columns.splice(wanted)) weigh(column, -1);
    }
    yield 0;
  }
  let used = 0;
  for (let row = rows - 1; row >= 0; row--) if (weights[row] > 0) weights[row] = used++;
  for (const { begin, end } of columns) for (let at = begin / 2; at < end / 2; at++) u16[at] = weights[u16[at]];
  return { rows: used, columns };
}
