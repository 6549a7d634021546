/** Tests one number of any size, in slices, so that a long test can be watched and stopped. */

import { MAX_U128 } from "../../arithmetic/integers.ts";
import { testPrime } from "../../arithmetic/primality.ts";
import { withoutSieve } from "../../run/explanation.ts";
import { finishInSlices } from "../../run/time_slices.ts";
import type { Method } from "../method.ts";
import type { Queries } from "../query.ts";

export const PRIMALITY_TEST: Method<Queries["isprime"], boolean> = {
  accepts: () => true,
  async explain({ n }) {
    if (n <= MAX_U128) return withoutSieve("a primality test");
    const { describeTest } = await import("../../arithmetic/long/baillie_psw.ts");
    return { ...withoutSieve("a primality test"), ...describeTest(n) };
  },
  async answer({ n }, { signal, onProgress }) {
    if (n <= MAX_U128) return testPrime(n);
    const { testAnyPrime } = await import("../../arithmetic/long/baillie_psw.ts");
    return await finishInSlices(testAnyPrime(n), (fraction) => {
      signal?.throwIfAborted();
      onProgress?.(fraction);
    });
  },
};
