/** Tests numbers of any size in slices, so that a long test can be watched and stopped. */

import { assignTests, explainTests } from "../../../engines/proving/verdicts.ts";
import { MAX_U128 } from "../../../foundation/arithmetic/integers.ts";
import { testAnyPrime } from "../../../foundation/arithmetic/long/baillie_psw.ts";
import type { Bookmark } from "../../../foundation/arithmetic/long/chains.ts";
import { withoutSieve } from "../../../foundation/run/query_plan.ts";
import { runWork } from "../../../foundation/run/run_work.ts";
import { asShare, type Steps } from "../../../foundation/wasm/machine.ts";
import type { MethodOf } from "../description.ts";
import { handOver } from "../method.ts";
import type { Queries } from "../query.ts";
import { runSavedTest } from "./saved_tests.ts";

export const PRIMALITY_TEST: MethodOf<Queries["isprime"]> = {
  plan({ numbers }, options) {
    const long = numbers.filter((n) => n > MAX_U128);
    return Promise.resolve(long.length > 0 ? explainTests(long, options) : withoutSieve("a primality test"));
  },
  async answer(query, options) {
    const { numbers } = query;
    if (options.checkpoint === undefined) {
      return await handOver(runWork(assignTests(numbers, options), options), options);
    }
    // The strong test and the Lucas test each report a whole.
    const test = (bookmarks?: Bookmark[]): Steps<boolean> => asShare(0.5, testAnyPrime(numbers[0], bookmarks));
    const isPrime = await runSavedTest(query, test, options);
    await options.take?.([isPrime]);
    return null;
  },
};
