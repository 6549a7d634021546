/** Tests numbers of any size in slices, so that a long test can be watched and stopped. */

import { assignTests, explainTests } from "../../../engines/proving/verdicts.ts";
import { MAX_U128 } from "../../../foundation/arithmetic/integers.ts";
import { withoutSieve } from "../../../foundation/run/query_plan.ts";
import { runWork } from "../../../foundation/run/run_work.ts";
import type { MethodOf } from "../description.ts";
import { handOver } from "../method.ts";
import type { Queries } from "../query.ts";

export const PRIMALITY_TEST: MethodOf<Queries["isprime"]> = {
  plan({ numbers }, options) {
    const long = numbers.filter((n) => n > MAX_U128);
    return Promise.resolve(long.length > 0 ? explainTests(long, options) : withoutSieve("a primality test"));
  },
  answer: ({ numbers }, options) => handOver(runWork(assignTests(numbers, options), options), options),
};
