/** The null space of a dense matrix, by Gauss and Jordan's elimination. */

import { type Address, roundUp } from "../../wasm/machine.ts";
import type { QuadraticMachine } from "./kernels.ts";
import type { Dependencies, Matrix } from "./matrix.ts";

/** A basis, each vector as the places of its ones. The rows are bits, `pitch` bytes apart, and are overwritten. */
export function* nullVectors(
  machine: QuadraticMachine,
  bits: Address,
  { rows, columns, pitch }: { rows: number; columns: number; pitch: number },
): Generator<number[], void, void> {
  const at = machine.allocate(4 * rows);
  machine.quadratic.eliminate(bits, rows, pitch, at);
  const pivots = new Int32Array(machine.u8.buffer, at, rows).slice(), isPivot = new Uint8Array(columns);
  for (const pivot of pivots) if (pivot >= 0) isPivot[pivot] = 1;
  for (let free = 0; free < columns; free++) {
    if (isPivot[free]) continue;
    const ones = [free], { u8 } = machine;
    for (let row = 0; row < rows; row++) {
      if (u8[bits + pitch * row + (free >> 3)] >> (free & 7) & 1) ones.push(pivots[row]);
    }
    yield ones;
  }
}

export function* solveByElimination(machine: QuadraticMachine, { rows, columns }: Matrix): Dependencies {
  const pitch = roundUp(columns.length, 128) / 8, bits = machine.allocateFilled(pitch * rows, 0);
  const { u8 } = machine, u16 = new Uint16Array(u8.buffer);
  columns.forEach(({ begin, end }, place) => {
    for (let at = begin / 2; at < end / 2; at++) u8[bits + pitch * u16[at] + (place >> 3)] |= 1 << (place & 7);
  });
  for (const ones of nullVectors(machine, bits, { rows, columns: columns.length, pitch })) {
    yield ones.map((place) => columns[place]);
  }
}
