/** Streams the base primes above the resident ones past a table, a batch at a time, with wat/sieve/stream.wat. */

import { coprimesOf } from "../arithmetic/small_primes.ts";
import type { Steps } from "../wasm/machine.ts";
import { baseBlockModulo } from "./base.ts";
import { openBins } from "./bins.ts";
import { numberAt } from "./block.ts";
import type { SieveMachine } from "./kernels.ts";
import { BIN_SIZE, SEGMENT } from "./layout.ts";
import { maxStreamColumns } from "./plan/sizes.ts";
import { Runners } from "./runners.ts";
import { sieveSegments } from "./segments.ts";
import { widthOf } from "./selection.ts";
import type { Table } from "./table.ts";
import { BATCH_BITS, LONER_RATIO } from "./tuning.ts";

/** Marks the multiples of the primes above `plan.resident`, up to `plan.depth`. The steps add up to `share`. */
export function* streamBase(machine: SieveMachine, table: Table, share: number): Steps {
  const { plan, selection, wheel, columns } = table.block;
  const { kernels } = machine;
  const period = Number(selection.modulus) * wheel;
  const coprime = coprimesOf(period);
  const lead = table.block.origin % BigInt(period);
  const origin = table.block.origin - lead;
  const real = Number(origin);
  const originColumn = Number(BigInt.asIntN(32, origin / BigInt(period)));
  const limit = columns + Math.ceil(widthOf(selection) / period) + 1;
  const loneFrom = Math.max(limit, Math.min(LONER_RATIO * limit, maxStreamColumns(period)));

  const mark = machine.mark();
  const bins = openBins(machine, table, period, Number(lead));
  const runners = new Runners(machine, period, coprime, limit, bins.targetsOf);
  const primes = machine.allocate(4 * (BATCH_BITS + 8));
  const aims = machine.allocate(8 * (BATCH_BITS + 4));
  const base = { ...baseBlockModulo(plan.resident, plan.depth, period), portion: table.block.portion };

  yield* sieveSegments(machine, base, share, function* (plane, from, bits): Steps {
    const start = Number(numberAt(base, plane, from));
    const residue = start % period;
    for (let bit = 0; bit < bits; bit += BATCH_BITS) {
      const end = kernels.takePrimes(SEGMENT + bit / 8, Math.min(BATCH_BITS, bits - bit), primes);
      const first = start + period * bit;
      const column = (first - residue) / period;
      // Rounds the cofactor up, but not so far that the error of the quotient could skip a multiple.
      const bias = 0.5 - (real / first + 1) * 2 ** -50;
      if (column >= loneFrom) {
        kernels.markLoners(primes, end, BigInt(first), BigInt(period), real, origin, bias, limit, bins.targetsOf, aims);
        continue;
      }
      kernels.aimPrimes(primes, end, first, column, residue, period, real, originColumn, bias, aims);
      for (let at = primes; (at = kernels.enlistPrimes(at, end, aims + 2 * (at - primes), runners.cofactorOf)) < end;) {
        yield* runners.run(residue);
      }
    }
    yield* runners.run(residue);
  });

  for (let bin = bins.records.begin; bin < bins.records.end; bin += BIN_SIZE) {
    kernels.emptyBin(bin);
    yield 0;
  }
  machine.release(mark);
}
