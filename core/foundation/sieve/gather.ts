/** Reads a table's solutions in ascending order, with wat/foundation/sieve/gather.wat. */

import { type Address, roundUp, type Span } from "../wasm/machine.ts";
import type { SieveMachine } from "./kernels.ts";
import { STRETCH } from "./layout.ts";
import type { Table } from "./table.ts";
import { GATHERED_BITS, GATHERED_VALUES } from "./tuning.ts";

/** A new region with each plane's residue as an f64, padded because the kernels read past the last. */
export function storeResidues(machine: SieveMachine, table: Table): Address {
  const { residues } = table.block;
  const address = machine.allocate(8 * (roundUp(residues.length, 64) + 1));
  machine.f64.set(residues, address / 8);
  return address;
}

/**
 * Yields the solutions in the columns [from, to), which are widened to whole stretches of STRETCH columns. They come in
 * arrays of f64, each possibly empty and valid until the next. The solution origin + modulus·u appears as `first` + u.
 * The regions stay until the caller releases them.
 */
export function* gather(
  machine: SieveMachine,
  table: Table,
  first: number,
  from: number = 0,
  to: number = table.block.columns,
): Generator<Span, void, void> {
  const { wheel, residues: { length: planes } } = table.block;
  const residues = storeResidues(machine, table);
  const rows = machine.allocate(8 * STRETCH * Math.ceil(planes / 64));
  const begin = machine.allocate(8 * (GATHERED_VALUES + STRETCH * planes + 4));
  for (let column = from - from % STRETCH; column < to;) {
    const limit = Math.min(to, column + GATHERED_BITS / planes);
    let end = begin;
    for (; column < limit && end < begin + 8 * GATHERED_VALUES; column += STRETCH) {
      const at = table.address + column / 8;
      end = machine.kernels.gather(at, table.pitch, planes, rows, residues, first + wheel * column, wheel, end);
    }
    yield { begin, end };
  }
}
