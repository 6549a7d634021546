/**
 * `factor_range.ts START COUNT CIRCLES`: factors a range on one thread with or without circles, and prints its bytes.
 */

import { factoringWork, runRangeSync } from "../../core/factoring/range/run_range.ts";

const [start, count] = Deno.args.slice(0, 2).map(BigInt);
const settings = { circles: Deno.args[2] === "true", memory: 2 ** 30 };
let bytes = 0;
const interval = { start, stop: start + count - 1n };
for (const piece of runRangeSync(factoringWork(interval, "text", { ...settings, threads: 1 }), interval, settings)) {
  bytes += piece.length;
}
console.log(bytes);
