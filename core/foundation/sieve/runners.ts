/**
 * Lays out the lists and arrays of wat/foundation/sieve/runners.wat. A runner is a streamed prime on its way through a
 * block, from its first multiple there to its last. Until it starts, it waits in the list of its first multiple's
 * cofactor.
 */

import type { Address, Span, Steps } from "../wasm/machine.ts";
import { writeQueue } from "./bins.ts";
import type { SieveMachine } from "./kernels.ts";
import { COFACTOR_GAP, COFACTOR_RESIDUE, COFACTOR_SIZE } from "./layout.ts";
import { listUnit } from "./plan/sizes.ts";

export class Runners {
  /** An i32 for each residue modulo the period: the record of the first coprime residue from there on. */
  readonly cofactorOf: Address;
  readonly #cofactors: Span;
  readonly #runners: Address;
  readonly #apart: number;

  /** `coprime` are the residues coprime to `period`. Columns from `limit` on lie outside the block. */
  constructor(
    private readonly machine: SieveMachine,
    private readonly period: number,
    coprime: number[],
    private readonly limit: number,
    private readonly targetsOf: Address,
  ) {
    const unit = listUnit(period);
    const begin = machine.allocate(COFACTOR_SIZE * coprime.length);
    this.#cofactors = { begin, end: begin + COFACTOR_SIZE * coprime.length };
    this.cofactorOf = machine.allocate(4 * period);
    this.#apart = 4 * unit * period + 32;
    this.#runners = machine.allocate(2 * this.#apart);
    // Each list is sized for the share of the primes that start at its cofactor, with four entries of padding.
    let list = machine.allocate(8 * unit * period + 32 * coprime.length);
    coprime.forEach((residue, index) => {
      const record = begin + COFACTOR_SIZE * index;
      const previous = coprime[index - 1] ?? -1;
      const bytes = 8 * unit * (residue - previous);
      writeQueue(machine, record, list, bytes);
      list += bytes + 32;
      machine.u32[(record + COFACTOR_RESIDUE) / 4] = residue;
      machine.u32[(record + COFACTOR_GAP) / 4] = (coprime[index + 1] ?? period + 1) - residue;
      machine.u32.fill(record, this.cofactorOf / 4 + previous + 1, this.cofactorOf / 4 + residue + 1);
    });
  }

  /** Runs the listed primes, which are all `residue` modulo the period, to the end of the block. */
  *run(residue: number): Steps {
    const { begin, end } = this.#cofactors;
    let bytes = 0;
    do {
      // deno-fmt-ignore
      bytes = this.machine.kernels.turnRunners(
        begin, end, residue, this.period, this.#runners, bytes, this.#apart, this.limit, this.targetsOf,
      );
      yield 0;
    } while (bytes > 0);
  }
}
