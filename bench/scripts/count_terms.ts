/** `count_terms.ts X`: counts to X on one thread, and prints the count and the seconds of each term as JSON. */

import { openCount } from "../../core/engines/counting/cost.ts";
import { planBounds } from "../../core/engines/counting/count_plan.ts";
import { primesOf, TERMS } from "../../core/engines/counting/partial_sums.ts";
import { extendCount } from "../../core/engines/counting/run_count.ts";

const settings = { threads: 1 };
const seconds = Object.fromEntries(TERMS.map((term) => [term, 0]));
let last = openCount(planBounds({ x: BigInt(Deno.args[0]) }, settings));
let begun = performance.now();
for await (const state of extendCount(last, settings)) {
  const now = performance.now();
  seconds[TERMS.find((term) => state[term] !== last[term])!] += (now - begun) / 1000;
  [last, begun] = [state, now];
}
console.log(JSON.stringify({ count: String(primesOf(last)), y: last.y, seconds }));
