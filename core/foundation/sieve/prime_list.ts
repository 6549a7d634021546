/** Lists the primes of a short interval below 2^53 as floats, for the engines that plan with them. */

import { BOOTSTRAP_LIMIT, smallPrimes } from "../arithmetic/small_primes.ts";
import type { Steps } from "../wasm/machine.ts";
import { Spare } from "../wasm/spare.ts";
import { openBlock } from "./block.ts";
import { gather } from "./gather.ts";
import { SieveMachine } from "./kernels.ts";
import { ALL_PRIMES } from "./selection.ts";
import { sieveTable } from "./sieve_table.ts";
import { isSmall, listSmall } from "./small_interval.ts";
import { MAX_SCANNED_PLANES } from "./tuning.ts";

const MACHINES = new Spare(() => new SieveMachine());

/** The primes in (above, limit], which is at most some millions wide. */
export function* listPrimes(above: number, limit: number): Steps<Float64Array> {
  const [start, stop] = [BigInt(above + 1), BigInt(limit)];
  if (limit <= BOOTSTRAP_LIMIT) return Float64Array.from(smallPrimes(limit).filter((p) => p > above));
  if (isSmall(start, stop)) return listSmall(start, stop);
  return yield* MACHINES.lend(function* (machine) {
    const request = { selection: ALL_PRIMES, memory: Infinity, maxPlanes: MAX_SCANNED_PLANES, whole: true };
    const table = yield* sieveTable(machine, openBlock(request, start, stop), 0);
    // Montgomery and Vaughan's bound for the primes of any interval.
    const primes = new Float64Array(Math.ceil(2 * (limit - above + 2) / Math.log(limit - above + 2)));
    let count = 0;
    for (const { begin, end } of gather(machine, table, above + 1)) {
      primes.set(machine.f64.subarray(begin / 8, end / 8), count);
      count += (end - begin) / 8;
    }
    return primes.subarray(0, count);
  });
}
