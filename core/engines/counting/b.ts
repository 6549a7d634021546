/**
 * Gourdon's term B: the sum of π(x / p) over the primes p with y < p ≤ √x. The sieve finds both those primes and the
 * primes up to their quotients.
 */

import { integerRoot, max, min } from "../../foundation/arithmetic/integers.ts";
import { openBlock } from "../../foundation/sieve/block.ts";
import { gather } from "../../foundation/sieve/gather.ts";
import type { SieveMachine } from "../../foundation/sieve/kernels.ts";
import { STRETCH } from "../../foundation/sieve/layout.ts";
import { ALL_PRIMES } from "../../foundation/sieve/selection.ts";
import { sieveTable } from "../../foundation/sieve/sieve_table.ts";
import type { Table } from "../../foundation/sieve/table.ts";
import type { Steps } from "../../foundation/wasm/machine.ts";
import type { Sums } from "./partial_sums.ts";
import { inSteps, type TableSpace } from "./tables.ts";

const WHEEL = 210;

function* sieveRange(machine: SieveMachine, start: bigint, stop: bigint): Steps<Table> {
  const request = { selection: ALL_PRIMES, memory: Infinity, maxPlanes: 48, wheelPrime: 7, whole: true };
  return yield* sieveTable(machine, openBlock(request, start, stop), 0);
}

/** The sums for the quotients x / p in [from, to), which are sieved in blocks of up to `block` numbers. */
export function* sumQuotients(
  { x, y, machine, kernels }: TableSpace,
  from: number,
  to: number,
  block: number,
): Steps<Sums> {
  const root = integerRoot(x, 2);
  const mark = machine.mark();
  let sum = 0n;
  let weight = 0;
  let count = 0;
  for (let low = from; low < to; low += block) {
    const high = Math.min(to, low + block);
    const stretches = Math.ceil((high - low) / WHEEL / STRETCH);
    const rows = machine.allocate(8 * STRETCH * stretches);
    const bases = machine.allocate(4 * stretches);
    const planesUpTo = machine.allocate(WHEEL);
    const tableMark = machine.mark();
    const { address, pitch, block: { residues } } = yield* sieveRange(machine, BigInt(low), BigInt(high - 1));
    machine.u8.fill(0, planesUpTo, planesUpTo + WHEEL);
    residues.forEach((residue, plane) => machine.u8.fill(plane + 1, planesUpTo + residue, planesUpTo + WHEEL));
    let found = 0;
    yield* inSteps(0, stretches, (first, end) => {
      const [at, stop] = [first, end].map((stretch) => address + stretch * STRETCH / 8);
      found = kernels.indexRows(at, stop, pitch, rows + 8 * STRETCH * first, bases + 4 * first, found);
    }, 256);
    machine.release(tableMark);

    const least = max(BigInt(y), x / BigInt(high)) + 1n;
    const most = min(root, x / BigInt(low));
    const primes = least > most ? [] : gather(machine, yield* sieveRange(machine, least, most), Number(least));
    for (const { begin, end } of primes) {
      const leaves = (end - begin) / 8;
      if (leaves > 0) {
        sum += kernels.sumRows(begin, end, Number(x), x, BigInt(low), rows, bases, planesUpTo) +
          BigInt(leaves) * BigInt(count);
      }
      weight += leaves;
      yield 0;
    }
    count += found;
    machine.release(mark);
  }
  return { sum, weights: [weight], counts: [count] };
}
