/**
 * Sieves a table with the base primes that are too many to keep. They are found a batch at a time, make their few hits,
 * and are forgotten. wat/foundation/sieve/streamed_primes.wat finds their first multiples.
 */

import { coprimesOf } from "../arithmetic/small_primes.ts";
import type { Steps } from "../wasm/machine.ts";
import { baseBlockModulo } from "./base.ts";
import { openBins } from "./bins.ts";
import { numberAt, planesOf } from "./block.ts";
import type { SieveMachine } from "./kernels.ts";
import { BIN_SIZE, SEGMENT } from "./layout.ts";
import { maxStreamColumns } from "./plan/sizes.ts";
import { Runners } from "./runners.ts";
import { sieveSegments } from "./segments.ts";
import { widthOf } from "./selection.ts";
import type { Table } from "./table.ts";
import { BATCH_BITS, SINGLE_HIT_RATIO } from "./tuning.ts";

/**
 * Marks the multiples of the primes above `plan.resident`, up to `plan.depth`. The yielded fractions add up to `share`.
 */
export function* streamBase(machine: SieveMachine, table: Table, share: number): Steps {
  const { plan, selection, wheel, planes, columns } = table.block;
  const { kernels } = machine;
  const period = Number(selection.modulus) * wheel;
  const coprime = coprimesOf(period);
  const lead = table.block.origin % BigInt(period);
  const origin = table.block.origin - lead;
  const real = Number(origin);
  const originColumn = Number(BigInt.asIntN(32, origin / BigInt(period)));
  const limit = columns + Math.ceil(widthOf(selection) / period) + 1;
  const singleHitFrom = Math.max(limit, Math.min(SINGLE_HIT_RATIO * limit, maxStreamColumns(period)));

  const mark = machine.mark();
  const bins = openBins(machine, table, period, Number(lead));
  const runners = new Runners(machine, period, coprime, limit, bins.targetsOf);
  const primes = machine.allocate(4 * (BATCH_BITS + 8));
  const firstMultiples = machine.allocate(8 * (BATCH_BITS + 4));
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
      if (column >= singleHitFrom) {
        kernels.markSingleHits(
          primes,
          end,
          BigInt(first),
          BigInt(period),
          real,
          origin,
          bias,
          limit,
          bins.targetsOf,
          firstMultiples,
        );
        continue;
      }
      kernels.findFirstMultiples(primes, end, first, column, residue, period, real, originColumn, bias, firstMultiples);
      // Whenever a list fills up, the primes that are waiting run, which empties all the lists.
      let at = kernels.enlistPrimes(primes, end, firstMultiples, runners.cofactorOf);
      while (at < end) {
        yield* runners.run(residue);
        at = kernels.enlistPrimes(at, end, firstMultiples + 2 * (at - primes), runners.cofactorOf);
      }
    }
    yield* runners.run(residue);
  });

  // Threads that share the table start at different planes, so that they seldom wait for a lock.
  const [firstPlane] = planesOf(table.block);
  for (let plane = firstPlane; plane < firstPlane + planes; plane++) {
    kernels.emptyBin(bins.records + BIN_SIZE * (plane % planes));
    yield 0;
  }
  machine.release(mark);
}
