/** The matrix over GF(2), with a row for each prime and a column for each cycle: building it, and filtering it. */

import type { Address, Steps } from "../../wasm/machine.ts";
import type { QuadraticMachine } from "./kernels.ts";
import type { Handle, Relations } from "./relations.ts";
import { DENSE_ROWS, LANCZOS_SURPLUS } from "./tuning.ts";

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
/** The filter goes on for as long as a pass takes this share of the columns away. */
const WORTHWHILE_SHARE = 0.01;

/** A column has the rows that its cycle's relations name an odd number of times. It lasts until the next release. */
export function* buildColumns(machine: QuadraticMachine, relations: Relations, cycles: Handle[][]): Steps<Column[]> {
  const marks = machine.allocateFilled(relations.base.primes.length + 2, 0), columns: Column[] = [];
  function addBatch(batch: Handle[][]): void {
    let bound = 0;
    for (const cycle of batch) for (const handle of cycle) bound += relations.rowCountOf(handle);
    let end = machine.allocate(2 * bound);
    const u16 = new Uint16Array(machine.u8.buffer);
    for (const cycle of batch) {
      const begin = end;
      for (const handle of cycle) {
        const rows = relations.rowsOf(handle);
        u16.set(rows, end / 2);
        end += 2 * rows.length;
      }
      columns.push({ begin, end: end = machine.quadratic.cancelPairs(begin, end, marks), cycle });
    }
  }
  for (let first = 0; first < cycles.length; first += COLUMNS_AT_ONCE) {
    addBatch(cycles.slice(first, first + COLUMNS_AT_ONCE));
    yield 0;
  }
  return columns;
}

/** Shrinks a matrix in ways that keep its dependencies, or enough of them. */
class Filter {
  readonly #weights: Address;
  readonly #marks: Address;

  constructor(private readonly machine: QuadraticMachine, private readonly rows: number, public columns: Column[]) {
    this.#weights = machine.allocateFilled(4 * rows, 0);
    this.#marks = machine.allocateFilled(rows, 0);
    for (const column of columns) this.#weigh(column, 1);
  }

  /** Drops each column that is alone in some row. With `merges`, the only two that have some row become their sum. */
  reduce(merges: boolean): void {
    const { machine } = this, kept: Column[] = [], waiting = new Int32Array(this.rows), pairs: [number, Column][] = [];
    let bytes = 0;
    for (const column of this.columns) {
      const row = machine.quadratic.rarestRow(column.begin, column.end, this.#weights);
      if (row >= 0 && machine.u32[this.#weights / 4 + row] === 1) {
        this.#weigh(column, -1);
      } else if (row >= 0 && merges && waiting[row] > 0) {
        const other = kept[waiting[row] - 1];
        pairs.push([waiting[row] - 1, column]);
        bytes += other.end - other.begin + column.end - column.begin;
      } else {
        kept.push(column);
        if (row >= 0) waiting[row] = kept.length;
      }
    }
    let at = machine.allocate(bytes);
    for (const [place, column] of pairs) at = (kept[place] = this.#sumAt(at, kept[place], column)).end;
    this.columns = kept;
  }

  /** Drops the heaviest of the columns that are spare. */
  trim(): void {
    const { u32 } = this.machine, { columns } = this;
    let wanted = LANCZOS_SURPLUS;
    for (let row = 0; row < this.rows; row++) if (u32[this.#weights / 4 + row] > 0) wanted++;
    if (columns.length <= wanted) return;
    columns.sort((a, b) => a.end - a.begin - (b.end - b.begin));
    for (const column of columns.splice(wanted)) this.#weigh(column, -1);
  }

  /** Renumbers the rows in place. */
  finish(): Matrix {
    const { u32, quadratic } = this.machine, first = this.#weights / 4;
    let used = 0;
    for (let row = this.rows - 1; row >= 0; row--) if (u32[first + row] > 0) u32[first + row] = used++;
    for (const { begin, end } of this.columns) quadratic.renumberRows(begin, end, this.#weights);
    return { rows: used, columns: this.columns };
  }

  #weigh({ begin, end }: Column, by: number): void {
    this.machine.quadratic.weighRows(begin, end, this.#weights, by);
  }

  #sumAt(begin: Address, a: Column, b: Column): Column {
    const { u8, quadratic } = this.machine, middle = begin + a.end - a.begin;
    u8.copyWithin(begin, a.begin, a.end).copyWithin(middle, b.begin, b.end);
    const end = quadratic.cancelPairs(begin, middle + b.end - b.begin, this.#marks);
    const sum = { begin, end, cycle: a.cycle.concat(b.cycle) };
    this.#weigh(a, -1);
    this.#weigh(b, -1);
    this.#weigh(sum, 1);
    return sum;
  }
}

/** Merging pays only where block Lanczos follows. */
export function* filterMatrix(machine: QuadraticMachine, rows: number, columns: Column[]): Steps<Matrix> {
  const filter = new Filter(machine, rows, columns);
  for (let before = Infinity; filter.columns.length < before * (1 - WORTHWHILE_SHARE); yield 0) {
    before = filter.columns.length;
    filter.reduce(before > DENSE_ROWS);
    filter.trim();
  }
  return filter.finish();
}
