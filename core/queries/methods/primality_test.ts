/** Tests numbers of any size in slices, so that a long test can be watched and stopped. */

import { MAX_U128 } from "../../arithmetic/integers.ts";
import { withoutSieve } from "../../run/explanation.ts";
import type { Method } from "../method.ts";
import type { Queries } from "../query.ts";

const loadVerdicts = () => import("../../long_numbers/verdicts.ts");

export const PRIMALITY_TEST: Method<Queries["isprime"], void> = {
  accepts: () => true,
  async explain({ numbers }, options) {
    const long = numbers.filter((n) => n > MAX_U128);
    return long.length > 0 ? (await loadVerdicts()).explainVerdicts(long, options) : withoutSieve("a primality test");
  },
  async answer({ numbers, take }, options) {
    for await (const verdicts of (await loadVerdicts()).findVerdicts(numbers, options)) await take(verdicts);
  },
};
