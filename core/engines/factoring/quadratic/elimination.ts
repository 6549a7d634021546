/** Finds the null space of a dense matrix over GF(2), by Gauss–Jordan elimination. */

import { type Address, roundUp } from "../../../foundation/wasm/machine.ts";
import type { QuadraticMachine } from "./kernels.ts";
import type { Dependencies, Matrix } from "./matrix.ts";

/**
 * Yields a basis of the null space, each vector as the indexes of its ones. The matrix lies at `bits`, with its rows
 * `pitch` bytes apart, and is overwritten.
 */
export function* nullVectors(
  machine: QuadraticMachine,
  bits: Address,
  { rows, columns, pitch }: { rows: number; columns: number; pitch: number },
): Generator<number[], void, void> {
  const at = machine.allocate(4 * rows);
  machine.quadratic.eliminate(bits, rows, pitch, at);
  const pivots = new Int32Array(machine.u8.buffer, at, rows).slice();
  const isPivot = new Uint8Array(columns);
  for (const pivot of pivots) if (pivot >= 0) isPivot[pivot] = 1;
  for (let free = 0; free < columns; free++) {
    if (isPivot[free]) continue;
    const ones = [free];
    const { u8 } = machine;
    for (let row = 0; row < rows; row++) {
      if (u8[bits + pitch * row + (free >> 3)] >> (free & 7) & 1) ones.push(pivots[row]);
    }
    yield ones;
  }
}

/** The dependencies of a small matrix. Its entries are written out first, 64 columns at a time. */
export function solveByElimination(machine: QuadraticMachine, matrix: Matrix): Dependencies {
  const { rows, columns } = matrix;
  const pitch = roundUp(columns, 128) / 8;
  const bits = machine.allocateFilled(pitch * rows, 0);
  const identity = machine.allocateFilled(8 * 64, 0);
  for (let i = 0; i < 64; i++) machine.u32[identity / 4 + 2 * i + (i >> 5)] = 1 << i;
  for (let first = 0; first < columns; first += 64) {
    matrix.apply(identity, first, Math.min(64, columns - first));
    machine.quadratic.spreadWords(bits + first / 8, pitch, matrix.image, rows);
  }
  return nullVectors(machine, bits, { rows, columns, pitch });
}
