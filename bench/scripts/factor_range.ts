/**
 * `factor_range.ts START COUNT CIRCLES`: factors a range on one thread with or without circles, and prints its bytes.
 */

import { assignRange } from "../../core/engines/factoring/range/range_plan.ts";
import { runWorkSync } from "../../core/foundation/run/run_work.ts";

const [start, count] = Deno.args.slice(0, 2).map(BigInt);
const context = { overrides: { circles: Deno.args[2] === "true" }, memory: 2 ** 30, threads: 1 };
let bytes = 0;
for (const { piece } of runWorkSync(assignRange({ start, stop: start + count - 1n }, "text", context), context)) {
  bytes += piece?.length ?? 0;
}
console.log(bytes);
