/** Tests numbers of any size in slices, so that a long test can be watched and stopped. */

import { MAX_U128 } from "../../arithmetic/integers.ts";
import { withoutSieve } from "../../run/query_plan.ts";
import { handOver, lazily, type Method } from "../method.ts";
import type { Queries } from "../query.ts";

const loadVerdicts = lazily(() => import("../../long_numbers/verdicts.ts"));

export const PRIMALITY_TEST: Method<Queries["isprime"], boolean[]> = {
  async plan({ numbers }, options) {
    const long = numbers.filter((n) => n > MAX_U128);
    return long.length > 0 ? (await loadVerdicts()).explainTests(long, options) : withoutSieve("a primality test");
  },
  async answer({ numbers }, options) {
    const { assignTests, runVerdicts } = await loadVerdicts();
    return await handOver(runVerdicts(assignTests(numbers, options), options), options);
  },
};
